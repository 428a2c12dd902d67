import type { Batch } from "../../columnar/vector.js";
import { CsvField } from "../../text/csv/csv-field.js";
import { CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import type { TextColumn } from "../../text/text-column.js";
import type { ReadMonitor, Scan } from "../format.js";
import { describeMisfit, type Fault, RowSink } from "../lines/row-sink.js";
import type { Chunk } from "../lines/splits.js";
import type { CsvLayout } from "./csv-layout.js";
import { plainCsv } from "./plain-csv.js";

/** Reads one chunk's records into batches. */
export class CsvReader {
  private readonly tokenizer: CsvTokenizer;
  private readonly field: CsvField;
  private readonly sink: RowSink;
  /** The columns to fill, and where each is in the schema and in a record. */
  private readonly targets: { column: TextColumn; index: number; position: number; isText: boolean }[];
  private warnsOfBlankRow: boolean;

  constructor(
    private readonly scan: Scan,
    private readonly layout: CsvLayout,
    private readonly chunk: Chunk,
    private readonly monitor: ReadMonitor,
  ) {
    this.tokenizer = new CsvTokenizer(chunk.bytes, layout.dialect);
    this.field = new CsvField(this.tokenizer, layout.dialect);
    this.sink = new RowSink(scan, layout, chunk, monitor);
    this.targets = this.sink.columns.flatMap((column, index) => {
      const position = layout.positions[index];
      if (column === undefined || position < 0) return [];
      return [{ column, index, position, isText: column.type.kind === "string" || column.type.kind === "binary" }];
    });
    this.warnsOfBlankRow = layout.blankRows === "warn";
  }

  batches(): Iterable<Batch> {
    return this.sink.batches(this, plainCsv(this.tokenizer, this.layout));
  }

  readRecord(): boolean {
    const { tokenizer, field, sink, targets } = this;
    if (!tokenizer.next()) return false;
    if (tokenizer.isBlankRow() && this.skipsBlankRow()) return true;
    const { count } = tokenizer;
    const { row } = sink;
    let fault = count === this.layout.width && !tokenizer.hasOpenQuote ? undefined : this.faultOfShape();
    for (let i = 0; i < targets.length; i++) {
      const { column, index, position, isText } = targets[i];
      if (position >= count || !field.select(position)) continue;
      if (column.parsePlain(field.bytes, field.start, field.end, row) || (!isText && field.isBlank())) continue;
      if (!column.parse(field.bytes, field.start, field.end, row)) fault ??= this.faultOfValue(index);
    }
    sink.endRow(tokenizer.recordStart, tokenizer.recordEnd, fault);
    return true;
  }

  private skipsBlankRow(): boolean {
    const { tokenizer, layout } = this;
    if (layout.blankRows === "keep") return tokenizer.count === 1 && layout.width > 1;
    if (this.warnsOfBlankRow && tokenizer.count > 1) {
      const skipped = `${this.chunk.placeOf(tokenizer.recordStart)}: rows with no values are skipped.`;
      this.monitor.warn("csv.blankRows", `${skipped} The option keepBlankRows reads them as NULLs.`);
      this.warnsOfBlankRow = false;
    }
    return true;
  }

  private faultOfShape(): Fault | undefined {
    const { count, starts, ends, hasOpenQuote, recordStart: at } = this.tokenizer;
    const { width, hasTrailingDelimiter, hasHeader, dialect } = this.layout;
    if (hasOpenQuote) {
      return {
        at,
        describe: () => 'a quote opens a field and is not closed. The option quote, set to "", ignores quotes.',
      };
    }
    if (hasTrailingDelimiter && count === width + 1 && ends[width] - starts[width] <= 0) return undefined;
    const isPositional = !hasHeader && this.scan.schemaOrigin === "rowType";
    const note = isPositional ? " No header names the row type's fields, so they are bound by position." : "";
    const fields = `${count} field${count === 1 ? "" : "s"} split at ${JSON.stringify(dialect.delimiter)}`;
    return { at, describe: () => `the row has ${fields}, where ${width} are expected.${note}` };
  }

  private faultOfValue(index: number): Fault {
    const { name, type } = this.scan.schema[index];
    const position = this.layout.positions[index];
    const describe = (): string => {
      const text = this.tokenizer.textOf(position);
      const isPlaceholder = /^\s*(?:#?n\/?a|null|none|nil|\\N|[-?]+)\s*$/i.test(text);
      if (!isPlaceholder) return describeMisfit(name, type, text, JSON.stringify(text));
      return `column \`${name}\` holds ${JSON.stringify(text)}. If that means NULL, set the option nullValue to it.`;
    };
    return { at: this.tokenizer.starts[position], describe };
  }
}
