import { readFileSync, writeFileSync } from "node:fs";
import type { Outcome } from "./conformance-runner.js";

// One line for each file of the corpus: its name, then the line numbers of the cases that pass, as `3 5-9`.
const PATH = new URL("conformance-passing.txt", import.meta.url);

export function readBaseline() {
  const lines = readFileSync(PATH, "utf8").trim().split("\n");
  return new Map(lines.map((line) => line.split(" ")).map(([file, ...ranges]) => [file, ranges.flatMap(expand)]));
}

export function writeBaseline(outcomes: readonly Outcome[]) {
  const ranges = new Map<string, number[][]>();
  for (const { file, line, verdict } of outcomes) {
    if (verdict !== "pass") continue;
    const own = ranges.get(file) ?? [];
    const last = own.at(-1);
    if (last?.at(-1) === line - 1) last[1] = line;
    else ranges.set(file, [...own, [line]]);
  }
  writeFileSync(PATH, [...ranges].map(([file, own]) => `${file} ${own.map((r) => r.join("-")).join(" ")}\n`).join(""));
}

function expand(range: string) {
  const [first, last = first] = range.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
