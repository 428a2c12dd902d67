/** How long the command and the library take to start, as multiples of an empty script's time. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeMachine, printTable } from "./support/measure.js";

const RUNS = Number(process.env.RUNS ?? 31);
const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));
const FIRESTEEL = join(REPOSITORY, "dist/src/tools/cli.js");

const SCRIPTS = {
  "empty.mjs": "",
  "query.mjs": `import { SparkSession } from "firesteel";
    const spark = SparkSession.builder().getOrCreate();
    const sales = spark.createDataFrame([{ region: "north", amount: 1 }, { region: "north", amount: 2 }]);
    await sales.where("amount > 0").groupBy("region").sum("amount").show();`,
  "typed.mjs": `import { caseClass, SparkSession } from "firesteel";
    import { z } from "zod";
    class Sale extends caseClass({ amount: z.int() }) {}
    const spark = SparkSession.builder().getOrCreate();
    await spark.createDataset([new Sale({ amount: 3 })], Sale).where("amount > 0").show();`,
  "zod.mjs": `import "zod";`,
};

const CASES: readonly (readonly [name: string, args: string[], output: RegExp, target?: number])[] = [
  ["An empty script", ["empty.mjs"], /^$/],
  ["`firesteel --help`", [FIRESTEEL, "--help"], /firesteel sql/, 2],
  ['`firesteel sql -e "SELECT 1"`', [FIRESTEEL, "sql", "-e", "SELECT 1"], /\|1 {2}\|/, 5],
  ["Import, and a first small query", ["query.mjs"], /north\| +3\|/, 3],
  ["The same with a `caseClass`, and so zod", ["typed.mjs"], /\| +3\|/],
  ["zod alone", ["zod.mjs"], /^$/],
];

const folder = mkdtempSync(join(tmpdir(), "firesteel-startup-"));
try {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(REPOSITORY, join(folder, "node_modules/firesteel"), "junction");
  symlinkSync(join(REPOSITORY, "node_modules/zod"), join(folder, "node_modules/zod"), "junction");
  for (const [name, source] of Object.entries(SCRIPTS)) writeFileSync(join(folder, name), source);
  // Node reads these as it starts, which would add to every time and so flatter the ratios.
  const env = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

  // The cases take turns, so that a busy moment hits all alike. The first round warms the caches.
  const rounds = Array.from({ length: RUNS + 1 }, () =>
    CASES.map(([name, args, expected]) => {
      const start = performance.now();
      const output = execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", env });
      if (!expected.test(output)) throw new Error(`${name} printed:\n${output}`);
      return performance.now() - start;
    }),
  ).slice(1);
  const times = CASES.map((_, i) => rounds.map((round) => round[i]).sort((a, b) => a - b));
  const [best, median] = [0, RUNS >> 1].map((rank) => times.map((sorted) => sorted[rank]));
  printTable(
    ["Case", "Median, ms", "Ratio", "Best, ms", "Ratio", "Target"],
    CASES.map(([name, , , target], i) => [
      name,
      ...[median, best].flatMap((figures) => [figures[i].toFixed(0), (figures[i] / figures[0]).toFixed(2)]),
      String(target ?? ""),
    ]),
  );
  console.log(describeMachine());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
