import { join } from "node:path";
import type { Dataset } from "firesteel";
import { expr } from "firesteel/functions";
import { newSession, TINY_TASKS } from "../../support/sessions.js";
import { tiersOf } from "../../support/tiers.js";
import { type CompiledQuery, queryCompiler } from "./compile.js";
import { overArray, shown } from "./expected.js";
import { NEEDED, randomQuery } from "./generator.js";
import { applied, declaredTypes, described, difference, ROWS, randomTable } from "./queries.js";

const QUERIES_A_FILE = 250;

export interface Findings {
  lambdas: number;
  translated: number;
  /** The reason for each fall, with a lambda that falls for it. */
  readonly falls: Map<string, { count: number; example: string }>;
  readonly differences: string[];
  /** The seeds that were left out, because they are too much work even over an array. */
  readonly endless: number[];
}

/** The same rows in memory and in Parquet, under each setting that changes how lambdas run. */
async function tables(folder: string, seed: number, { Item, fields }) {
  const { rows, storedRows, stored } = randomTable(seed, { Item, fields });
  const inMemory = (settings = {}): Dataset<any> => newSession(settings).createDataset(storedRows, stored).as(Item);
  const [spark, path] = [newSession(), join(folder, `rows-${seed}`)];
  // A file for each few rows, so that statistics rule some out. A lambda does not see the microseconds.
  for (let from = 0; from < ROWS; from += 8) {
    await spark
      .createDataset(storedRows.slice(from, from + 8), stored)
      .toDF()
      .withColumn("at", expr("timestamp_micros(unix_micros(at) + id % 3 * 499)"))
      .write.mode("append")
      .parquet(path);
  }
  return {
    rows,
    planned: inMemory(),
    strict: inMemory({ "firesteel.lambdas.strict": true }),
    "not optimized": inMemory({ "firesteel.optimizer.enabled": false }),
    opaque: inMemory({ "firesteel.lambdas.translate": false }),
    threads: inMemory({ ...TINY_TASKS, "firesteel.execution.morselRows": 16 }),
    Parquet: spark.read.parquet(path).as(Item) as Dataset<any>,
  };
}

/** `Item`s, or pairs of them, with only their ids, so that the other columns are pruned. */
async function idsOf(items: Dataset<any>, isPairs: boolean) {
  const rows = await items
    .toDF()
    .select(...(isPairs ? ["_1.id", "_2.id"] : ["id"]))
    .collect();
  const lists = rows.map((row) => row.toSeq().map((id) => (id === null ? null : { id })));
  return isPairs ? lists : lists.flat();
}

function noteTier(findings: Findings, seed: number, tier: string) {
  const reason = tier.replace(/`.*`/g, "...").replace(/, at [^\s;)]+/g, "");
  if (tier === "translated") findings.translated++;
  else findings.falls.set(reason, { example: `${seed}: ${tier}`, count: (findings.falls.get(reason)?.count ?? 0) + 1 });
}

/**
 * Runs `count` random lambdas in every tier and over plain arrays. The query with the seed `seed + n` is the nth, and
 * its seed alone decides its rows. `folder` is empty.
 */
export async function compareTiers(folder: string, seed: number, count: number, onFile = (_: Findings) => {}) {
  const { prelude, compile } = await queryCompiler(folder);
  const findings: Findings = { lambdas: 0, translated: 0, falls: new Map(), differences: [], endless: [] };
  const declared = declaredTypes(prelude);
  let [rowSeed, table] = [-1, undefined as any];

  async function compare(query: CompiledQuery, own: number) {
    if (!query.endsSoon(table.rows)) return void findings.endless.push(own);
    const { steps, joinType } = query;
    const [{ method }] = steps;
    const { results, dropped, thrown } = overArray(query, table.rows);
    const givesItems = steps.every((step) => step.method === "filter" || step.method === "joinWith");
    const isPairs = joinType === "inner" || joinType === "left";
    const built = (all: Dataset<any>, form: "fn" | "inlined", ids = dropped, keeps = false) =>
      applied(query, all, { form, ids, keeps, declared: form === "inlined" || own % 2 ? declared : {} });
    const report = (tier: string, what: string) =>
      findings.differences.push(`seed ${own}, ${tier}: ${what}\n${described(query)}`);
    /** Gives false if a lambda was refused for not being translated. */
    const run = async (tier: string, form: "fn" | "inlined" = "fn") => {
      const isOrdered = tier !== "Parquet" && method !== "groupByKey" && method !== "joinWith";
      const texts = (rows: unknown[]) => {
        const all = rows.map((row) => shown(row, method === "groupByKey"));
        return isOrdered ? all : all.sort();
      };
      const all = built(table[tier], form);
      const what = await (givesItems && own % 8 !== 2 ? idsOf(all, isPairs) : all.collect()).then(
        (rows) => difference(texts(rows), texts(results)),
        String,
      );
      if (tier === "strict" && what?.includes("is not translated")) return false;
      if (what !== undefined) report(form === "fn" ? tier : `inlined, ${tier}`, what);
      return true;
    };

    // A hash join computes one side's keys even if the other has no rows, so a key that throws is an error there.
    if (method === "joinWith" && dropped.length === ROWS) return;
    findings.lambdas += steps.length;
    if (await run("strict")) findings.translated += steps.length;
    else {
      await run("planned");
      for (const tier of await tiersOf(built(table.planned, "fn", []))) noteTier(findings, own, tier);
    }
    await run("not optimized");
    await run("opaque");
    await run("planned", "inlined");
    if (method === "filter" || own % 8 === 0) await run("Parquet");
    if (own % 16 === 1) await run("threads", own % 32 === 1 ? "fn" : "inlined");

    const needed = [...thrown].find(([, error]) => query.isStrict || error.message === NEEDED)?.[0];
    if (needed !== undefined && method === "map" && steps.length === 1) {
      const rows = await built(table.planned, "fn", [needed], true)
        .collect()
        .catch(() => undefined);
      if (rows !== undefined)
        report("planned", `row ${needed} gives ${shown(rows)}, and the array ${thrown.get(needed)}`);
    }
  }

  for (let next = seed; findings.lambdas < count; onFile(findings)) {
    const length = Math.min(QUERIES_A_FILE, count - findings.lambdas);
    for (const query of await compile(Array.from({ length }, (_, i) => randomQuery(next + i)))) {
      if (rowSeed !== Math.floor(next / 500)) {
        rowSeed = Math.floor(next / 500);
        table = await tables(folder, rowSeed, prelude);
      }
      if (findings.lambdas < count) await compare(query, next++);
    }
  }
  return findings;
}
