// What the manual's samples take as given. `given.ts` makes the values.
import type * as given from "./given.js";

declare global {
  const SparkSession: typeof import("firesteel").SparkSession;
  const { broadcast, from_json, explode, window }: typeof import("firesteel/functions");
  const { Flight, Order, airport, model, toKilometres, defineConfig }: typeof given;
  const { spark, flights, events, frame, items, orders, sales, visits }: Awaited<ReturnType<typeof given.enter>>;
}
