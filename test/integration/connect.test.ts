import { afterAll, beforeAll, describe } from "vitest";
import { spark } from "../services/spark.js";

let startedHere = false;

// The first start downloads pyspark.
beforeAll(async () => {
  startedHere = await spark.start();
}, 900_000);

afterAll(async () => {
  if (startedHere) await spark.stop();
}, 60_000);

// One server serves them all.
describe("messages", async () => void (await import("./connect/descriptors.js")));
describe("DataFrames and SQL", async () => void (await import("./connect/frames.js")));
describe("the SQL shell", async () => void (await import("./connect/shells.js")));
describe("lambdas", async () => void (await import("./connect/lambdas.js")));
describe("JavaScript's library", async () => void (await import("./connect/library.js")));
describe("examples", async () => void (await import("./connect/examples.js")));
describe("connections", async () => void (await import("./connect/connections.js")));
describe("a standalone cluster", async () => void (await import("./connect/cluster.js")));
