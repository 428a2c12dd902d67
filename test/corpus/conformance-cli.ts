import { parseArgs } from "node:util";
import { writeBaseline } from "./conformance-baseline.js";
import { corpusFiles, GROUPS, type Outcome, runFile } from "./conformance-runner.js";

const USAGE = `Usage: npm run conformance -- DIR [--only TEXT] [--show VERDICTS] [--record]
  DIR       a folder with sql/*.jsonl and functions/*.jsonl
  --only    run the files whose names contain TEXT
  --show    list the cases with these verdicts: wrong,schema,error,crash,unsupported
  --record  save the cases that pass as those that must go on passing (not with --only)`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, show: { type: "string" }, record: { type: "boolean" } },
});
const [folder] = positionals;
const files = folder === undefined ? [] : corpusFiles(folder).filter((file) => file.includes(values.only ?? ""));
if (files.length === 0 || (values.record && values.only !== undefined)) {
  console.error(USAGE);
  process.exit(2);
}

const outcomes: Outcome[] = [];
for (const file of files) outcomes.push(...(await runFile(folder, file)));
if (values.record) writeBaseline(outcomes);

const shown = values.show?.split(",") ?? [];
for (const { file, line, verdict, sql, detail } of outcomes.filter(({ verdict }) => shown.includes(verdict))) {
  console.log(`${file}:${line} ${verdict}: ${sql.replace(/\s+/g, " ")}\n  ${detail}`);
}
for (const group of GROUPS) {
  const own = outcomes.filter((outcome) => outcome.group === group);
  console.log(`${group}: ${own.filter(({ verdict }) => verdict === "pass").length} of ${own.length}`);
}
