import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { comparerOnSpark } from "./on-spark.js";
import { compareTiers } from "./run.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "2000" },
    remote: { type: "string" },
  },
});
const [seed, count] = [Number(values.seed), Number(values.count)];
if (!Number.isInteger(seed) || !Number.isInteger(count) || count < 1) {
  console.error("Usage: npm run fuzz:lambdas -- [--seed N] [--count N] [--remote sc://host]");
  process.exit(2);
}

process.env.TZ = "America/Los_Angeles";
const folder = realpathSync(mkdtempSync(join(tmpdir(), "firesteel-fuzz-")));
try {
  const compare = values.remote === undefined ? compareTiers : comparerOnSpark(values.remote);
  let printed = 0;
  const { lambdas, translated, falls, differences, endless } = await compare(folder, seed, count, (so) => {
    for (const difference of so.differences.slice(printed)) console.log(difference);
    printed = so.differences.length;
    console.error(`${so.lambdas} of ${count}`);
  });
  for (const [reason, fall] of [...falls].sort(([, a], [, b]) => b.count - a.count)) {
    console.log(`${fall.count} ${reason}\n    such as seed ${fall.example}`);
  }
  if (endless.length > 0) console.log(`Left out, as too much work even over an array: seeds ${endless.join(", ")}`);
  const share = ((100 * translated) / lambdas).toFixed(1);
  console.log(
    `${lambdas} lambdas, ${share}% ${values.remote ? "on Spark" : "translated"}. Differences: ${differences.length}`,
  );
  process.exitCode = differences.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
