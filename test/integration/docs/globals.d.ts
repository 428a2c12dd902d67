// What the manual's samples take as given. `given.ts` makes the values.
import type * as given from "./given.js";

declare global {
  const SparkSession: typeof import("firesteel").SparkSession;
  const { from_json, explode, window }: typeof import("firesteel/functions");
  const { Flight, Order, airport, model, toKilometres, defineConfig }: typeof given;
  const { spark, flights, events, frame, orders, visits }: Awaited<ReturnType<typeof given.enter>>;
}
