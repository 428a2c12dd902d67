import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { typeName } from "../../src/core/data-types.js";
import { compareDatums, type Datum } from "../../src/core/datum.js";
import * as pageBody from "../../src/sources/parquet/page-body.js";
import { read } from "../sources/parquet/harness.js";
import { scratchFolder } from "../support/scratch.js";
import { hasSharedData, sharedPath } from "./shared-data.js";

const pathOf = (name: string) => sharedPath("data/parquet", name);
const namesEnding = (ending: string) =>
  hasSharedData ? readdirSync(pathOf("")).filter((name) => name.endsWith(ending)) : [];

/** A file, a column's position, its type and its first values. */
// biome-ignore format: one case a line
const VALUES: [string, number, string, Datum[]][] = [
  ["alltypes_plain.snappy", 6, "float", [0, Math.fround(1.1)]],
  ["alltypes_plain.snappy", 10, "timestamp", [1238544000000000, 1238544060000000]],
  ["byte_array_decimal", 0, "decimal(4,2)", [100, 200]],
  ["fixed_length_decimal", 0, "decimal(25,2)", [100, 200]],
  ["int32_decimal", 0, "decimal(4,2)", [100, 200]],
  ["datapage_v2.snappy", 4, "array<int>", [[1, 2, 3], null, null, [1, 2, 3], [1, 2]]],
  ["float16_nonzeros_and_nans", 0, "float", [null, 1, -2, Number.NaN, 0, -1, -0, 2]],
  ["hadoop_lz4_compressed", 2, "double", [42, 7.7, 42.125, 7.7]],
  ["int96_from_spark", 0, "timestamp", [1704141296123456, 1704070800000000, 253402225200000000n, 1735599600000000, null, 9089380393200000000n]],
  ["list_columns", 1, "array<string>", [["abc", "efg", "hij"], null, ["efg", null, "hij", "xyz"]]],
  ["map_no_value", 0, "map<int,int>", [[[1, null], [2, null], [3, null]]]],
  ["map_no_value", 1, "array<int>", [[1, 2, 3]]],
  ["nested_lists.snappy", 0, "array<array<array<string>>>", [[[["a", "b"], ["c"]], [null, ["d"]]]]],
  ["old_list_structure", 0, "array<array<int>>", [[[1, 2], [3, 4]]]],
  ["repeated_no_annotation", 1, "struct<phone:array<struct<number:bigint,kind:string>>>", [null, null, [[]], [[[5555555555, null]]]]],
  ["unknown-logical-type", 1, "binary", [new TextEncoder().encode("unknown string 1")]],
];

describe.skipIf(!hasSharedData)("apache/parquet-testing", () => {
  test.each(namesEnding(".parquet"))("%s has its rows, and keeps its extremes under filters", async (name) => {
    const expected = JSON.parse(readFileSync(pathOf("row-counts.json"), "utf8"))[name];
    const { schema, batches, column } = await read(pathOf(name));
    expect(batches.reduce((rows, batch) => rows + batch.length, 0)).toBe(expected);

    for (const [i, { name: columnName, type }] of schema.entries()) {
      const sorted = column(i)
        .filter((value) => value !== null)
        .sort(compareDatums);
      for (const value of sorted.length === 0 ? [] : [sorted[0], sorted[sorted.length - 1]]) {
        const filter = {
          kind: "Compare",
          column: columnName,
          type,
          operator: "=",
          values: [value],
          reportsNulls: false,
        } as const;
        const count = (values: Datum[]) => values.filter((other) => compareDatums(other, value) === 0).length;
        expect(count((await read(pathOf(name), { columns: [i], filters: [filter] })).column(0))).toBe(count(sorted));
      }
    }
  });

  test.each(namesEnding(".parquet"))("%s gives our kernels the values that it gives parquet-wasm", async (name) => {
    const ours = await read(pathOf(name));
    const known = vi.spyOn(pageBody, "hasExpander").mockReturnValue(false);
    const theirs = await read(pathOf(name)).finally(() => known.mockRestore());
    expect(isDeepStrictEqual(ours.rows(), theirs.rows())).toBe(true);
  });

  test.each(namesEnding("_expect.csv"))("%s", async (name) => {
    const lines = readFileSync(pathOf(name), "utf8").trimEnd().split(/\r?\n/).slice(1);
    const expected = lines.map((line) =>
      [...`${line},`.matchAll(/(?:"([^"]*)"|([^,]*)),/g)].map((m) => m[1] ?? (m[2] || null)),
    );
    const rows = (await read(pathOf(name.replace("_expect.csv", ".parquet")))).rows();
    expect(rows.map((row) => row.map((value) => (value === null ? null : String(value))))).toEqual(expected);
  });

  test.each(VALUES)("%s, column %i, is %s", async (name, position, type, values) => {
    const { schema, column } = await read(pathOf(`${name}.parquet`));
    expect(typeName(schema[position].type)).toBe(type);
    expect(column(position).slice(0, values.length)).toEqual(values);
  });

  test("a changed page fails its checksum", async () => {
    const path = join(scratchFolder(), "changed.parquet");
    writeFileSync(path, readFileSync(pathOf("datapage_v1-uncompressed-checksum.parquet")).fill(0x55, 1000, 1004));
    await expect(read(path)).rejects.toThrow(/`a`.*checksum/);
  });
});
