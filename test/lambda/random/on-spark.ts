import { join } from "node:path";
import { type Dataset, SparkSession } from "firesteel";
import { newSession } from "../../support/sessions.js";
import { type CompiledQuery, queryCompiler } from "./compile.js";
import { overArray, shown } from "./expected.js";
import { NEEDED, randomQuery } from "./generator.js";
import { applied, declaredTypes, described, difference, ROWS, randomTable } from "./queries.js";
import type { compareTiers, Findings } from "./run.js";

const QUERIES_A_FILE = 100;
const NOT_ON_SPARK = ["FIRESTEEL_LAMBDA_NOT_REMOTE", "FIRESTEEL_NOT_EXACT_ON_SPARK"];

/**
 * Like `compareTiers`, for `count` translated lambdas on a server that can read `folder`. Its `translated` are those
 * that ran there whole. Each of the others must give the same rows with its last steps run here, or be refused.
 */
export function comparerOnSpark(address: string): typeof compareTiers {
  return async (folder, seed, count, onFile = () => {}) => {
    const { prelude, compile } = await queryCompiler(folder);
    const findings: Findings = { lambdas: 0, translated: 0, falls: new Map(), differences: [], endless: [] };
    const [strict, lenient] = [true, false].map((isStrict) =>
      SparkSession.builder().remote(address).config("firesteel.lambdas.strict", isStrict).create(),
    );

    /** Spark interprets a query over local rows, and compiles one over files. */
    async function tablesOf(rowSeed: number) {
      const { rows, storedRows, stored } = randomTable(rowSeed, prelude);
      const path = join(folder, `rows-${rowSeed}`);
      await newSession().createDataset(storedRows, stored).write.parquet(path);
      const sent = (spark: SparkSession) => spark.createDataset(storedRows, stored).as(prelude.Item);
      return { rows, sources: [sent(strict), strict.read.parquet(path).as(prelude.Item)], lenient: sent(lenient) };
    }

    async function compare(query: CompiledQuery, own: number, { rows, sources, lenient }) {
      if (!query.endsSoon(rows)) return void findings.endless.push(own);
      const { steps } = query;
      const [{ method }] = steps;
      const { results, dropped, thrown } = overArray(query, rows);
      if (method === "joinWith" && dropped.length === ROWS) return;
      const source = sources[Number(own % 3 === 0)];
      const over = (all: Dataset<any>, ids = dropped, keeps = false) =>
        applied(query, all, { form: "fn", ids, keeps, declared: own % 2 ? declaredTypes(prelude) : {} }).collect();
      const texts = (all: unknown[]) => {
        const each = all.map((row) => shown(row, method === "groupByKey"));
        return method === "groupByKey" || method === "joinWith" ? each.sort() : each;
      };
      const report = (what: string | undefined) =>
        what && findings.differences.push(`seed ${own}: ${what}\n${described(query)}`);
      const check = (all: unknown[]) => void report(difference(texts(all), texts(results)));

      const error = await over(source).then(check, (error) => error);
      if (error?.code === "FIRESTEEL_LAMBDA_NOT_TRANSLATED") return;
      findings.lambdas += steps.length;
      if (NOT_ON_SPARK.includes(error?.code)) {
        const reason = /Spark has no.*|it is too large.*|it has a number.*/.exec(error.message)?.[0] ?? error.message;
        findings.falls.set(reason, {
          example: `${own}`,
          count: (findings.falls.get(reason)?.count ?? 0) + steps.length,
        });
        const mayRefuse = method === "groupByKey" || method === "joinWith";
        await over(lenient).then(
          check,
          (other) => (mayRefuse && NOT_ON_SPARK.includes(other.code)) || report(String(other)),
        );
        return;
      }
      findings.translated += steps.length;
      report(error && String(error).slice(0, 600));
      const needed = [...thrown].find(([, each]) => query.isStrict || each.message === NEEDED)?.[0];
      if (needed !== undefined && method === "map" && steps.length === 1) {
        const given = await over(source, [needed], true).catch(() => undefined);
        report(given && `row ${needed} gives ${shown(given)}, and the array ${thrown.get(needed)}`);
      }
    }

    try {
      let [rowSeed, tables] = [-1, undefined as any];
      for (let next = seed; findings.lambdas < count; onFile(findings)) {
        const length = Math.min(QUERIES_A_FILE, count - findings.lambdas);
        for (const query of await compile(Array.from({ length }, (_, i) => randomQuery(next + i)))) {
          if (rowSeed !== Math.floor(next / 500)) {
            rowSeed = Math.floor(next / 500);
            tables = await tablesOf(rowSeed);
          }
          if (findings.lambdas < count) await compare(query, next++, tables);
        }
      }
      return findings;
    } finally {
      await Promise.all([strict.stop(), lenient.stop()]);
    }
  };
}
