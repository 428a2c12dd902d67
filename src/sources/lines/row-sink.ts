import type { Batch } from "../../columnar/vector.js";
import { type DataType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { isLineBreak } from "../../text/ascii.js";
import { FORMS } from "../../text/plain-forms.js";
import { TextColumn } from "../../text/text-column.js";
import { adviceOn } from "../../text/value-parsers.js";
import type { ReadMonitor, Scan } from "../format.js";
import { type PlainRecords, readPlainRows } from "./plain-rows.js";
import { type Mode, readOptionsOf } from "./read-options.js";
import type { Chunk, TextLayout } from "./splits.js";

/** What is wrong with a record. `describe` gives whole sentences, and is called for few of the faults. */
export interface Fault {
  readonly at: number;
  describe(): string;
}

interface RecordReader {
  readRecord(): boolean;
}

const MIN_OTHER_ROWS = 512;
const MAX_BATCH_ROWS = 2 ** 15;
const MAX_BATCH_VALUES = 2 ** 21;

/** Collects one chunk's rows into batches, and deals with malformed records as the mode says. */
export class RowSink {
  /** The row that is being filled. */
  row = 0;
  /** By position in the schema. A column that is neither wanted nor checked has none. */
  readonly columns: readonly (TextColumn | undefined)[];
  private readonly corruptColumn: number;
  private readonly mode: Mode;
  private readonly capacity: number;
  private readonly bytesPerRow: number;
  private readonly required: readonly number[];
  /** The malformed rows of the batch in hand, and what was wrong with the chunk's first. */
  private malformedRows = 0;
  private warning: string | undefined;

  constructor(
    private readonly scan: Scan,
    { style, corruptColumn, bytesPerRow }: TextLayout,
    private readonly chunk: Chunk,
    private readonly monitor: ReadMonitor,
  ) {
    const { schema } = scan;
    const options = readOptionsOf(scan);
    const wanted = new Set(scan.columns);
    this.corruptColumn = corruptColumn;
    this.bytesPerRow = bytesPerRow;
    this.mode = options.mode ?? (scan.schemaOrigin === "rowType" && this.corruptColumn < 0 ? "FAILFAST" : "PERMISSIVE");
    // Which records are malformed must not depend on the columns that a query happens to use.
    const checksAll = (options.mode ?? "PERMISSIVE") !== "PERMISSIVE" || wanted.has(this.corruptColumn);
    const isRead = schema.map((f, i) => wanted.has(i) || (checksAll && (f.type.kind !== "string" || !f.nullable)));
    const fitting = Math.ceil(MAX_BATCH_VALUES / isRead.filter(Boolean).length);
    this.capacity = Math.min(MAX_BATCH_ROWS, fitting, 1 + Math.ceil(chunk.bytes.length / Math.max(1, wanted.size)));
    this.columns = schema.map(({ type }, i) => (isRead[i] ? new TextColumn(type, style, this.capacity) : undefined));
    this.required = schema.flatMap(({ nullable }, i) => (isRead[i] && !nullable ? [i] : []));
  }

  /**
   * Calls `readRecord`, which ends one row or none, until it gives false. With `plain`, it does so only from a record
   * that the kernel cannot read, and for more rows each time that the kernel is stuck again at once.
   */
  *batches(reader: RecordReader, plain?: PlainRecords): Generator<Batch> {
    const { columns, required, capacity } = this;
    const request = {
      bytes: this.chunk.bytes,
      bytesPerRow: this.bytesPerRow,
      columns,
      required,
      wanted: this.scan.columns,
    };
    const kernel = columns.every((column) => column?.spelling.form !== FORMS.NONE) ? plain : undefined;
    let [plainRows, otherRows] = [capacity, kernel === undefined ? capacity : MIN_OTHER_ROWS];
    for (let hasMore = true; hasMore; ) {
      if (kernel !== undefined) {
        const { batch, isStuck } = readPlainRows(request, kernel, plainRows);
        plainRows = Math.min(capacity, Math.max(MIN_OTHER_ROWS, 4 * (batch?.length ?? 0)));
        if (batch !== undefined) {
          otherRows = MIN_OTHER_ROWS;
          yield batch;
        }
        if (!isStuck) continue;
      }
      hasMore = this.fill(reader, Math.min(otherRows, capacity));
      otherRows *= 2;
      if (this.warning !== undefined) this.monitor.warn("text.malformed", this.warning, this.malformedRows);
      this.malformedRows = 0;
      const length = this.row;
      if (length === 0) continue;
      yield { length, columns: this.scan.columns.map((i) => this.columnAt(i).toVector(length)) };
      for (const column of columns) column?.clear();
      this.row = 0;
    }
  }

  /** Ends the row that was read from the chunk's bytes `start` to `end`. */
  endRow(start: number, end: number, fault: Fault | undefined): void {
    const { required, row } = this;
    let missing = -1;
    for (let i = 0; i < required.length && missing < 0; i++) {
      if (this.columnAt(required[i]).nulls[row] === 1) missing = required[i];
    }
    if (fault === undefined && missing < 0) this.row++;
    else this.endMalformedRow(start, end, fault, missing);
  }

  /** Takes back the values of the current row. */
  clearRow(): void {
    for (const column of this.columns) column?.set(this.row, null);
  }

  private fill(reader: RecordReader, rows: number): boolean {
    while (this.row < rows) if (!reader.readRecord()) return false;
    return true;
  }

  private endMalformedRow(start: number, end: number, fault: Fault | undefined, missing: number): void {
    const { mode, chunk } = this;
    const message = (): string =>
      `${chunk.placeOf(fault?.at ?? start)}: ${fault?.describe() ?? describeNull(this.scan.schema[missing].name)}`;
    if (mode === "FAILFAST" || (mode === "PERMISSIVE" && missing >= 0)) {
      const code = fault === undefined ? "NOT_NULL_ASSERT_VIOLATION" : "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION";
      throw new FiresteelError(code, `${message()} To skip such rows, set the option mode to DROPMALFORMED.`);
    }
    if (mode === "DROPMALFORMED") {
      this.clearRow();
      return;
    }
    if (this.corruptColumn < 0) {
      const outcome = "Here and in any other malformed row, what cannot be read is NULL.";
      this.warning ??= `${message()} ${outcome} The option mode can drop such rows, or fail.`;
      this.malformedRows++;
    }
    let textEnd = end;
    while (textEnd > start && isLineBreak(chunk.bytes[textEnd - 1])) textEnd--;
    this.columns[this.corruptColumn]?.parse(chunk.bytes, start, textEnd, this.row);
    this.row++;
  }

  private columnAt(position: number): TextColumn {
    return this.columns[position] as TextColumn;
  }
}

export function describeNull(column: string): string {
  return `column \`${column}\` has no value, and its type does not allow NULL. Declare it nullable, or fill it in.`;
}

/** `shown` is the value as the message should quote it. */
export function describeMisfit(column: string, type: DataType, text: string, shown: string): string {
  return `column \`${column}\` holds ${abridged(shown)}, which is not a valid ${typeSql(type)}.${adviceOn(text, type)}`;
}

export function abridged(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}...` : text;
}
