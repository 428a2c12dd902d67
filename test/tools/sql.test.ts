import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { completeSql } from "../../src/tools/shell/sql-completion.js";
import { onOneLine, StatementSplitter } from "../../src/tools/shell/sql-statements.js";
import { CLI, writeFiles } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession, tuples } from "../support/sessions.js";

function sql(args: string[], input = "", files = {}) {
  const cwd = scratchFolder();
  writeFiles(cwd, files);
  const { stdout, stderr, status } = spawnSync(process.execPath, [CLI, "sql", ...args], {
    cwd,
    input,
    encoding: "utf8",
  });
  return { stdout, stderr, status };
}

const VALUES = `SELECT ' a,"b"\\\\' AS s, '' AS e, NULL AS n, 9007199254740993 AS big, array(1, 2) AS xs,
  TIMESTAMP '2024-01-02 03:04:05.000006' AS at`;

describe("the command", () => {
  test("-e reads a CSV file by its name", () => {
    const result = sql(["-e", "-- next\nSELECT n + 1 AS m FROM 'a.csv' LIMIT 5"], "", { "a.csv": "n\n1\n" });
    expect(result).toEqual({ stdout: "+---+\n|m  |\n+---+\n|2  |\n+---+\n", stderr: "", status: 0 });
  });

  test("CSV and JSON lose nothing", () => {
    const utc = ["--conf", "spark.sql.session.timeZone=UTC"];
    expect(sql(["--format", "csv", ...utc], VALUES).stdout).toBe(
      's,e,n,big,xs,at\n" a,""b""\\","",,9007199254740993,"[1, 2]",2024-01-02T03:04:05.000006Z\n',
    );
    expect(sql(["--format=json", ...utc], VALUES).stdout).toBe(
      '{"s":" a,\\"b\\"\\\\","e":"","n":null,"big":9007199254740993,"xs":[1,2],"at":"2024-01-02T03:04:05.000006Z"}\n',
    );
  });

  test("-f stops at the first error, and names its line", () => {
    const script = "\ufeffSELECT id FROM range(9);\r\n\r\n-- now\r\nSELECT x;\r\nSELECT 3;";
    expect(sql(["-f", "s.sql", "--format", "csv", "--max-rows", "2"], "", { "s.sql": script })).toEqual({
      stdout: "id\n0\n1\n",
      stderr: expect.stringMatching(/only the first 2 rows.*UNRESOLVED_COLUMN.*at line 4 of s\.sql\n$/s),
      status: 1,
    });
  });

  test("a closed pipe ends it quietly", async () => {
    const child = spawn(process.execPath, [CLI, "sql", "-e", "SELECT * FROM range(50000000000)"]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
  });
});

test("statements end at semicolons outside strings, names and comments", () => {
  const splitter = new StatementSplitter();
  const lines = ["a ';", "\\';' `;`; /* ; /* ; */", "; */ b -- ;", ";;", "-- only this;", "c"];
  expect([...lines.flatMap((line) => splitter.push(line)), ...splitter.flush()]).toEqual([
    { text: "a ';\n\\';' `;`", line: 1 },
    { text: "b -- ;", line: 3 },
    { text: "c", line: 6 },
  ]);
  expect(splitter.isOpen).toBe(false);
});

test("a statement on one line means the same, or there is none", () => {
  expect(onOneLine("SELECT  'a\nb' -- c\nFROM t")).toBe("SELECT  'a\\nb' FROM t");
  expect(onOneLine("SELECT r'a\nb'")).toBeUndefined();
});

test.each([
  ["SELECT * FROM or|", ["orders"]],
  ["SELECT * FROM default.|", []],
  ["USE d|", ["default"]],
  ["SELECT p.| FROM orders o JOIN people AS p", ["`full name`", "age"]],
  ["SELECT `f| FROM orders, people", ["`full name`"]],
  ["SELECT AM|", ["AMount"]],
  ["SELECT regexp_extract|", ["regexp_extract", "regexp_extract_all"]],
  ["SELE|", ["SELECT"]],
])("completing %s", async (typed, names) => {
  const spark = newSession({ "spark.sql.warehouse.dir": scratchFolder() });
  spark.sql("SELECT 1 AS amount").createOrReplaceTempView("orders");
  spark.sql("SELECT 'a' AS `full name`, 1 AS age").createOrReplaceTempView("people");
  expect((await completeSql(spark, ...typed.split("|")))[0]).toEqual(names);
});

test.each([
  ["a.csv", "x,y\n1,b\n", "x int,y string", 1],
  ["a.csv", "1,b\n2,c\n", "_c0 int,_c1 string", 2],
  ["a.csv", "2024-01-02T03:04:05Z,true\n2024-01-02T03:04:06Z,false\n", "_c0 timestamp,_c1 boolean", 2],
  ["a.csv", "name,2020,total\na,1,2\n", "name string,2020 int,total int", 1],
  ["a.csv", "x,y\n", "x string,y string", 0],
  ["a.TSV", "x\ty\na\tb\n", "x string,y string", 1],
  ["part-00000.csv", "a,b\nc,d\n", "_c0 string,_c1 string", 2],
  ["a.jsonl", '{"x":1}\n', "x bigint", 1],
])("FROM '%s' with %j", async (name, content, columns, rows) => {
  const folder = scratchFolder();
  writeFiles(folder, { [name]: content });
  const frame = newSession().sql(`SELECT t.* FROM r'${folder}/${name}' t`);
  expect((await frame.dtypes()).map((pair) => pair.join(" ")).join()).toBe(columns);
  expect(await tuples(frame)).toHaveLength(rows);
});
