import { type Dataset, SparkSession } from "firesteel";
import { expect, onTestFinished } from "vitest";
import { SPARK_URL } from "../../services/spark.js";
import { newSession } from "../../support/sessions.js";

/** A session on Spark that lasts until the current test ends. */
export function remoteSession(settings = {}, address = SPARK_URL) {
  const spark = SparkSession.builder().remote(address).config(settings).create();
  onTestFinished(() => spark.stop());
  return spark;
}

type Program = (spark: SparkSession) => Dataset<any>;

const text = (row: unknown) => JSON.stringify(row, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
export const sorted = (rows: unknown[]) => rows.toSorted((a, b) => text(a).localeCompare(text(b)));

/** Runs a program here and on Spark, and expects the same columns and rows, of which there are some. */
export async function expectSame(spark: SparkSession, program: Program, isOrdered = false) {
  const [here, there] = [program(newSession()), program(spark)];
  const [expected, actual] = await Promise.all([here.collect(), there.collect()]);
  expect(expected.length).toBeGreaterThan(0);
  expect(isOrdered ? actual : sorted(actual)).toEqual(isOrdered ? expected : sorted(expected));
}

export const failure = (work: PromiseLike<unknown>): Promise<any> =>
  Promise.resolve(work).then(
    () => expect.unreachable("It did not fail."),
    (error) => error,
  );
