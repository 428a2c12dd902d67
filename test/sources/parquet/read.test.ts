import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as T from "../../../src/core/data-types.js";
import type { Datum } from "../../../src/core/datum.js";
import { FiresteelError } from "../../../src/core/errors.js";
import { withWasm } from "../../../src/sources/parquet/wasm.js";
import { scratchFolder } from "../../support/scratch.js";
import { editFooter, read, writeRows } from "./harness.js";

const fileOf = (type: T.DataType, values: Datum[]) =>
  writeRows(
    [T.field("x", type)],
    values.map((value) => [value]),
  );
const timestamp = (isUtc: boolean, unit: number) => ({ 10: { 8: { 1: isUtc, 2: { [unit]: {} } } } });
const INSTANT = Date.UTC(2014, 0, 1, 6) * 1000;

test.each<[string, T.DataType, Datum[], object, string, Datum[]]>([
  ["milliseconds", T.BIGINT, [INSTANT / 1000, -1], timestamp(true, 1), "timestamp", [INSTANT, -1000]],
  ["local microseconds", T.BIGINT, [INSTANT], timestamp(false, 2), "timestamp_ntz", [INSTANT]],
  [
    "nanoseconds",
    T.BIGINT,
    [BigInt(INSTANT) * 1000n + 999n, -1, null, 2n ** 63n - 1n],
    timestamp(true, 3),
    "timestamp",
    [INSTANT, -1, null, 9223372036854775n],
  ],
  ["UINT_8", T.INT, [255], { 6: 11 }, "smallint", [255]],
  ["UINT_16", T.INT, [65535], { 6: 12 }, "int", [65535]],
  ["UINT_32", T.INT, [-1, null], { 6: 13 }, "bigint", [2 ** 32 - 1, null]],
  ["UINT_64", T.BIGINT, [-1, 1], { 6: 14 }, "decimal(20,0)", [2n ** 64n - 1n, 1]],
  ["ENUM", T.BINARY, [Uint8Array.of(97)], { 6: 4 }, "string", ["a"]],
  [
    "invalid UTF-8",
    T.BINARY,
    [Uint8Array.of(97, 0xc3), Uint8Array.of(0xa9), null],
    { 6: 0 },
    "string",
    ["a\ufffd", "\ufffd", null],
  ],
])("reads %s", async (_, stored, values, annotation, type, expected) => {
  const result = await read(
    editFooter(await fileOf(stored, values), (footer) => Object.assign(footer[2][1], annotation)),
  );
  expect(T.typeName(result.schema[0].type)).toBe(type);
  expect(result.column(0)).toEqual(expected);
});

test("a type that Spark lacks is refused, with a way to read it", async () => {
  const path = editFooter(await fileOf(T.BIGINT, [7]), (footer) => (footer[2][1][6] = 8));
  await expect(read(path)).rejects.toThrow(/PARQUET_TYPE_ILLEGAL.*`x`.*TIME.*BIGINT/);
  expect((await read(path, { schema: [T.field("x", T.BIGINT)] })).column(0)).toEqual([7]);
});

test("early dates in Spark's legacy calendar are refused, and later ones read", async () => {
  const properties = [{ 1: Buffer.from("org.apache.spark.version"), 2: Buffer.from("2.4.8") }];
  const legacy = async (day: number) => editFooter(await fileOf(T.DATE, [day]), (footer) => (footer[5] = properties));
  await expect(read(await legacy(-200_000))).rejects.toThrow(/`x`.*legacy calendar/);
  expect((await read(await legacy(-100_000))).column(0)).toEqual([-100_000]);
});

const struct = (...fields: [string, T.DataType][]) => T.structType(fields.map(([name, type]) => T.field(name, type)));

test.each<[T.DataType, Datum, T.DataType, Datum]>([
  [T.TINYINT, -3, T.BIGINT, -3],
  [T.INT, 3, T.DOUBLE, 3],
  [T.FLOAT, 0.5, T.DOUBLE, 0.5],
  [T.INT, -3, T.decimalType(38, 28), -3n * 10n ** 28n],
  [T.decimalType(5, 2), 35, T.decimalType(7, 4), 3500],
  [T.DATE, 1, T.TIMESTAMP_NTZ, 86_400_000_000],
  [T.mapType(T.INT, T.FLOAT), [[1, 2]], T.mapType(T.BIGINT, T.DOUBLE), [[1, 2]]],
  [
    struct(["a", T.INT], ["b", T.STRING]),
    [1, "s"],
    struct(["B", T.STRING], ["c", T.INT], ["a", T.INT]),
    ["s", null, 1],
  ],
  [T.arrayType(struct(["a", T.INT])), [[1], null], T.arrayType(struct(["c", T.STRING])), [[null], null]],
])("widens %#", async (stored, value, wanted, expected) => {
  const result = await read(await fileOf(stored, [value, null]), { schema: [T.field("X", wanted)] });
  expect(result.column(0)).toEqual([expected, null]);
});

test.each([
  [T.BIGINT, T.INT],
  [T.BIGINT, T.DOUBLE],
  [T.DOUBLE, T.FLOAT],
  [T.INT, T.STRING],
  [T.INT, T.decimalType(10, 1)],
  [T.decimalType(5, 2), T.decimalType(9, 1)],
  [T.INT, T.arrayType(T.INT)],
])("does not read %j as %j", async (stored, wanted) => {
  const path = await fileOf(stored, [1]);
  await expect(read(path, { schema: [T.field("x", wanted)] })).rejects.toThrow(
    `\`x\` is ${T.typeSql(stored)} in ${path}`,
  );
});

test("a list's repeated group is its element if the group's one field is repeated too", async () => {
  const path = await fileOf(T.arrayType(T.INT), [[1, 2]]);
  const result = await read(
    editFooter(path, (footer) => (footer[2][3][3] = 2)),
    { columns: [] },
  );
  expect(T.typeName(result.schema[0].type)).toBe("array<struct<element:array<int>>>");
});

test("files bind by name, and merge on request", async () => {
  const [a, b, c] = [T.field("a", T.INT), T.field("b", T.STRING), T.field("c", T.DOUBLE)];
  const paths = [await writeRows([a, b], [[1, "s"]]), await writeRows([c, { ...a, name: "A" }], [[0.5, 2]])];
  expect((await read(paths)).rows()).toEqual([
    [1, "s"],
    [2, null],
  ]);
  const options = { mergeschema: "true" };
  expect((await read(paths, { options })).rows()).toEqual([
    [1, "s", null],
    [2, null, 0.5],
  ]);
  const clash = await writeRows([{ ...b, name: "a" }], [["s"]]);
  await expect(read([...paths, clash], { options })).rejects.toThrow(/CANNOT_MERGE_SCHEMAS.*`a` is STRING/);
  await expect(read([])).rejects.toThrow(/UNABLE_TO_INFER_SCHEMA/);
});

const SCHEMA = [T.field("n", T.BIGINT), T.field("s", T.STRING), T.field("xs", T.arrayType(T.decimalType(20, 2)))];
const ROWS = Array.from({ length: 40 }, (_, i) => [i, i % 5 === 0 ? null : `s${i % 3}`, [i, null]]);

test("only the wanted columns' bytes are read", async () => {
  const path = await writeRows(SCHEMA, ROWS);
  const [none, first, rest, all] = await Promise.all(
    [[], [0], [1, 2], [0, 1, 2]].map((columns) => read(path, { columns })),
  );
  expect(none).toMatchObject({ bytes: 0, batches: [{ length: 40, columns: [] }] });
  expect(Math.min(first.bytes, rest.bytes)).toBeGreaterThan(0);
  expect(first.bytes + rest.bytes).toBe(all.bytes);
});

test("a row group too large for one pass is read in several", async () => {
  const claimsGigabyte = (footer: any) => (footer[4][0][1][0][3][6] = 2n ** 30n);
  const result = await read(editFooter(await writeRows(SCHEMA, ROWS), claimsGigabyte));
  expect(result.batches.length).toBe(8);
  expect(result.rows()).toEqual(ROWS);
});

test("a rewritten file is not read through its old footer", async () => {
  const path = await fileOf(T.INT, [1]);
  await read(path);
  copyFileSync(await fileOf(T.STRING, ["new"]), path);
  expect((await read(path)).column(0)).toEqual(["new"]);
});

test.each([0, 3, 100, -1])("a file cut at %i is an error that names it", async (end) => {
  const path = await writeRows(SCHEMA, ROWS);
  writeFileSync(path, readFileSync(path).subarray(0, end));
  await expect(read(path)).rejects.toThrow(`CANNOT_READ_FILE_FOOTER] Cannot read the footer of ${path}`);
});

test("damage gives well-formed vectors or an error that names the file, and reading goes on", async () => {
  const intact = await writeRows(SCHEMA, ROWS, { compression: "none" });
  const original = readFileSync(intact);
  const folder = scratchFolder();
  const damages = fc.sample(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { seed: 1, numRuns: 250 });
  for (const [i, [position, byte]] of damages.entries()) {
    const path = join(folder, `${i}.parquet`);
    writeFileSync(path, Buffer.from(original).fill(byte, position, position + 1));
    await read(path).catch((error) => {
      expect(error, error.message).toBeInstanceOf(FiresteelError);
      expect(error.message).toContain(path);
    });
  }
  expect((await read(intact)).rows()).toEqual(ROWS);
});

test("a trap in the decoder is followed by a fresh instance", () => {
  const trapped = withWasm((wasm) => wasm);
  const trap = () => withWasm((wasm) => wasm.writeParquet(wasm.Table.fromIPCStream(new Uint8Array(9).fill(255))));
  expect(trap).toThrow();
  expect(withWasm((wasm) => wasm.wasmMemory())).not.toBe(trapped.wasmMemory());
});
