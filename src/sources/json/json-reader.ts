import type { Batch } from "../../columnar/vector.js";
import { type DataType, isDatetime, isNumeric } from "../../core/data-types.js";
import type { JsonNames } from "../../text/json/json-names.js";
import { JsonRecords } from "../../text/json/json-records.js";
import { JsonFault, type JsonKind, type JsonScanner } from "../../text/json/json-scanner.js";
import { type Binding, type DatumReader, JsonValues, type Misfit } from "../../text/json/json-values.js";
import type { TextColumn } from "../../text/text-column.js";
import type { ReadMonitor, Scan } from "../format.js";
import { describeMisfit, describeNull, type Fault, RowSink } from "../lines/row-sink.js";
import type { Chunk } from "../lines/splits.js";
import type { JsonLayout } from "./json-layout.js";
import { plainJson } from "./plain-json.js";

interface Target {
  readonly column: TextColumn;
  /** The kind of value whose bytes the column may be able to take as they are. Integers go with fractions. */
  readonly plainKind: JsonKind | undefined;
  readonly read: DatumReader;
}

/** Reads one chunk's records into batches. */
export class JsonReader {
  private readonly records: JsonRecords;
  private readonly scanner: JsonScanner;
  private readonly sink: RowSink;
  private readonly values: JsonValues;
  private readonly names: JsonNames<Binding>;
  /** By position in the schema. */
  private readonly targets: (Target | undefined)[];
  private expectsBracket: boolean;

  constructor(scan: Scan, layout: JsonLayout, chunk: Chunk, monitor: ReadMonitor) {
    this.records = new JsonRecords(chunk.bytes, layout.syntax);
    this.scanner = this.records.scanner;
    this.sink = new RowSink(scan, { ...layout, style: { ...layout.style, decimalMark: "." } }, chunk, monitor);
    this.values = new JsonValues(this.scanner, layout.style, scan.schemaOrigin === "rowType");
    this.names = this.values.namesOf(scan.schema);
    this.targets = scan.schema.map(({ name, type }, i) => {
      const column = this.sink.columns[i];
      return column && { column, plainKind: plainKindOf(type), read: this.values.readerOf(type, name) };
    });
    this.expectsBracket = layout.isArray && chunk.isLast;
    // The chunk before may have ended in the last record.
    this.records.endsInRecord = true;
  }

  batches(): Iterable<Batch> {
    return this.sink.batches(
      this,
      plainJson(this.scanner, (name) => this.names.meaningOf(name).field),
    );
  }

  readRecord(): boolean {
    const { records, scanner, sink, values } = this;
    if (!records.next()) return this.checkEnd();
    let fault: Fault | undefined;
    values.misfit = undefined;
    try {
      records.open();
      this.readMembers();
      if (values.misfit !== undefined) fault = faultOfMisfit(values.misfit);
    } catch (thrown) {
      if (!(thrown instanceof JsonFault)) throw thrown;
      sink.clearRow();
      records.skip();
      fault = faultOfSyntax(thrown);
    }
    sink.endRow(records.start, scanner.at, fault);
    return true;
  }

  private readMembers(): void {
    const { scanner, names, targets } = this;
    const { row } = this.sink;
    for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
      const { field, isExact } = names.read(scanner, isFirst);
      const target = field < 0 ? undefined : targets[field];
      const kind = scanner.nextValue();
      if (target === undefined || (!isExact && target.column.nulls[row] === 0)) {
        scanner.skipRest(kind);
        continue;
      }
      const isPlain = (kind === "integer" ? "fraction" : kind) === target.plainKind && !scanner.hasEscapes;
      if (isPlain && target.column.parsePlain(scanner.bytes, scanner.start, scanner.end, row)) continue;
      target.column.set(row, target.read(kind) ?? null);
    }
  }

  /** An array that stops after a sound record has still lost the rest of them. */
  private checkEnd(): boolean {
    if (!this.expectsBracket || !this.records.endsInRecord) return false;
    this.expectsBracket = false;
    const end = this.scanner.bytes.length - 1;
    this.sink.endRow(end, end, faultOfSyntax(new JsonFault(end, "the file ends before its array does")));
    return false;
  }
}

function plainKindOf(type: DataType): JsonKind | undefined {
  if (type.kind === "string" || isDatetime(type)) return "string";
  return isNumeric(type) ? "fraction" : type.kind === "boolean" ? "boolean" : undefined;
}

export function faultOfSyntax({ at, reason }: JsonFault): Fault {
  return { at, describe: () => `the record is malformed: ${reason}.` };
}

function faultOfMisfit({ path, type, text, at }: Misfit): Fault {
  const describe = (): string => {
    if (text === undefined) return describeNull(path);
    const isQuoted = text.startsWith('"');
    const misfit = describeMisfit(path, type, isQuoted ? text.slice(1, -1) : text, text);
    return isQuoted && isNumeric(type) ? `${misfit} It is in quotes: read it as a STRING, and cast that.` : misfit;
  };
  return { at, describe };
}
