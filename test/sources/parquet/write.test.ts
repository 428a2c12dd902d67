import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { vectorOf } from "../../../src/columnar/builders.js";
import { splitBatch } from "../../../src/columnar/slice.js";
import {
  type BytesVector,
  type DictionaryVector,
  dictionaryVector,
  numberVector,
} from "../../../src/columnar/vector.js";
import * as T from "../../../src/core/data-types.js";
import { parquetFormat } from "../../../src/sources/parquet/parquet-format.js";
import { scratchFolder } from "../../support/scratch.js";
import { anySchema, datumOf } from "./arbitraries.js";
import { batchOf, read, settings, writeBatches, writeRows } from "./harness.js";

test("random tables round-trip, written in slices", async () => {
  const table = anySchema.chain((schema) =>
    fc.tuple(fc.constant(schema), fc.array(fc.tuple(...schema.map(({ type }) => datumOf(type))), { maxLength: 20 })),
  );
  const roundTrips = fc.asyncProperty(table, fc.integer({ min: 1, max: 20 }), async ([schema, rows], size) => {
    const result = await read(await writeBatches(schema, splitBatch(batchOf(schema, rows), size)));
    expect(result.schema).toEqual(schema);
    expect(result.rows()).toEqual(rows);
  });
  await fc.assert(roundTrips, { seed: 1, numRuns: 150 });
});

test.each([
  [undefined, ".snappy.parquet"],
  ["none", ".parquet"],
  ["GZIP", ".gz.parquet"],
  ["zstd", ".zstd.parquet"],
  ["brotli", ".br.parquet"],
  ["lz4", ".lz4raw.parquet"],
  ["lz4_raw", ".lz4raw.parquet"],
])("compression %s", async (compression, extension) => {
  const path = await writeRows([T.field("s", T.STRING)], [["a"], [null]], compression ? { compression } : {});
  expect(path.endsWith(`part${extension}`)).toBe(true);
  expect((await read(path)).column(0)).toEqual(["a", null]);
});

test("a long table becomes row groups, whose batches share a dictionary", async () => {
  const length = 600_000;
  const ids = new Int32Array(length).map((_, i) => i);
  const nulls = new Uint8Array(length).fill(1, 0, 140_000);
  const names = dictionaryVector(
    ids.map((i) => i % 3),
    vectorOf(T.STRING, ["x", "yy", "é"]) as BytesVector,
    nulls,
  );
  const schema = [T.field("id", T.BIGINT), T.field("name", T.STRING)];
  const path = await writeBatches(schema, splitBatch({ length, columns: [numberVector(ids), names] }, 100_000));

  const { plan, batches, column } = await read(path);
  expect(plan.rowGroups).toEqual({ total: 2, read: 2 });
  expect(batches.map((batch) => batch.length)).toEqual([131_072, 131_072, 131_072, 131_072, 75_712]);
  expect(batches[0].columns[0]).toMatchObject({ nulls: null, large: null, values: expect.any(Int32Array) });
  const dictionaries = batches.slice(1, 4).map((batch) => (batch.columns[1] as DictionaryVector).dictionary);
  expect([...new Set(dictionaries)].map((dictionary) => dictionary.length)).toEqual([3]);
  expect(column(0).every((id, i) => id === i)).toBe(true);
  expect(column(1).every((name, i) => name === (i < 140_000 ? null : ["x", "yy", "é"][i % 3]))).toBe(true);
});

test("large values end a row group early", async () => {
  const text = vectorOf(T.STRING, ["x".repeat(2 ** 20)]) as BytesVector;
  const batch = { length: 50, columns: [dictionaryVector(new Int32Array(50), text)] };
  const { plan } = await read(await writeBatches([T.field("s", T.STRING)], [batch, batch]), { columns: [] });
  expect(plan).toMatchObject({ rows: 100, rowGroups: { total: 4 } });
});

test.each([
  [[T.field("a", T.arrayType(T.VOID))], {}, /UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE.*`a`/],
  [[T.field("a", T.CALENDAR_INTERVAL)], {}, /UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE/],
  [[], {}, /EMPTY_SCHEMA/],
  [[T.field("a", T.structType([]))], {}, /EMPTY_SCHEMA/],
  [[T.field("a", T.INT), T.field("A", T.INT)], {}, /COLUMN_ALREADY_EXISTS/],
  [[T.field("a", T.INT)], { compression: "lzo" }, /CODEC_NOT_AVAILABLE.*snappy/],
])("refuses what cannot be written: %#", (schema, options, message) => {
  expect(() => parquetFormat.planWrite({ schema, options, settings })).toThrow(message);
});

test("abort leaves no file", async () => {
  const path = join(scratchFolder(), "part.parquet");
  const writer = await parquetFormat.createWriter(path, { schema: [T.field("a", T.INT)], options: {}, settings });
  await writer.abort();
  expect(existsSync(path)).toBe(false);
});
