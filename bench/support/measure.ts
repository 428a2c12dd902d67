import { cpus, totalmem } from "node:os";

export type Answer = readonly (readonly unknown[])[];

export interface Contender {
  readonly name: string;
  run(): Promise<Answer> | Answer;
}

/** Float sums differ in their last digits from one engine to another. */
const TOLERANCE = 1e-9;

function sameCell(a: unknown, b: unknown): boolean {
  if (typeof a === "string" || typeof b === "string" || a === null || b === null) return a === b;
  return Math.abs(Number(a) - Number(b)) <= TOLERANCE * Math.abs(Number(b));
}

export function checkAnswer(name: string, answer: Answer, expected: Answer): void {
  const sameRow = (row: readonly unknown[], i: number): boolean =>
    row.length === expected[i].length && row.every((cell, j) => sameCell(cell, expected[i][j]));
  if (answer.length > 0 && answer.length === expected.length && answer.every(sameRow)) return;
  throw new Error(`${name} gave another answer:\n${answer.join("\n")}\nExpected:\n${expected.join("\n")}`);
}

/**
 * The median time of each contender, in milliseconds. They take turns, so that a busy moment hits all alike.
 * Every answer is compared with `expected`, warm-up rounds included.
 */
export async function race(
  contenders: readonly Contender[],
  expected: Answer,
  { warmUps, rounds }: { warmUps: number; rounds: number },
): Promise<Map<string, number>> {
  const times = contenders.map((): number[] => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [i, { name, run }] of contenders.entries()) {
      const start = performance.now();
      const answer = await run();
      if (round >= 0) times[i].push(performance.now() - start);
      checkAnswer(name, answer, expected);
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
