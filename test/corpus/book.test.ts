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

function open(id) {
  const lines = readFileSync(sharedPath("data/book/expected.jsonl"), "utf8").trim().split("\n");
  const result = lines.map((line) => JSON.parse(line)).find((each) => each.id === id);
  const spark = newSession({ "firesteel.lambdas.strict": true, ...result.conf });
  const tables = Object.entries(result.files).map(([name, { path, format, options = {}, schema }]) => {
    const reader = spark.read.format(format).options(options);
    const table = (schema ? reader.schema(schema) : reader).load(sharedPath("data/book", path));
    table.createTempView(name);
    return table;
  });
  const check = async (dataset) => {
    const rows = JSON.parse(JSON.stringify(await dataset.toDF().collect())).map(Object.values);
    const inOrder = (all) => (result.order === "any" ? all.map(String).sort() : all);
    expect(await dataset.columns()).toEqual(result.columns);
    expect(inOrder(rows)).toEqual(inOrder(result.rows));
  };
  return { spark, tables, sql: result.sql, check };
}

describe.skipIf(!hasSharedData).each(Object.keys(AS_LAMBDAS))("%s", (id) => {
  test("as SQL", async () => {
    const { spark, sql, check } = open(id);
    await check(spark.sql(sql));
  });

  test("as lambdas", async () => {
    const { tables, check } = open(id);
    await check(AS_LAMBDAS[id](...tables));
  });
});
