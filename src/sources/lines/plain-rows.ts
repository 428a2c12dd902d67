// Nearly all records are plain, and a kernel reads those several times as fast as the general readers do.
import { narrowed } from "../../columnar/builders.js";
import { type Batch, booleanVector, bytesVector, numberVector, type Vector } from "../../columnar/vector.js";
import type { Address } from "../../core/kernels/kernels.js";
import { type Scratch, withScratch } from "../../core/kernels/scratch.js";
import { CR, LF } from "../../text/ascii.js";
import { FORMS } from "../../text/plain-forms.js";
import type { TextColumn } from "../../text/text-column.js";
import { fromInt64 } from "../stored/decode-wide.js";

/** What a kernel is given. Its columns are by position in the schema, with 0 for one that is not read. */
export interface KernelRun {
  readonly scratch: Scratch;
  readonly run: Address;
  readonly text: Address;
  readonly textLength: number;
  readonly columns: readonly Address[];
  /** Makes the unfinished row NULL again. */
  undoRow(): void;
}

/** A format's side of reading plain records. */
export interface PlainRecords {
  /** Where the next record starts, or -1 if the kernel cannot start there. */
  position(): number;
  moveTo(position: number): void;
  read(run: KernelRun): void;
}

export interface PlainRequest {
  readonly bytes: Uint8Array;
  readonly bytesPerRow: number;
  readonly columns: readonly (TextColumn | undefined)[];
  /** These are positions in `columns`. */
  readonly required: readonly number[];
  readonly wanted: readonly number[];
}

/** The word positions in `Run` and `Column` of kernels/columns.ts. */
const RUN = { at: 0, rows: 2 } as const;
const COLUMN = { states: 7, values: 8 } as const;
const [MISSING, LOCAL_TIME] = [1, 2];

/** A shorter run of plain records is not worth a batch of its own. */
const MIN_ROWS = 256;
const [MIN_TEXT_BYTES, MAX_TEXT_BYTES] = [2 ** 16, 2 ** 23];

/** Reads up to `capacity` rows. `isStuck` tells whether a record that is not plain comes next. */
export function readPlainRows(
  request: PlainRequest,
  records: PlainRecords,
  capacity: number,
): { readonly batch?: Batch; readonly isStuck: boolean } {
  const start = records.position();
  const lines = start < 0 ? undefined : linesFrom(request, start, capacity);
  if (lines === undefined || lines.length === 0) return { isStuck: true };
  return withScratch((scratch) => {
    const text = scratch.copyIn(lines);
    const columns = request.columns.map((column, i) =>
      column === undefined ? 0 : allocateColumn(scratch, column, request.required.includes(i), capacity),
    );
    const run = scratch.struct([text, text + lines.length, 0, capacity, request.required.length]);
    const rowsRead = (): number => scratch.wordAt(run, RUN.rows);
    function undoRow(): void {
      for (const column of columns) if (column !== 0) clearRows(scratch, column, rowsRead(), 1);
    }
    records.read({ scratch, run, text, textLength: lines.length, columns, undoRow });

    const [length, used] = [rowsRead(), scratch.wordAt(run, RUN.at) - text];
    const isStuck = length < capacity && used < lines.length;
    if (isStuck && length < MIN_ROWS) return { isStuck };
    records.moveTo(start + used);
    const vectorAt = (i: number): Vector => vectorOf(scratch, request.columns[i] as TextColumn, columns[i], length);
    return { batch: length === 0 ? undefined : { length, columns: request.wanted.map(vectorAt) }, isStuck };
  });
}

/** Whole lines, which probably hold `rows` rows. */
function linesFrom({ bytes, bytesPerRow }: PlainRequest, start: number, rows: number): Uint8Array {
  const size = Math.min(Math.max(Math.ceil(1.25 * rows * bytesPerRow), MIN_TEXT_BYTES), MAX_TEXT_BYTES);
  const cut = start + size + Number(bytes[start + size - 1] === CR && bytes[start + size] === LF);
  if (cut >= bytes.length) return bytes.subarray(start);
  return bytes.subarray(
    start,
    start + bytes.subarray(start, cut).findLastIndex((byte) => byte === LF || byte === CR) + 1,
  );
}

function allocateColumn(scratch: Scratch, { spelling }: TextColumn, isRequired: boolean, capacity: number): Address {
  const { form, scale, mark, zone } = spelling;
  const bound = Math.min(spelling.bound, 2 ** 63);
  const fields = [form, scale, mark, Number(zone !== undefined), Number(isRequired)];
  const areas = [scratch.allocate(capacity), scratch.allocate(8 * capacity)];
  const column = scratch.struct([bound % 2 ** 32, Math.floor(bound / 2 ** 32), ...fields, ...areas]);
  clearRows(scratch, column, 0, capacity);
  return column;
}

function clearRows(scratch: Scratch, column: Address, first: number, count: number): void {
  scratch.bytes(scratch.wordAt(column, COLUMN.states) + first, count).fill(MISSING);
  scratch.bytes(scratch.wordAt(column, COLUMN.values) + 8 * first, 8 * count).fill(0);
}

function vectorOf(scratch: Scratch, { type, spelling }: TextColumn, column: Address, length: number): Vector {
  const address = scratch.wordAt(column, COLUMN.values);
  const states = scratch.bytes(scratch.wordAt(column, COLUMN.states), length);
  const { form, zone } = spelling;
  if (zone !== undefined) {
    const times = scratch.doubles(address, length);
    for (let row = 0; row < length; row++) {
      if (states[row] !== LOCAL_TIME) continue;
      times[row] = zone.toInstant(times[row]) as number;
      states[row] = 0;
    }
  }
  const nulls = scratch.nulls(states.byteOffset, length);
  if (form === FORMS.TEXT) {
    const { offsets, data } = scratch.joined(address, length);
    return bytesVector(true, offsets.slice(), data.slice(), nulls);
  }
  if (form === FORMS.FLOATING || form === FORMS.TIMESTAMP) {
    const doubles = scratch.doubles(address, length);
    const values = type.kind === "float" ? new Float64Array(new Float32Array(doubles)) : doubles.slice();
    return numberVector(form === FORMS.TIMESTAMP ? narrowed(values) : values, nulls);
  }
  const narrow = scratch.allocate(4 * length);
  if (!scratch.kernels.narrowInt64(address, length, narrow)) {
    return fromInt64({ length, nulls, data: scratch.bytes(address, 8 * length) });
  }
  const words = scratch.words(narrow, length);
  return form === FORMS.BOOLEAN ? booleanVector(new Uint8Array(words), nulls) : numberVector(words.slice(), nulls);
}
