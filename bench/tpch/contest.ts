import { tpchData } from "../../test/services/tpch.js";
import { type Answer, answerOf, geometricMean, printTable, race } from "../support/measure.js";
import { sameExactCell } from "./answers.js";
import { duckDb, type Run } from "./engines.js";
import type { Query } from "./queries.js";

/** For each contender, its median time on each query, in milliseconds. */
export type Times = Readonly<Record<string, readonly number[]>>;

export interface Rounds {
  readonly warmUps: number;
  readonly rounds: number;
}

const expectedAnswers = new Map<string, Answer>();

/** DuckDB's answers, from the files. */
async function answersTo(queries: readonly Query[], scale: number): Promise<Answer[]> {
  const duck = await duckDb({ folder: tpchData(scale), threads: 2, cached: false });
  const keyOf = ({ name }: Query): string => `${name} ${scale}`;
  for (const query of queries) {
    if (!expectedAnswers.has(keyOf(query))) expectedAnswers.set(keyOf(query), await answerOf(await duck.run(query)));
  }
  await duck.close();
  return queries.map((query) => expectedAnswers.get(keyOf(query)) as Answer);
}

/** The contenders take turns at each query, and every answer must be DuckDB's. */
export async function contest(
  runs: Readonly<Record<string, Run>>,
  queries: readonly Query[],
  scale: number,
  rounds: Rounds,
): Promise<Times> {
  const answers = await answersTo(queries, scale);
  const results: Map<string, number>[] = [];
  for (const [i, query] of queries.entries()) {
    const contenders = Object.entries(runs).map(([name, run]) => ({
      name: `${name}, on ${query.name},`,
      run: () => run(query),
    }));
    results.push(await race(contenders, answers[i], { ...rounds, sameCell: sameExactCell }));
  }
  return Object.fromEntries(Object.keys(runs).map((name, i) => [name, results.map((times) => [...times.values()][i])]));
}

export interface Ratio {
  readonly of: string;
  readonly over: string;
  readonly target?: string;
}

/** Prints each query's times and ratios, and then the ratios' means beside their targets. */
export function report(title: string, names: readonly string[], times: Times, ratios: readonly Ratio[]): void {
  const quotients = ratios.map(({ of, over }) => times[of].map((time, i) => time / times[over][i]));
  const labels = ratios.map(({ of, over }) => `${of} / ${over}`);
  const columns = [...Object.values(times), ...quotients];
  const figure = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  console.log(`## ${title}\n`);
  printTable(
    ["Milliseconds", ...Object.keys(times), ...labels],
    names.map((name, i) => [name, ...columns.map((column) => figure(column[i]))]),
  );
  printTable(
    ["Ratio of times", "Geometric mean", "Least", "Greatest", "Target"],
    quotients.map((each, i) => [
      labels[i],
      figure(geometricMean(each)),
      ...[Math.min(...each), Math.max(...each)].map((value) => `${figure(value)} (${names[each.indexOf(value)]})`),
      ratios[i].target ?? "",
    ]),
  );
}
