import { readFileSync } from "node:fs";
import { caseClass } from "firesteel";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { newSession } from "../support/sessions.js";
import { hasSharedData, sharedPath } from "./shared-data.js";

// Results printed in "Learning Spark", 2nd edition.

const Candy = z.object({ State: z.string(), Color: z.string(), Count: z.int32() });
const Delay = z.object({ date: z.string(), delay: z.int32(), origin: z.string(), destination: z.string() });

class Usage extends caseClass({ uid: z.int32(), uname: z.string(), usage: z.int32() }) {
  get cost() {
    return this.usage > 750 ? this.usage * 0.15 : this.usage * 0.5;
  }
}

const countsByColour = (candies) =>
  candies
    .groupByKey((c) => ({ State: c.State, Color: c.Color }))
    .agg((g) => ({ State: g.key.State, Color: g.key.Color, Total: g.count() }))
    .orderBy((r) => [-r.Total, r.State, r.Color]);

const AS_LAMBDAS = {
  "ch2-mnm-all": (mnm) => countsByColour(mnm.as(Candy)),
  "ch2-mnm-groups": (mnm) =>
    mnm
      .as(Candy)
      .map((c) => ({ State: c.State, Color: c.Color }))
      .distinct()
      .agg((all) => ({ n: all.count() })),
  "ch2-mnm-ca": (mnm) => countsByColour(mnm.as(Candy).filter((c) => c.State === "CA")),
  "ch4-sfo-ord-delays": (delays) =>
    delays
      .as(Delay)
      .filter((f) => f.delay > 120 && f.origin === "SFO" && f.destination === "ORD")
      .orderBy((f) => f.delay, "desc")
      .limit(10),
  "ch6-usage-filter": (usage) =>
    usage
      .as(Usage)
      .filter((u) => u.usage > 900)
      .orderBy((u) => u.usage, "desc")
      .limit(4),
  "ch6-usage-cost": (usage) =>
    usage
      .as(Usage)
      .map((u) => ({ uid: u.uid, uname: u.uname, usage: u.usage, cost: u.cost }))
      .orderBy((u) => u.uid)
      .limit(5),
};

const lines = hasSharedData ? readFileSync(sharedPath("data/book/expected.jsonl"), "utf8").trim().split("\n") : [];
const RESULTS = lines.map((line) => JSON.parse(line));

/** As the file of results has them: dates are text, and maps and structs are objects. */
const plain = (rows) => JSON.parse(JSON.stringify(rows).replaceAll("T00:00:00.000Z", ""));

function open(result) {
  const spark = newSession({ "firesteel.lambdas.strict": true, ...result.conf });
  const tables = Object.entries(result.files).map(([name, { path, format, options = {}, schema }]) => {
    const reader = spark.read.format(format).options(options);
    const table = (schema ? reader.schema(schema) : reader).load(sharedPath("data/book", path));
    table.createTempView(name);
    return table;
  });
  const check = async (dataset) => {
    const rows = await dataset.toDF(...result.columns.map((_, i) => `c${i}`)).collect();
    const inOrder = (all) => (result.order === "any" ? all.map((row) => JSON.stringify(row)).sort() : all);
    expect(await dataset.columns()).toEqual(result.columns);
    expect(inOrder(plain(rows).map(Object.values))).toEqual(inOrder(result.rows));
  };
  return { spark, tables, check };
}

describe.skipIf(!hasSharedData)("the book's results", () => {
  test.each(RESULTS)("$id as SQL", async (result) => {
    const { spark, check } = open(result);
    await check(spark.sql(result.sql));
  });

  test.each(Object.keys(AS_LAMBDAS))("%s as lambdas", async (id) => {
    const { tables, check } = open(RESULTS.find((result) => result.id === id));
    await check(AS_LAMBDAS[id](...tables));
  });
});
