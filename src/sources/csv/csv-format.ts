import { type Field, field, isNested, STRING, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { csvDialectOf } from "../../text/csv/csv-dialect.js";
import { CsvPrinter } from "../../text/csv/csv-printer.js";
import { wholeCsvRecords } from "../../text/csv/csv-tokenizer.js";
import { OptionReader } from "../../text/options.js";
import type { TextBuffer } from "../../text/text-buffer.js";
import { valueStyleOf } from "../../text/value-style.js";
import type { FileFormat, FileSet, Scan, WriteRequest } from "../format.js";
import { checkReadable, LINE_BREAKS, type ReadOptions, readOptionsOf } from "../lines/read-options.js";
import { SPLIT_BYTES, Splitter, type TextSplit } from "../lines/splits.js";
import type { Warn } from "../lines/text-file.js";
import { codecEndingOf, createTextWriter } from "../lines/text-writer.js";
import { safeNames } from "./csv-header.js";
import { emptyTally, fieldOfTallies, type Tally, tallyChunk } from "./csv-inference.js";
import { type CsvLayout, csvLayoutOf } from "./csv-layout.js";
import { CsvReader } from "./csv-reader.js";
import { findTable } from "./csv-table.js";

interface PartRequest {
  readonly split: TextSplit<CsvLayout>;
  readonly dropsMalformed: boolean;
}

export function createCsvFormat(splitBytes: number): FileFormat<TextSplit<CsvLayout>> {
  const splitter = new Splitter<CsvLayout>((bytes, { dialect }) => wholeCsvRecords(bytes, dialect), splitBytes);
  return {
    takesSchemaFromRowType: true,

    async inferSchema(files, context) {
      const read = csvOptionsOf(files);
      const warn: Warn = (topic, message) => context.warn(topic, message);
      const schema = (await columnNames(files, read, warn)).map((name) => field(name, STRING));
      if (!read.options.flag("inferSchema")) return schema;
      const table = { schema, schemaOrigin: "inferred" } as const;
      const plan = await splitter.plan(files.files, (file) => csvLayoutOf(file, table, read, warn, true));
      const dropsMalformed = read.mode === "DROPMALFORMED";
      const splits = await splitter.sample(plan, read.samplingRatio);
      const parts = (await context.inferParts(splits.map((split) => ({ split, dropsMalformed })))) as Tally[][];
      const prefersDate = read.options.flag("preferDate") ?? true;
      return schema.map(({ name }, i) =>
        fieldOfTallies(
          name,
          parts.map((part) => part[i]),
          prefersDate,
          warn,
        ),
      );
    },

    async inferPart({ split, dropsMalformed }: PartRequest) {
      const tallies = split.layout.positions.map(emptyTally);
      for await (const chunk of splitter.chunks(split)) tallyChunk(chunk, split.layout, dropsMalformed, tallies);
      return tallies;
    },

    async planScan(scan, monitor) {
      const read = csvOptionsOf(scan);
      refuseNested(scan.schema);
      checkReadable(scan.schema, read);
      const warn: Warn = (topic, message) => monitor.warn(topic, message);
      return splitter.plan(scan.files, (file) => csvLayoutOf(file, scan, read, warn));
    },

    async *read(scan, split, monitor) {
      for await (const chunk of splitter.chunks(split, monitor)) {
        yield* new CsvReader(scan, split.layout, chunk, monitor).batches();
      }
    },

    planWrite(request) {
      const options = new OptionReader(request.options);
      printerOf(request, options);
      const extension = options.text("extension") ?? "csv";
      if (!/^[a-z]{3}$/i.test(extension)) options.refuse("extension", "three letters");
      options.limitTo("lineSep", ...LINE_BREAKS);
      return { extension: `.${extension}${codecEndingOf(options)}` };
    },

    createWriter(path, request) {
      const options = new OptionReader(request.options);
      const printer = printerOf(request, options);
      const names = request.schema.map(({ name }) => name);
      const printHeader = (out: TextBuffer): void => printer.printHeader(names, out);
      return createTextWriter(path, options, printer, options.flag("header") ? printHeader : undefined);
    },
  };
}

export const csvFormat: FileFormat = createCsvFormat(SPLIT_BYTES);

function csvOptionsOf(files: FileSet | Scan): ReadOptions {
  const read = readOptionsOf(files);
  csvDialectOf(read.options, "parse");
  read.options.limitTo("prefersDecimal", "false");
  return read;
}

/** From the first file that has any. */
async function columnNames({ files }: FileSet, { options }: ReadOptions, warn: Warn): Promise<string[]> {
  for (const file of files) {
    const { header, width } = await findTable(file, options, { names: [], isComplete: true }, warn);
    if (width > 0) return safeNames(header ?? new Array<string>(width).fill(""));
  }
  return [];
}

function printerOf({ schema, settings }: WriteRequest, options: OptionReader): CsvPrinter {
  refuseNested(schema);
  const types = schema.map(({ type }) => type);
  return new CsvPrinter(types, options, valueStyleOf(options, settings.timeZone, "format"));
}

function refuseNested(schema: readonly Field[]): void {
  const nested = schema.find(({ type }) => isNested(type));
  if (nested === undefined) return;
  throw new FiresteelError(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    `CSV cannot hold the column \`${nested.name}\` of type ${typeSql(nested.type)}. Flatten it, or use JSON or Parquet.`,
  );
}
