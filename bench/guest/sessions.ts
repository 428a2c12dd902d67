import { SparkSession } from "firesteel";
import type { Answer } from "../support/measure.js";

export function sessionOn(threads: number): SparkSession {
  return SparkSession.builder().master(`local[${threads}]`).create();
}

export async function answerOf(spark: SparkSession, sql: string): Promise<Answer> {
  return (await spark.sql(sql).collect()).map((row) => row.toSeq());
}

export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
