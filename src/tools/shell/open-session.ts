import { SparkSession } from "../../api/spark-session.js";
import { parseSetting } from "../run.js";
import type { SessionOptions } from "./session-options.js";

/** The process's session, so that a module which the shell imports finds the same one. */
export async function openSession({ conf = [], database }: SessionOptions): Promise<SparkSession> {
  const spark = SparkSession.builder()
    .config(Object.fromEntries(conf.map(parseSetting)))
    .getOrCreate();
  if (database !== undefined) await spark.catalog.setCurrentDatabase(database);
  return spark;
}
