import { checkAnswer, printTable } from "../support/measure.js";
import { answerOf, median, sessionOn, timeOf } from "./sessions.js";

const QUERY = "SELECT sum(sqrt(id)) FROM range(60000000)";

/** Endless queries whose tasks take as long as those of `QUERY`, and several times as long. */
const RIVALS = {
  "one like it": ["sqrt(id)"],
  "one with longer tasks": ["sin(id) + cos(id)"],
  "three like it": ["sqrt(id)", "sqrt(id)", "sqrt(id)"],
};

/** Beside N others, a query that gets its fair share takes N + 1 times as long as alone. */
export async function fairness(): Promise<void> {
  const spark = sessionOn(2);
  const expected = await answerOf(sessionOn(1), QUERY);
  const typicalTime = async (): Promise<number> => {
    const times: number[] = [];
    for (let i = 0; i < 7; i++)
      times.push(await timeOf(async () => checkAnswer(QUERY, await answerOf(spark, QUERY), expected)));
    return median(times);
  };
  const rows: string[][] = [];
  for (const [name, terms] of Object.entries(RIVALS)) {
    const alone = await typicalTime();
    const controller = new AbortController();
    const rivals = Promise.allSettled(
      terms.map((term) => spark.sql(`SELECT sum(${term}) FROM range(1000000000000000)`).collect(controller)),
    );
    const shared = await typicalTime();
    controller.abort();
    await rivals;
    rows.push([name, alone.toFixed(0), (shared / alone).toFixed(1), String(terms.length + 1)]);
  }
  printTable(["A query beside", "Alone, ms", "Times as long", "Fair"], rows);
}
