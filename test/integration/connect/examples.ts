import { SparkSession } from "firesteel";
import { afterAll, expect, test } from "vitest";
import { QUERIES } from "../../../examples/tpch/queries/index.js";
import { readTables } from "../../../examples/tpch/tables.js";
import { SPARK_URL } from "../../services/spark.js";
import { tpchData } from "../../services/tpch.js";
import { newSession } from "../../support/sessions.js";

const spark = SparkSession.builder().remote(SPARK_URL).config("firesteel.lambdas.strict", true).create();
afterAll(() => spark.stop());

let tables: ReturnType<typeof readTables>[] | undefined;

test.each(Object.keys(QUERIES))("TPC-H's %s gives the same rows here and on Spark", async (name) => {
  tables ??= [newSession(), spark].map((session) => readTables(session, tpchData(0.02)));
  const [here, there] = await Promise.all(tables.map((own) => QUERIES[name](own).collect()));
  expect(here.length).toBeGreaterThan(0);
  expect(there).toEqual(here);
});
