import { cpus, totalmem } from "node:os";

export type Answer = readonly (readonly unknown[])[];

/** An answer, or a function that fetches it after the clock has stopped. */
export type Outcome = Answer | (() => Promise<Answer> | Answer);

export interface Contender {
  readonly name: string;
  run(): Promise<Outcome> | Outcome;
}

type SameCell = (given: unknown, expected: unknown) => boolean;

export async function answerOf(outcome: Outcome): Promise<Answer> {
  return typeof outcome === "function" ? outcome() : outcome;
}

/** Float sums differ in their last digits from one engine to another. */
const TOLERANCE = 1e-9;

function nearlySame(a: unknown, b: unknown): boolean {
  if (typeof a === "string" || typeof b === "string" || a === null || b === null) return a === b;
  return Math.abs(Number(a) - Number(b)) <= TOLERANCE * Math.abs(Number(b));
}

export function checkAnswer(name: string, answer: Answer, expected: Answer, sameCell: SameCell = nearlySame): void {
  if (answer.length !== expected.length) throw new Error(`${name} gave ${answer.length} rows, not ${expected.length}.`);
  const at = answer.findIndex(
    (row, i) => row.length !== expected[i].length || !row.every((cell, j) => sameCell(cell, expected[i][j])),
  );
  if (at >= 0)
    throw new Error(`${name} gave another answer in row ${at + 1}:\n${answer[at]}\nExpected:\n${expected[at]}`);
}

/**
 * The median time of each contender, in milliseconds. They take turns, so that a busy moment hits all alike.
 * Every answer is compared with `expected`, warm-up rounds included.
 */
export async function race(
  contenders: readonly Contender[],
  expected: Answer,
  { warmUps, rounds, sameCell }: { warmUps: number; rounds: number; sameCell?: SameCell },
): Promise<Map<string, number>> {
  if (expected.length === 0) console.warn(`${contenders[0].name} is expected to give no rows, which proves little.`);
  const times = contenders.map((): number[] => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [i, { name, run }] of contenders.entries()) {
      const start = performance.now();
      const outcome = await run();
      if (round >= 0) times[i].push(performance.now() - start);
      checkAnswer(name, await answerOf(outcome), expected, sameCell);
    }
  }
  return new Map(contenders.map(({ name }, i) => [name, times[i].sort((a, b) => a - b)[rounds >> 1]]));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

export function describeMachine(): string {
  return `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
}
