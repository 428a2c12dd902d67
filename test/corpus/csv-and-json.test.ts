import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { field, STRING } from "../../src/core/data-types.js";
import { day, instant, readFiles, readText } from "../sources/text/text-formats.js";
import { hasSharedData, sharedPath } from "./shared-data.js";

const namesIn = (folder: string) => (hasSharedData ? readdirSync(sharedPath("data", folder)) : []);
const HEADER = { header: "true" };
const INFER = { header: "true", inferSchema: "true" };

describe.skipIf(!hasSharedData)("CSV and JSON test files", () => {
  test.each(namesIn("csv/csv-spectrum/csvs"))("csv-spectrum %s", async (name) => {
    const { schema, rows } = await readFiles("csv", [sharedPath("data/csv/csv-spectrum/csvs", name)], {
      options: HEADER,
    });
    const expected = readFileSync(sharedPath("data/csv/csv-spectrum/json", name.replace(/csv$/, "json")), "utf8");
    expect(rows.map((row) => Object.fromEntries(schema.map((f, i) => [f.name, row[i]])))).toEqual(JSON.parse(expected));
  });

  test.each(namesIn("json"))("JSONTestSuite %s", async (name) => {
    const text = readFileSync(sharedPath("data/json", name), "utf8");
    const reading = { schema: [field("x", STRING)], options: { mode: "FAILFAST" } };
    const [[read]] = (await readText("json", `{"x":${text}}`, reading)).rows;
    const value = JSON.parse(text);
    expect(typeof value === "string" ? read : JSON.parse(read as string)).toEqual(value);
    const lone = Array.isArray(value) && value.length === 1 && typeof value[0] === "string";
    if (lone) expect((await readText("json", `{"x":${text}}`)).rows).toEqual([[value]]);
  });

  const FORD = ["1997", "Ford", "E350", "Go get one now they are going fast", null];

  // The file, its options, its number of rows, and its second row.
  test.each<[string, Record<string, string>, number, unknown[] | undefined]>([
    ["bool.csv", INFER, 3, [false]],
    ["cars.csv", HEADER, 3, FORD],
    ["cars.csv", { ...HEADER, mode: "DROPMALFORMED" }, 2, FORD],
    ["cars-crlf.csv", HEADER, 3, FORD],
    ["cars-alternative.csv", { ...HEADER, quote: "'" }, 3, FORD],
    ["cars-blank-column-name.csv", HEADER, 2, ["2013", "Tesla", "S", "c", "something"]],
    ["cars-empty-value.csv", HEADER, 3, FORD],
    ["cars-malformed.csv", { ...HEADER, comment: "~", mode: "DROPMALFORMED" }, 0, undefined],
    ["cars-multichar-delim.csv", { ...HEADER, sep: ", ", quote: "'" }, 3, FORD],
    ["cars-multichar-delim-crazy.csv", { ...HEADER, sep: "_/-\\\\_", quote: "'" }, 3, FORD],
    ["cars-null.csv", { ...HEADER, nullValue: "null" }, 3, FORD],
    ["cars-unbalanced-quotes.csv", { ...HEADER, quote: "" }, 3, FORD.with(3, `${FORD[3]}"`)],
    ["cars.tsv", INFER, 3, [1997, "Ford", "E350", 35000, FORD[3], null]],
    [
      "cars_iso-8859-1.csv",
      { ...HEADER, sep: "þ", charset: "iso-8859-1" },
      3,
      FORD.with(3, "Go get one now they are þoing fast"),
    ],
    ["char.csv", HEADER, 3, ["blue", "Mike"]],
    ["comments.csv", { comment: "~", inferSchema: "true" }, 3, [6, 7, 8, 9, 0, instant("2015-08-21T23:58:01Z")]],
    ["comments-whitespaces.csv", { ...HEADER, comment: "#" }, 1, undefined],
    ["date-infer-schema.csv", INFER, 3, [day("1941-01-02"), instant("2000-09-14T08:01Z"), -17234353562000000n]],
    ["dates.csv", { ...INFER, timestampFormat: "dd/MM/yyyy HH:mm" }, 3, [instant("2014-10-28T01:30Z")]],
    ["decimal.csv", { ...INFER, comment: "~" }, 3, [1, 2n ** 63n - 1n, 1]],
    ["disable_comments.csv", {}, 2, ["4", "5", "6"]],
    ["empty.csv", HEADER, 0, undefined],
    ["more-columns.csv", {}, 1, undefined],
    ["numbers.csv", { ...INFER, nullValue: "--", nanValue: "NAN" }, 8, [null, 34232323, "98.343", 184721.23987223]],
    ["simple_sparse.csv", INFER, 4, [null, 1, null, null]],
    ["timestamps.csv", { ...INFER, timestampFormat: "dd/MM/yyyy HH:mm[XXX]" }, 5, [instant("1885-01-01T18:30Z")]],
    ["unescaped-quotes.csv", {}, 2, ["ab", 'cc"c', 'ddd"']],
    ["value-malformed.csv", { inferSchema: "true" }, 2, [1, "1983-08-04"]],
    ["utf16LE.json", {}, 1, undefined],
    ["utf16WithBOM.json", {}, 2, ["Doug", "Rood"]],
    ["utf32BEWithBOM.json", { mode: "FAILFAST" }, 1, undefined],
    [
      "with-array-fields.json",
      {},
      3,
      [
        2,
        [
          [212, 112],
          [222, 122],
        ],
        [21, 22, 23, 24],
      ],
    ],
    [
      "with-map-fields.json",
      {},
      5,
      [
        2,
        [
          [212, 112],
          [222, 122],
        ],
      ],
    ],
  ])("Spark's %s with %j", async (name, options, count, second) => {
    const { rows } = await readFiles(name.endsWith("json") ? "json" : "csv", [sharedPath("data/csv/spark", name)], {
      options,
    });
    expect([rows.length, rows[1]]).toEqual([count, second]);
  });
});
