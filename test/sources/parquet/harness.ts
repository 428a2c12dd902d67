import { isUtf8 } from "node:buffer";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { vectorOf } from "../../../src/columnar/builders.js";
import { readDatums } from "../../../src/columnar/read.js";
import type { Batch, Vector } from "../../../src/columnar/vector.js";
import type { Field } from "../../../src/core/data-types.js";
import type { Datum } from "../../../src/core/datum.js";
import { resolveSettings } from "../../../src/core/settings.js";
import type { Options, Scan, SourceFilter, Split } from "../../../src/sources/format.js";
import { encodeFooter, footerLength, TRAILER_SIZE } from "../../../src/sources/parquet/metadata.js";
import { parquetFormat } from "../../../src/sources/parquet/parquet-format.js";
import { ThriftReader } from "../../../src/sources/parquet/thrift.js";
import { scratchFolder } from "../../support/scratch.js";

export const settings = resolveSettings();

export function batchOf(schema: readonly Field[], rows: readonly (readonly Datum[])[]): Batch {
  const columns = schema.map(({ type }, i) =>
    vectorOf(
      type,
      rows.map((row) => row[i]),
    ),
  );
  return { length: rows.length, columns };
}

export async function writeBatches(schema: readonly Field[], batches: readonly Batch[], options: Options = {}) {
  const request = { schema, options, settings };
  const path = join(scratchFolder(), `part${parquetFormat.planWrite(request).extension}`);
  const writer = await parquetFormat.createWriter(path, request);
  for (const batch of batches) await writer.write(batch);
  await writer.close();
  return path;
}

export const writeRows = (schema: readonly Field[], rows: readonly (readonly Datum[])[], options?: Options) =>
  writeBatches(schema, [batchOf(schema, rows)], options);

/** Changes a file's footer, to make what other writers make. Fields go by their ids in the specification. */
export function editFooter(path: string, edit: (metadata: any) => void) {
  const bytes = readFileSync(path);
  const start = bytes.length - TRAILER_SIZE - footerLength(bytes);
  const metadata = new ThriftReader(bytes, start).readStruct();
  edit(metadata);
  const edited = join(scratchFolder(), "edited.parquet");
  writeFileSync(edited, Buffer.concat([bytes.subarray(0, start), encodeFooter(metadata)]));
  return edited;
}

interface Reading {
  schema?: readonly Field[];
  columns?: readonly number[];
  filters?: readonly SourceFilter[];
  options?: Options;
}

/** Reads as the executor does, and holds every vector to its contract. */
export async function read(paths: string | string[], reading: Reading = {}) {
  const files = [paths].flat().map((path) => ({ path, size: statSync(path).size }));
  const fileSet = { files, options: reading.options ?? {}, settings };
  const schema = reading.schema ?? (await parquetFormat.inferSchema(fileSet, undefined as never));
  const columns = reading.columns ?? schema.map((_, i) => i);
  const scan: Scan = { ...fileSet, schema, schemaOrigin: "given", columns, filters: reading.filters ?? [] };
  let bytes = 0;
  const monitor = { countBytes: (count: number) => (bytes += count), warn: () => {} };
  const plan = await parquetFormat.planScan(scan, monitor);
  const batches: Batch[] = [];
  for (const { detail } of plan.splits as Split<any>[]) {
    for await (const batch of parquetFormat.read({ ...scan, files: [] }, structuredClone(detail), monitor)) {
      for (const column of batch.columns) checkVector(column, batch.length);
      batches.push(batch);
    }
  }
  const column = (i: number) => batches.flatMap((batch) => readDatums(batch.columns[i]));
  const rows = () => {
    const values = columns.map((_, i) => column(i));
    return Array.from({ length: plan.rows }, (_, row) => values.map((datums) => datums[row]));
  };
  return { schema, plan, batches, bytes, column, rows };
}

function checkVector(vector: Vector, length: number) {
  const check = (holds: boolean, what: string) => {
    if (!holds) throw new Error(`A ${vector.layout} vector breaks its contract: ${what}`);
  };
  check(vector.length === length, "length");
  check(vector.nulls === null || (vector.nulls.length === length && vector.nulls.includes(1)), "nulls");
  for (const array of Object.values(vector).filter((value) => ArrayBuffer.isView(value))) {
    check(array.buffer.byteLength <= 2 * array.byteLength + 128, "owns its memory");
  }
  if (vector.layout === "dictionary") {
    checkVector(vector.dictionary, vector.dictionary.length);
    check(
      vector.codes.every((code) => code >= 0 && code < vector.dictionary.length),
      "codes",
    );
  } else if (vector.layout === "bytes") {
    check(vector.offsets[length] <= vector.bytes.length && (!vector.isText || isUtf8(vector.bytes)), "bytes");
  } else if (vector.layout === "number" && vector.large !== null) {
    check(
      vector.values.every((value, i) => !(Number.isNaN(value) && vector.nulls?.[i])),
      "NaN under NULL",
    );
  } else if (vector.layout === "list") {
    checkVector(vector.items, vector.offsets[length]);
  } else if (vector.layout === "struct") {
    for (const child of vector.children) checkVector(child, length);
  }
}
