import { readFileSync } from "node:fs";
import { Decimal } from "firesteel";
import { beforeAll, describe, expect, test } from "vitest";
import { QUERIES } from "../../examples/tpch/queries/index.js";
import { readTables, typedTables } from "../../examples/tpch/tables.js";
import { hasSharedData, sharedPath } from "../corpus/shared-data.js";
import { tpchData } from "../services/tpch.js";
import { CLI, REPOSITORY, runNode } from "../support/project.js";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";

/** At 0.01, no part is of the kind that q17 asks for. */
const SCALE = 0.02;

const spark = newSession({ "firesteel.lambdas.strict": true });
let folder: string;

beforeAll(() => {
  folder = tpchData(SCALE);
  typedTables((name) => {
    const table = spark.read.parquet(`${folder}/${name}.parquet`);
    table.createTempView(name);
    return table;
  });
}, 300_000);

/** A typed row has a `number` where a `Row` has a `bigint`. A Decimal keeps its scale. */
const plain = (cell) => (typeof cell === "bigint" ? Number(cell) : cell instanceof Decimal ? String(cell) : cell);

describe.skipIf(!hasSharedData)("as typed lambdas", () => {
  test.each(Object.keys(QUERIES))("%s gives the rows that its SQL does", async (name) => {
    const expected = await tuples(spark.sql(readFileSync(sharedPath("conformance", "tpch", `${name}.sql`), "utf8")));
    const rows = await QUERIES[name](readTables(spark, folder)).collect();
    expect(expected[0]).not.toContain(null);
    expect(rows.map((row) => Object.values(row).map(plain))).toEqual(expected.map((row) => row.map(plain)));
  });
});

test.each([
  ["q6", "LessThan(l_quantity,24.00)"],
  ["q12", "(l_shipdate < l_commitdate)"],
  ["q13", "%special%requests%"],
])("the plan of %s has SQL's own test, %s", async (name, condition) => {
  expect(await physicalPlan(QUERIES[name](readTables(spark, folder)))).toContain(condition);
});

test("the example runs under --strict", () => {
  const { status, stdout, stderr } = runNode(REPOSITORY, CLI, "run", "--strict", "examples/tpch/main.ts", folder);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.match(/^q\d+$/gm)).toHaveLength(22);
});
