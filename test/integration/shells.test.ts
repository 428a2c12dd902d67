import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { inTerminal, KEYS } from "../support/terminal.js";

const SALES = "region,amount,sold_on\nnorth,10,2024-01-02\nsouth,5,2024-01-03\nnorth,7,2024-01-04\n";
const ENDLESS = "SELECT sum(hash(id)) AS total FROM range(50000000000)";

/** A folder with no packages in it. */
function salesFolder(files = {}) {
  const folder = scratchFolder();
  writeFiles(folder, { "sales.csv": SALES, "spark-defaults.conf": "spark.ui.port 0", ...files });
  return folder;
}

describe("firesteel sql", () => {
  const PROMPT = /sql \(default\)> $/;
  const open = async (folder = salesFolder(), ...args: string[]) => {
    const shell = inTerminal(folder, "sql", ...args);
    await shell.type("", PROMPT);
    return shell;
  };

  test("takes several lines, times them, outlives an error, and recalls them as one entry in its next run", async () => {
    const folder = salesFolder();
    const first = await open(folder);
    await first.type("SELECT region, sum(amount) AS total -- ; no end\r", / {5}> $/);
    const shown = await first.type("FROM 'sales.csv' WHERE region <> ';'\rGROUP BY 1 ORDER BY 1;\r", PROMPT);
    expect(shown).toMatch(/\|north \|17 {3}\|\n\|south \|5 {4}\|\n.*\n2 rows in \d+\.\d{3} s/);
    expect(await first.type("SELECT nothing; SELECT 'skipped' || '!';\r", PROMPT)).toMatch(
      /UNRESOLVED_COLUMN(?!.*skipped!)/s,
    );
    await first.type("SET my.password=hunter2;\r", PROMPT);
    await first.type("CREATE DATABASE shop; USE shop;\r", /Done in .*sql \(shop\)> $/s);
    expect(await first.leave(KEYS.ctrlD)).toBe(0);

    const history = join(folder, ".firesteel_sql_history");
    expect(readFileSync(history, "utf8")).not.toContain("hunter2");
    expect(statSync(history).mode & 0o777).toBe(0o600);
    const second = await open(folder);
    await second.type(`${KEYS.up.repeat(5)}\r`, /AS total FROM 'sales.csv' .* ORDER BY 1;.*\|north \|17 /s);
    expect(await second.leave("exit\r")).toBe(0);
  });

  test("completes tables, columns, functions and paths", async () => {
    const shell = await open();
    await shell.type("CREATE TEMP VIEW orders AS SELECT * FROM 'sales.csv';\r", /Done.*> $/s);
    await shell.type(`SELECT  FROM ord${KEYS.tab}`, /ers$/);
    await shell.type(`${KEYS.left.repeat(12)}regexp_rep${KEYS.tab}`, /regexp_replace FROM/);
    await shell.type(`(regi${KEYS.tab}`, /\(region/);
    await shell.type(", 'th', '')\x05 LIMIT 1;\r", /\|nor +\|.*> $/s);
    await shell.type(`DESCRIBE 'sal${KEYS.tab}`, /es\.csv$/);
    await shell.type("';\r", /\|sold_on *\|date/);
  });

  test("Ctrl-C drops what is typed, cancels a query or a write, and keeps the shell", async () => {
    const folder = salesFolder();
    const shell = await open(folder);
    await shell.type("SELECT 'open\r", /> $/);
    await shell.type(`more${KEYS.ctrlC}`, PROMPT);
    for (const statement of [ENDLESS, `CREATE TABLE never AS ${ENDLESS}`]) {
      await shell.type(`${statement};\r`, /\[.*\] +\d+% .* rows/);
      await shell.type(KEYS.ctrlC, /Cancelled\.\n.*> $/s);
    }
    await shell.type("SHOW TABLES;\r", /0 rows in/);
    expect(existsSync(join(folder, "spark-warehouse/never"))).toBe(false);
  });

  test("prints a screenful, and no value's control characters", async () => {
    const shell = await open();
    await shell.type("SELECT * FROM range(50000000000);\r", /\|99 \|\n\+---\+\nThe first 100 rows/);
    const csv = await open(salesFolder(), "--format", "csv");
    await csv.type("SELECT char(27) || '[31m' AS red;\r", /red\n\\u001b\[31m\n/);
  });

  test("serves the web UI, unless a setting says not to", async () => {
    const shell = inTerminal(salesFolder(), "sql");
    const [url] = /http:\S+/.exec(await shell.type("", PROMPT)) ?? [];
    await shell.type("SELECT 'seen' AS from_the_shell;\r", /1 row in/);
    expect(await (await fetch(url!)).text()).toContain("from_the_shell");
    const quiet = inTerminal(salesFolder({ "spark-defaults.conf": "spark.ui.enabled false" }), "sql");
    expect(await quiet.type("", PROMPT)).not.toContain("web UI");
  });

  test("Ctrl-C ends -e with code 130", async () => {
    const shell = inTerminal(salesFolder(), "sql", "-e", ENDLESS);
    await shell.type("", /\d+% .* rows/);
    expect(await shell.leave(KEYS.ctrlC)).toBe(130);
  });
});

describe("firesteel shell", () => {
  const PROMPT = /\nts> $/;
  const open = async (folder = salesFolder()) => {
    const shell = inTerminal(folder, "shell");
    await shell.type("", PROMPT);
    return shell;
  };

  test("translates lambdas that use earlier entries and imported files", async () => {
    const shell = await open(
      salesFolder({ "tax.ts": "export interface Rate {}\nexport const taxed = (n: number) => n * 2;" }),
    );
    const enter = (text: string) => shell.type(`${text}\r`, PROMPT);
    await shell.type("class Sale extends caseClass({ region: z.string(), amount: z.int() }) {\r", /\.\.\. $/);
    await enter("get isLarge(): boolean { return this.amount > least; }\r}");
    await enter("let least = 6");
    expect(await enter('const sales = spark.read\r  .csv("sales.csv")\r  .as(Sale); sales')).toContain(
      "Dataset [region: string, amount: bigint]",
    );
    await enter('import { Rate, taxed } from "./tax.js"');
    await enter("const large = sales.filter((s) => s.isLarge).map((s) => ({ due: taxed(s.amount) }))");
    const plan = await enter("await large.explain()");
    expect(plan).toMatch(/GreaterThan\(amount,6\).*filter: translated.*map: translated/s);
    expect(await enter("await large.collect()")).toContain("[ { due: 20 }, { due: 14 } ]");
    expect(await enter("_.length")).toMatch(/\n2\n/);
    await enter("interface Place { region: string }");
    expect(await enter('spark.read.option("header", true).csv("sales.csv").as<Place>().first()')).toContain(
      "{ region: 'north' }",
    );

    await shell.type(`sales.filter((s) => s.reg${KEYS.tab}`, /ion$/);
    expect(await enter(' === "south").count()')).toMatch(/\n1\n/);
    expect(await shell.leave(KEYS.ctrlD)).toBe(0);
  });

  test("outlives errors and Ctrl-C, and recalls an entry of several lines", async () => {
    const shell = await open();
    const enter = (text: string) => shell.type(`${text}\r`, PROMPT);
    expect(await enter("const a = )")).toMatch(/FIRESTEEL_SYNTAX_ERROR.*\^/s);
    expect(await enter("const a = missing")).toContain("ReferenceError: missing is not defined");
    expect(await enter('sql("SELECT nothing")')).toContain("UNRESOLVED_COLUMN");
    await shell.type('void Promise.reject(new Error("stray"))\r', /Uncaught Error: stray/);
    await enter("const process = 1, a = 2");
    await enter("function next() {\rconst b = a\rreturn b + process\r}");
    await enter("const a = 20");
    expect(await enter("{ sum: next(), type: typeof globalThis.window }")).toContain("{ sum: 21, type: 'undefined' }");
    await shell.type(KEYS.up.repeat(3), /function next\(\) \{ const b = a; return b \+ process; \}$/);
    await shell.type(KEYS.ctrlC, PROMPT);

    await shell.type(`await sql("${ENDLESS}").show()\r`, /\d+% .* rows/);
    await shell.type(KEYS.ctrlC, /Cancelled\.\n.*ts> $/s);
    await shell.type('console.log("spin" + "ning"); for (;;);\r', /spinning/);
    await shell.type(KEYS.ctrlC, /Cancelled\.\n.*ts> $/s);
    expect(await enter("spark.range(1000000).count()")).toContain("1000000\n");
  });
});
