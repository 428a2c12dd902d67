/** What the build step costs: to compile, to start, and in code that has nothing to do with Datasets. */
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createProject, REPOSITORY } from "./project.js";

const RUNS = Number(process.env.RUNS ?? 5);
const FIRESTEEL = join(REPOSITORY, "dist/src/tools/cli.js");
const TSX = join(REPOSITORY, "node_modules/tsx/dist/cli.mjs");
const COMPILE = join(REPOSITORY, "bench/build-step/compile.mjs");

function node(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

function elapsed(folder: string, ...args: string[]): number {
  const start = performance.now();
  node(folder, ...args);
  return performance.now() - start;
}

/** Takes the two in turns, after one run to warm caches, and prints the best of each. */
function compare(name: string, ours: () => number, baseline: () => number): void {
  const runs = Array.from({ length: RUNS + 1 }, () => [ours(), baseline()]).slice(1);
  const [a, b] = [0, 1].map((side) => Math.min(...runs.map((run) => run[side])));
  console.log(`| ${name} | ${a.toFixed(0)} | ${b.toFixed(0)} | ${(a / b).toFixed(2)} |`);
}

const large = createProject(200);
const small = createProject(5);
try {
  console.log("| Case | firesteel, ms | Baseline, ms | Ratio |\n| --- | --- | --- | --- |");
  const coldBuild = (): number => {
    rmSync(join(large, "node_modules/.cache"), { recursive: true, force: true });
    return elapsed(large, COMPILE, "build");
  };
  compare("200 files, no cache, against ts-morph's check", coldBuild, () => elapsed(large, COMPILE, "check"));

  for (const [files, folder] of [
    [5, small],
    [200, large],
  ] as const) {
    compare(
      `Warm start of ${files} files, against tsx`,
      () => elapsed(folder, FIRESTEEL, "run", "src/main.ts"),
      () => elapsed(folder, TSX, "src/main.ts"),
    );
  }

  copyFileSync(join(REPOSITORY, "bench/build-step/unrelated.ts"), join(small, "unrelated.ts"));
  const cpuTime = (...args: string[]): number => JSON.parse(node(small, ...args)).milliseconds;
  for (const workload of ["calls", "methods", "callbacks", "closures", "factories", "exported factories"]) {
    compare(
      `Unrelated ${workload}, against tsx`,
      () => cpuTime(FIRESTEEL, "run", "unrelated.ts", workload),
      () => cpuTime(TSX, "unrelated.ts", workload),
    );
  }
} finally {
  for (const folder of [large, small]) rmSync(folder, { recursive: true, force: true });
}
