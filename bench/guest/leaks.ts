import { checkAnswer, printTable } from "../support/measure.js";
import { MEMORY_HEADER, memoryUse } from "./memory-use.js";
import { sessionOn } from "./sessions.js";

const QUERIES = 10_000;
const ROWS = 1000;

/** No two queries have the same text. They share one signal, and one in four runs on the workers. */
export async function leaks(): Promise<void> {
  const [plain, threaded] = [sessionOn(2), sessionOn(2)];
  threaded.conf.set("firesteel.execution.parallelRows", 1);
  threaded.conf.set("firesteel.execution.morselRows", ROWS / 2);
  const { signal } = new AbortController();
  const rows: string[][] = [];
  for (let i = 1; i <= QUERIES; i++) {
    const sql = `SELECT sum(a.id + ${i}) AS sum${i} FROM range(${ROWS}) a JOIN range(${ROWS}) b USING (id)
      WHERE concat('n', a.id) NOT LIKE 'x${i}_%'`;
    const [row] = await (i % 4 === 0 ? threaded : plain).sql(sql).collect({ signal });
    checkAnswer(sql, [row.toSeq()], [[(ROWS * (ROWS - 1)) / 2 + ROWS * i]]);
    if (i % (QUERIES / 5) === 0) rows.push([String(i), ...(await memoryUse())]);
  }
  printTable(["Small queries", ...MEMORY_HEADER], rows);
}
