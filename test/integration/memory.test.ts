import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNode, userProject } from "../support/project.js";

test("a collect() that cannot fit suggests streaming, and the process goes on", () => {
  const folder = userProject({
    "main.mjs": `import { SparkSession } from "firesteel";
      const spark = SparkSession.builder().master("local[1]").create();
      const rows = (count) => spark.sql(\`SELECT id, repeat(string(id), 20) FROM range(\${count})\`).collect();
      await rows(1e9).catch((error) => console.log(error.code, error.message));
      console.log((await rows(50000)).length);`,
  });
  const { stdout, status } = runNode(folder, "--max-old-space-size=80", "main.mjs");
  expect(stdout).toMatch(/^FIRESTEEL_RESULT_TOO_LARGE .*for await.*\n50000\n$/s);
  expect(status).toBe(0);
});

test("a process that is killed while it has rows on disk leaves no file", () => {
  const folder = userProject({
    "main.mjs": `import { SparkSession } from "firesteel";
      const spark = SparkSession.builder().config({ "firesteel.memory.limit": "1m", "spark.local.dir": "spill" }).create();
      for await (const _ of spark.sql("SELECT id FROM range(1000000) ORDER BY -id")) process.kill(process.pid, "SIGKILL");`,
  });
  expect(runNode(folder, "main.mjs").signal).toBe("SIGKILL");
  // The folder is made for the first spill file.
  expect(readdirSync(join(folder, "spill"))).toEqual([]);
});
