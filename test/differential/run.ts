import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SPARK_FOLDER } from "../services/spark.js";
import { type Answer, type DifferenceKind, differenceOf, ourEngine } from "./answers.js";
import { explanationOf } from "./explained.js";
import type { Query } from "./generator.js";
import { connectToSpark } from "./spark-client.js";
import { SETTINGS, VIEWS } from "./tables.js";

const BATCH_ITEMS = 16;

export interface Difference {
  query: Query;
  ours: Answer;
  sparks: Answer;
  kind: DifferenceKind;
}

const keyOf = ({ sql, ansi }: Query) => `${ansi} ${sql}`;

/** Spark's answers are kept on disk for as long as the tables stay the same, so a second run is quick. */
function savedAnswers() {
  const version = createHash("sha256")
    .update(JSON.stringify([VIEWS, SETTINGS]))
    .digest("hex");
  const path = join(SPARK_FOLDER, `answers-${version.slice(0, 12)}.jsonl`);
  const lines = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n") : [];
  const answers = new Map<string, Answer>(lines.map((line) => JSON.parse(line)));
  return {
    get: (query: Query) => answers.get(keyOf(query)),
    set(query: Query, answer: Answer) {
      if ("error" in answer && answer.error === "CLIENT_FAILURE") throw new Error(`${answer.message}\n${query.sql}`);
      answers.set(keyOf(query), answer);
      appendFileSync(path, `${JSON.stringify([keyOf(query), answer])}\n`);
    },
  };
}

/** Items that worked here probably work in Spark, so they go in one statement. A batch that fails is halved. */
async function askSpark(queries: Query[], ours: Map<Query, Answer>, saved: ReturnType<typeof savedAnswers>) {
  const batches: Query[][] = [];
  const open = new Map<string, Query[]>();
  for (const query of queries) {
    const { parts, ansi } = query;
    const own = ours.get(query)!;
    const mayWork = !("error" in own) || own.error === "FIRESTEEL_NOT_IMPLEMENTED";
    const group = parts && mayWork ? `${ansi} ${parts.key} ${parts.source}` : keyOf(query);
    if ((open.get(group)?.length ?? BATCH_ITEMS) === BATCH_ITEMS) open.set(group, batches[batches.push([]) - 1]);
    open.get(group)!.push(query);
  }
  const spark = connectToSpark();
  const ask = async (batch: Query[]): Promise<unknown> => {
    const [{ sql, ansi, parts }] = batch;
    if (batch.length === 1 || parts === undefined) return saved.set(batch[0], await spark.ask(sql, ansi));
    const items = batch.map((query) => query.parts!.item).join(", ");
    const answer = await spark.ask(`SELECT ${parts.key}, ${items} ${parts.source}`, ansi);
    if ("error" in answer)
      return Promise.all([ask(batch.slice(0, batch.length >> 1)), ask(batch.slice(batch.length >> 1))]);
    for (const [i, query] of batch.entries()) {
      const own = <T>(all: T[]) => [all[0], all[i + 1]];
      saved.set(query, { names: own(answer.names), types: own(answer.types), rows: answer.rows.map(own) });
    }
  };
  await Promise.all(batches.map(ask)).finally(spark.close);
}

/** Runs the queries on both engines. Spark must be running, unless all of its answers have been saved. */
export async function compareWithSpark(queries: Query[], ourSettings: Record<string, string> = {}) {
  const run = ourEngine(ourSettings);
  const ours = new Map<Query, Answer>();
  for (const query of queries) ours.set(query, await run(query));
  const saved = savedAnswers();
  const unasked = queries.filter((query) => saved.get(query) === undefined);
  if (unasked.length > 0) await askSpark(unasked, ours, saved);

  const unexplained: Difference[] = [];
  const explained = new Map<string, number>();
  for (const query of queries) {
    const answers = { ours: ours.get(query)!, sparks: saved.get(query)! };
    const kind = differenceOf(query, answers.ours, answers.sparks);
    if (kind === undefined) continue;
    const reason = explanationOf({ query, kind, ...answers });
    if (reason === undefined) unexplained.push({ query, kind, ...answers });
    else explained.set(reason, (explained.get(reason) ?? 0) + 1);
  }
  const failing = queries.filter((query) => "error" in saved.get(query)!).length;
  return { unexplained, explained, failing };
}
