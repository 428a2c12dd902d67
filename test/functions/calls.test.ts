import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  aggregate,
  array,
  array_sort,
  arrays_zip,
  col,
  concat_ws,
  count,
  countDistinct,
  desc,
  element_at,
  expr,
  filter,
  from_json,
  input_file_name,
  listagg_distinct,
  lit,
  locate,
  log,
  lpad,
  map,
  map_filter,
  rand,
  regexp_replace,
  round,
  sum,
  timestamp_add,
  transform,
  trim,
  upper,
  uuid,
  when,
  window,
} from "firesteel/functions";
import { expect, test } from "vitest";
import { evaluateConstant } from "../../src/compile/constant.js";
import { INT } from "../../src/core/data-types.js";
import { resolveSettings } from "../../src/core/settings.js";
import { library, resolveCall } from "../../src/functions/registry.js";
import { lambda, literal, newAttribute } from "../../src/plan/build-expression.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession, tuples } from "../support/sessions.js";
import { answerOf, sessionFor } from "./answers.js";

const spark = sessionFor(true);
const settings = resolveSettings();
const call = (name, ...args) => resolveCall(name, args, settings);
const int = (value) => literal(value, INT);
const towns = () => spark.sql("SELECT * FROM VALUES ('-ely-', 1.25), ('-ely-', 2.5), ('rye', NULL) AS t(town, km)");

test("typed functions take a string as a column's name, except where Scala takes text", async () => {
  const columns = [
    upper("town"),
    upper(lit("town")),
    trim("town", "-"),
    round("km", 1).cast("string"),
    element_at(array("town"), 1),
  ];
  expect(
    await tuples(
      towns()
        .select(...columns)
        .limit(1),
    ),
  ).toEqual([["-ELY-", "TOWN", "ely", "1.3", "-ely-"]]);
});

test("typed aggregates have Spark's column names", async () => {
  const far = sum(when(col("km").gt(2), 1).otherwise(expr("0"))).as("far");
  const totals = towns().groupBy("town").agg(count("*"), countDistinct("km"), far).orderBy(desc("town"));
  expect(await totals.columns()).toEqual(["town", "count(1)", "count(DISTINCT km)", "far"]);
  expect(await tuples(totals)).toEqual([
    ["rye", 1n, 0n, 0n],
    ["-ely-", 2n, 2n, 1n],
  ]);
});

test.each([
  ["uper('a')", "UNRESOLVED_ROUTINE"],
  ["get_array_item(array(1), 0)", "UNRESOLVED_ROUTINE"],
  ["__proto__(1)", "UNRESOLVED_ROUTINE"],
  ["java_method('a', 'b')", "FIRESTEEL_NOT_IMPLEMENTED"],
  ["upper()", "WRONG_NUM_ARGS"],
  ["upper(DISTINCT 'a')", "INVALID_SQL_SYNTAX"],
  ["round(1.5, x) FROM VALUES (1) AS t(x)", "DATATYPE_MISMATCH"],
  ["min(map(1, 2))", "DATATYPE_MISMATCH"],
])("%s is refused with %s", async (sql, code) => {
  expect(await answerOf(spark, sql)).toBe(code);
});

test("a misspelt function gets near matches", () => {
  expect(() => call("substrng")).toThrow(/Did you mean one of these\? \[`substring`/);
});

test("string tests and length give the same on a column's bytes as on a constant", async () => {
  const words = ["", "é", "aé😀b", "😀", "ab"];
  const rows = words.flatMap((a) => words.map((b) => [a, b]));
  const values = rows.map(([a, b]) => `('${a}', '${b}')`).join();
  const tests = "startswith(a, b), endswith(a, b), contains(a, b), a LIKE '%é%', length(a)";
  expect(await tuples(spark.sql(`SELECT ${tests} FROM VALUES ${values} AS t(a, b)`))).toEqual(
    rows.map(([a, b]) => [a.startsWith(b), a.endsWith(b), a.includes(b), a.includes("é"), [...a].length]),
  );
});

test("an argument that would fail is skipped once an earlier one is NULL", async () => {
  expect(await tuples(spark.sql("SELECT a + 1 / b FROM VALUES (NULL, 0), (1, 2) AS t(a, b)"))).toEqual([[null], [1.5]]);
});

test("a lambda is bound to the types that its function gives it", () => {
  const adding = (arity) => ({
    kind: "UnboundLambda",
    arity,
    bind: (fields) => {
      const parameters = fields.map(newAttribute);
      return lambda(parameters, call("+", ...parameters));
    },
  });
  const numbers = call("array", int(10), int(null), int(30));
  expect(evaluateConstant(call("transform", numbers, adding(2)), library, settings)).toEqual([10, null, 32]);
  expect(() => call("transform", numbers, adding(3))).toThrow("NUM_ARGS_MISMATCH");
  expect(() => call("size", adding(1))).toThrow("NON_HIGHER_ORDER_FUNCTION");
});

test("from_json takes its options as a Map", async () => {
  const bodies = spark.sql(`SELECT '{id: 7}' AS body`);
  const parsed = from_json("body", "id INT", new Map([["allowUnquotedFieldNames", "true"]]));
  expect(await tuples(bodies.select(parsed.getField("id")))).toEqual([[7]]);
});

test("a DataFrame groups by a sliding window, and withColumn adds one", async () => {
  const visits = spark.range(3).select(timestamp_add("MINUTE", "id", lit(new Date(0))).as("time"));
  const counts = visits
    .groupBy(window("time", "2 minutes", "1 minute"))
    .count()
    .orderBy("window.start");
  expect(await tuples(counts.select("count"))).toEqual([[1n], [2n], [2n], [1n]]);
  expect(await visits.withColumn("hour", window("time", "1 hour")).columns()).toEqual(["time", "hour"]);
});

test("higher-order functions take functions of columns, whose variables hide no column", async () => {
  const frame = spark.sql("SELECT array(1, 2, 3) AS xs, 10 AS x");
  const selected = frame.select(
    transform("xs", (x, i) => x.multiply(i).plus(col("x"))),
    transform("xs", (x) => filter("xs", (y) => y.lt(x))),
    aggregate(
      "xs",
      0,
      (total, x) => total.plus(x),
      (total) => total.multiply(2),
    ),
    array_sort("xs", (left, right) => right.minus(left)),
    map_filter(map(1, 5, 2, 6), (key) => key.gt(1)),
    arrays_zip(col("xs").as("n")).getField("n"),
  );
  expect(await tuples(selected)).toEqual([
    [[10, 12, 16], [[], [1], [1, 2]], 12, [3, 2, 1], new Map([[2, 6]]), [1, 2, 3]],
  ]);
  expect(() => transform("xs", col("x") as never)).toThrow("must be a function");
});

test("listagg_distinct joins each value once", async () => {
  expect(await tuples(spark.range(5).select(listagg_distinct(expr("id % 2"), "-")))).toEqual([["0-1"]]);
});

test("a key that comes twice keeps its last value if the setting says so", async () => {
  const lenient = newSession({ "spark.sql.mapKeyDedupPolicy": "LAST_WIN" });
  expect(await tuples(lenient.sql("SELECT map_values(map(1, 'a', 2, 'b', 1, 'c'))"))).toEqual([[["c", "b"]]]);
});
test("typed string and number functions take their arguments in Scala's order", async () => {
  const columns = [
    log(2, 8),
    lpad("town", 6, "*"),
    locate("y", "town"),
    concat_ws("/", "town", "km"),
    regexp_replace("town", "^-|-$", ""),
  ];
  expect(
    await tuples(
      towns()
        .limit(1)
        .select(...columns),
    ),
  ).toEqual([[3, "*-ely-", 4, "-ely-/1.25", "ely"]]);
});

test("random values without a seed differ by call, and stay the same from one action to the next", async () => {
  const frame = spark.range(3).select(rand(), rand(), uuid());
  const rows = await tuples(frame);
  expect(new Set(rows.flat()).size).toBe(9);
  expect(rows[0][2]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect(await tuples(frame)).toEqual(rows);
});

test("input_file_name gives each row's file", async () => {
  const folder = scratchFolder();
  for (const name of ["a", "b c"]) writeFileSync(join(folder, `${name}.json`), JSON.stringify({ name }));
  const files = spark.read.json(folder).groupBy(input_file_name(), "name").count().orderBy("name");
  expect(await tuples(files)).toEqual(
    ["a", "b c"].map((name) => [pathToFileURL(join(folder, `${name}.json`)).href, name, 1n]),
  );
});

test.each(["repeat('ab', 2000000000)", "lpad('a', 2000000000)", "format_string('%2000000000s', 'a')"])(
  "%s is refused before it is built",
  async (sql) => expect(await answerOf(spark, sql)).toBe("FIRESTEEL_INVALID_ARGUMENT"),
);
