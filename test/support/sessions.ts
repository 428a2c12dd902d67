import { SparkSession } from "firesteel";
import { vi } from "vitest";

/** A session of its own, on one thread. */
export const newSession = (settings = {}) => SparkSession.builder().master("local[1]").config(settings).create();

/** Settings under which even a few rows are cut into many tasks and sent to the workers. */
export const TINY_TASKS = {
  "spark.master": "local[2]",
  "firesteel.execution.morselRows": 4,
  "firesteel.execution.parallelRows": 1,
};

/** Settings under which every row that waits goes to a file, and every join of more than two rows is partitioned. */
export const SPILLING = { "firesteel.memory.limit": "1b", "firesteel.execution.morselRows": 4 };

/** A DataFrame's rows as arrays. */
export const tuples = async (frame) => (await frame.collect()).map((row) => row.toSeq());

/** The physical plan, without attribute ids. */
export const physicalPlan = async (dataset, mode = "simple") =>
  (await dataset.queryExecution.explainString(mode)).split("\n== Lambdas")[0].replace(/#\d+/g, "");

/** What `action` prints. */
export async function printed(action) {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  try {
    await action();
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

export const FLIGHTS = "node_modules/vega-datasets/data/flights-3m.parquet";
