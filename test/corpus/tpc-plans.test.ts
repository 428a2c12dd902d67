import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { newSession, physicalPlan } from "../support/sessions.js";
import { hasSharedData, sharedPath } from "./shared-data.js";
import { TPC_DS, TPC_H, viewOf } from "./tpc-schemas.js";

/** These queries ask for cross products, of totals or of rows that no equality relates. */
const CROSS_PRODUCTS = { tpch: [], tpcds: ["q28", "q61", "q77", "q88", "q90"] };

describe.skipIf(!hasSharedData).each([
  ["tpch", TPC_H, 22],
  ["tpcds", TPC_DS, 103],
])("%s", (benchmark, tables, count) => {
  const spark = newSession();
  const files = hasSharedData ? readdirSync(sharedPath("conformance", benchmark)) : [];

  beforeAll(async () => {
    expect(files).toHaveLength(count);
    for (const [table, schema] of Object.entries(tables)) await spark.sql(viewOf(table, schema));
  });

  test.each(files.map((file) => file.replace(".sql", "")))("%s plans, with a hash for each join", async (name) => {
    const query = spark.sql(readFileSync(sharedPath("conformance", benchmark, `${name}.sql`), "utf8"));
    const plan = await physicalPlan(query);
    // An uncorrelated scalar subquery is a join with one row, and NOT IN looks for NULLs apart.
    const loops = plan.match(/NestedLoopJoin (?!single$|anti(, isnull\(\w+\))?$).*/gm);
    expect(loops !== null, plan).toBe(CROSS_PRODUCTS[benchmark].includes(name));
  });
});
