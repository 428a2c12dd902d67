import { borrowBytes, giveBack } from "../../columnar/spares.js";
import { FiresteelError } from "../../core/errors.js";
import { withScratch } from "../../core/kernels/scratch.js";
import { withFinalLineBreak } from "../../text/ascii.js";
import type { ValueStyle } from "../../text/value-style.js";
import type { DataFile, ReadMonitor, ScanPlan, Split } from "../format.js";
import { repairUtf8 } from "./encodings.js";
import { isSeekable, openText } from "./open-text.js";
import type { TextFile } from "./text-file.js";

/** What a format has found out about one file. Plain data. */
export interface TextLayout {
  readonly file: TextFile;
  /** Where the first record starts, and on which line. */
  readonly start: number;
  readonly line: number;
  /** An estimate. */
  readonly bytesPerRow: number;
  readonly style: ValueStyle;
  /** The position in the schema of the column for the text of malformed records, or -1. */
  readonly corruptColumn: number;
}

/** Whole records of a file. */
interface Range {
  readonly start: number;
  readonly length: number;
  readonly line: number;
  readonly isLast: boolean;
}

export interface TextSplit<Layout> {
  readonly layout: Layout;
  /** A file that is not seekable is one split, with no range. */
  readonly range: Range | undefined;
}

/** Whole records, as valid UTF-8 that ends in a line break. */
export interface Chunk {
  readonly bytes: Uint8Array;
  /** Whether the last line break was added, and is not the file's. */
  readonly isPadded: boolean;
  readonly isLast: boolean;
  /** `path:line`. Counting lines takes a pass over the chunk, so this is for messages. */
  placeOf(position: number): string;
}

export const SPLIT_BYTES = 4 * 2 ** 20;
const MAX_RECORD_BYTES = 256 * 2 ** 20;
/** About how much larger text is than its gzip. */
const EXPANSION = 4;

/**
 * Cuts files between records. Whether a line break ends a record can depend on all that came before it, so one pass
 * over the file finds the cuts, and numbers the lines, while threads parse the splits that it has already given out.
 */
export class Splitter<Layout extends TextLayout> {
  constructor(
    /** The length of the whole records at the start of some bytes. */
    private readonly wholeRecords: (bytes: Uint8Array, layout: Layout) => number,
    private readonly splitBytes: number,
  ) {}

  async plan(
    files: readonly DataFile[],
    layoutOf: (file: DataFile) => Promise<Layout>,
  ): Promise<ScanPlan<TextSplit<Layout>> & { readonly splits: AsyncIterable<Split<TextSplit<Layout>>> }> {
    const filled = files.filter(({ size }) => size > 0);
    const first = filled.length === 0 ? undefined : await layoutOf(filled[0]);
    const size = filled.reduce((sum, file) => sum + file.size, 0);
    const splitsOf = this.splitsOf.bind(this);
    return {
      rows: first === undefined ? 0 : estimateRows(size, first),
      splits: {
        async *[Symbol.asyncIterator]() {
          for (const [i, file] of filled.entries()) yield* splitsOf(i === 0 && first ? first : await layoutOf(file));
        },
      },
    };
  }

  /** The first split, and of the others an evenly spread share. */
  async sample(plan: { splits: AsyncIterable<Split<TextSplit<Layout>>> }, share: number): Promise<TextSplit<Layout>[]> {
    const sample: TextSplit<Layout>[] = [];
    let seen = 0;
    for await (const { detail } of plan.splits) if (sample.length < ++seen * share) sample.push(detail);
    return sample;
  }

  /** A chunk's bytes last only until the next is asked for. */
  async *chunks({ layout, range }: TextSplit<Layout>, monitor?: ReadMonitor): AsyncGenerator<Chunk> {
    const { file } = layout;
    monitor?.countBytes(range?.length ?? file.size);
    if (range === undefined) {
      for await (const [bytes, cut] of this.cut(layout)) yield chunkOf(bytes, cut, file, monitor);
      return;
    }
    const space = borrowBytes(range.length);
    yield chunkOf(await openText(file).read(range.start, range.length, space), range, file, monitor);
    giveBack(space);
  }

  private async *splitsOf(layout: Layout): AsyncGenerator<Split<TextSplit<Layout>>> {
    const { file, start, line } = layout;
    const splitOf = (range?: Range): Split<TextSplit<Layout>> => ({
      rows: estimateRows(range?.length ?? file.size, layout),
      path: file.path,
      detail: { layout, range },
    });
    if (!isSeekable(file)) yield splitOf();
    else if (file.size - start > this.splitBytes) for await (const [, range] of this.cut(layout)) yield splitOf(range);
    else if (file.size > start) yield splitOf({ start, length: file.size - start, line, isLast: true });
  }

  private async *cut(layout: Layout): AsyncGenerator<[Uint8Array, Range]> {
    const { file } = layout;
    const reader = openText(file);
    let { start, line } = layout;
    const space = isSeekable(file) ? borrowBytes(this.splitBytes) : undefined;
    for (let window = this.splitBytes; ; ) {
      const bytes = await reader.read(start, window, space);
      const isLast = bytes.length < window;
      const length = isLast ? bytes.length : this.wholeRecords(bytes, layout);
      if (length > 0) yield [bytes.subarray(0, length), { start, length, line, isLast }];
      if (isLast) return;
      if (length === 0 && window >= MAX_RECORD_BYTES) throw recordTooLarge(`${file.path}:${line}`);
      window = length === 0 ? Math.min(4 * window, MAX_RECORD_BYTES) : this.splitBytes;
      start += length;
      line += countByte(bytes, length, file.lineBreak);
    }
  }
}

export function recordTooLarge(place: string): FiresteelError {
  return new FiresteelError(
    "FIRESTEEL_RECORD_TOO_LARGE",
    `${place}: a record is too long to read. Look there for a quote or brace that is not closed, and check the format.`,
  );
}

function estimateRows(bytes: number, { file, bytesPerRow }: TextLayout): number {
  return Math.ceil((bytes * (file.compression === "none" ? 1 : EXPANSION)) / bytesPerRow);
}

async function chunkOf(raw: Uint8Array, range: Range, file: TextFile, monitor?: ReadMonitor): Promise<Chunk> {
  const repair = await repairUtf8(raw, file.isEncodingGiven);
  const bytes = withFinalLineBreak(repair?.bytes ?? raw);
  const placeOf = (position: number): string =>
    `${file.path}:${range.line + countByte(bytes, position, file.lineBreak)}`;
  if (repair !== undefined) {
    const fault = `${placeOf(repair.at)}: bytes that are not UTF-8 are read as ${repair.takenFor}.`;
    monitor?.warn("text.encoding", `${fault} The option encoding names the file's own.`);
  }
  return { bytes, isPadded: bytes.length > (repair?.bytes ?? raw).length, isLast: range.isLast, placeOf };
}

/** A piece of this size stays in the processor's cache. */
const COUNTED_BYTES = 2 ** 16;

/** How often `byte` occurs before `end`. */
export function countByte(bytes: Uint8Array, end: number, byte: number): number {
  let count = 0;
  for (let at = 0; at < end; at += COUNTED_BYTES) {
    const piece = bytes.subarray(at, Math.min(at + COUNTED_BYTES, end));
    count += withScratch((scratch) => {
      const start = scratch.copyIn(piece);
      return scratch.kernels.countByte(start, start + piece.length, byte);
    });
  }
  return count;
}
