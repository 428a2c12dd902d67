import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { vectorOf } from "../../../src/columnar/builders.js";
import { readDatums } from "../../../src/columnar/read.js";
import { type DataType, type Field, typeName } from "../../../src/core/data-types.js";
import type { Datum } from "../../../src/core/datum.js";
import { resolveSettings } from "../../../src/core/settings.js";
import { arrowFormat } from "../../../src/sources/arrow/arrow-format.js";
import { createAvroFormat } from "../../../src/sources/avro/avro-format.js";
import { createCsvFormat } from "../../../src/sources/csv/csv-format.js";
import type { FileFormat, Scan, SourceFilter } from "../../../src/sources/format.js";
import { createJsonFormat } from "../../../src/sources/json/json-format.js";
import { SPLIT_BYTES } from "../../../src/sources/lines/splits.js";
import { orcFormat } from "../../../src/sources/orc/orc-format.js";
import { createTextFormat } from "../../../src/sources/text/text-format.js";
import { scratchFolder } from "../../support/scratch.js";

export type FormatName = keyof typeof FORMATS;

export interface Reading {
  options?: Record<string, string>;
  /** As given to `schema()`. */
  schema?: readonly Field[];
  rowType?: readonly Field[];
  columns?: number[];
  filters?: SourceFilter[];
  splitBytes?: number;
  fileName?: string;
}

const settings = resolveSettings(new Map([["spark.sql.session.timeZone", "America/Los_Angeles"]]));

const FORMATS = {
  csv: createCsvFormat,
  json: createJsonFormat,
  text: createTextFormat,
  avro: createAvroFormat,
  orc: () => orcFormat,
  arrow: () => arrowFormat,
};

const formatOf = (name: FormatName, splitBytes = SPLIT_BYTES): FileFormat => FORMATS[name](splitBytes);

const lowered = (options: Record<string, string> = {}) =>
  Object.fromEntries(Object.entries(options).map(([key, value]) => [key.toLowerCase(), value]));

/** Drives a format as the executor does, cloning whatever would cross to another thread. */
export async function readFiles(name: FormatName, paths: string[], reading: Reading = {}) {
  const format = formatOf(name, reading.splitBytes);
  const files = {
    files: paths.map((path) => ({ path, size: statSync(path).size })),
    options: lowered(reading.options),
    settings,
  };
  const topics = new Map<string, string>();
  const warn = (topic: string, message: string) => void topics.set(topic, topics.get(topic) ?? message);
  const inferParts = (requests: readonly unknown[]) =>
    Promise.all(requests.map(async (request) => structuredClone(await format.inferPart!(structuredClone(request)))));
  const schema = reading.schema ?? reading.rowType ?? (await format.inferSchema(files, { inferParts, warn }));
  const schemaOrigin = reading.schema ? "given" : reading.rowType ? "rowType" : "inferred";
  const scan: Scan = {
    ...files,
    schema,
    schemaOrigin,
    columns: reading.columns ?? schema.map((_, i) => i),
    filters: reading.filters ?? [],
  };
  const monitor = { countBytes() {}, warn };
  const rows: Datum[][] = [];
  let splits = 0;
  for await (const { detail } of (await format.planScan(scan, monitor)).splits) {
    splits++;
    for await (const batch of format.read({ ...scan, files: [] }, structuredClone(detail), monitor)) {
      const columns = batch.columns.map(readDatums);
      for (let row = 0; row < batch.length; row++) rows.push(columns.map((column) => column[row]));
    }
  }
  const types = schema.map((column) => `${column.name} ${typeName(column.type)}`).join(", ");
  return { schema, types, rows, splits, warnings: [...topics.values()].join("\n") };
}

export function saved(content: string | Uint8Array, fileName = "data.txt") {
  const path = join(scratchFolder(), fileName);
  writeFileSync(path, content);
  return path;
}

export const readText = (name: FormatName, content: string | Uint8Array, reading: Reading = {}) =>
  readFiles(name, [saved(content, reading.fileName)], reading);

/** Writes a part file, and gives its path. */
export async function writeRows(
  name: FormatName,
  schema: readonly Field[],
  rows: readonly (readonly Datum[])[],
  options?: Record<string, string>,
) {
  const format = formatOf(name);
  const request = { schema, options: lowered(options), settings };
  const path = join(scratchFolder(), `part-00000${format.planWrite(request).extension}`);
  const writer = await format.createWriter(path, request);
  const columnOf = (type: DataType, i: number) =>
    vectorOf(
      type,
      rows.map((row) => row[i]),
    );
  try {
    if (rows.length > 0)
      await writer.write({ length: rows.length, columns: schema.map(({ type }, i) => columnOf(type, i)) });
    await writer.close();
  } catch (error) {
    await writer.abort();
    throw error;
  }
  return path;
}

export const writtenText = async (...args: Parameters<typeof writeRows>) =>
  readFileSync(await writeRows(...args), "utf8");

export const day = (text: string) => Date.parse(text) / 86_400_000;
export const instant = (text: string) => Date.parse(text) * 1000;
