import { expect, test } from "vitest";
import { CLI, runNode, userProject } from "../support/project.js";
import { inTerminal } from "../support/terminal.js";

/** Prints in the middle of a query, once the bar has had time to appear, and cancels it a while later. */
const APP = `import { SparkSession } from "firesteel";
  const spark = SparkSession.builder().master("local[1]").getOrCreate();
  let ticks = 0;
  spark.listenerManager.register({
    onProgress(query) {
      if (query.progress.rows > 0) ticks++;
      if (ticks === 8) console.log("halfway");
      if (ticks === 16) query.cancel();
    },
  });
  await spark.sql("SELECT max(id % 7) FROM range(1000000000000)").collect().catch((error) => console.log(error.code));`;

const FILES = { "app.mjs": APP, "package.json": { firesteel: { exclude: ["app.mjs"] } } };
const ERASE = "\r\x1b[K";

test("firesteel run draws a bar on a terminal, and takes it away before anything else is printed", async () => {
  const terminal = inTerminal(userProject(FILES), "run", "app.mjs");
  const shown = await terminal.type("", /OPERATION_CANCELED/);
  expect(shown).toMatch(/\[> +\] +0% +[\d,]+ of 1,000,000,000,000 rows +\d.* left.*halfway\n\[>/);
  expect(terminal.raw()).toContain(`${ERASE}halfway\r\n`);
  expect(terminal.raw()).toContain(`${ERASE}OPERATION_CANCELED`);
});

test("there is none in a pipe, and --ui does not keep the script alive", () => {
  const result = runNode(userProject(FILES), CLI, "run", "--ui", "--conf", "spark.ui.port=0", "app.mjs");
  expect(result).toMatchObject({ status: 0, stdout: "halfway\nOPERATION_CANCELED\n" });
  expect(result.stderr).toMatch(/^firesteel: the web UI is at http:\/\/127\.0\.0\.1:\d+\n$/);
});
