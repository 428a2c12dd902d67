import type { Wide } from "../../core/wide.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import { MAX_RUN, setWords, WIDTHS } from "./decode-runs.js";

/** The values of one stream in one stripe. */
export interface StreamWriter {
  /** About how many bytes it holds. */
  readonly length: number;
  /** Completes the stream. The writer is then empty. */
  take(): Uint8Array;
}

export class ByteRunWriter implements StreamWriter {
  protected readonly bytes = new ByteWriter();

  get length(): number {
    return this.bytes.length;
  }

  push(byte: number): void {
    this.bytes.pushByte(byte);
  }

  take(): Uint8Array {
    const [bytes, out] = [this.bytes.take(), new ByteWriter()];
    const startsRun = (at: number): boolean => bytes[at] === bytes[at + 1] && bytes[at] === bytes[at + 2];
    for (let at = 0, count = 1; at < bytes.length; at += count, count = 1) {
      const isRun = startsRun(at);
      if (isRun) while (count < 130 && bytes[at + count] === bytes[at]) count++;
      else while (count < 128 && at + count < bytes.length && !startsRun(at + count)) count++;
      out.pushByte(isRun ? count - 3 : 256 - count);
      out.pushBytes(bytes, at, at + (isRun ? 1 : count));
    }
    return out.take();
  }
}

export class BitRunWriter extends ByteRunWriter {
  private free = 0;

  override push(bit: number): void {
    if (this.free === 0) {
      this.bytes.pushByte(0);
      this.free = 8;
    }
    this.bytes.bytes[this.bytes.length - 1] |= bit << --this.free;
  }

  override take(): Uint8Array {
    this.free = 0;
    return super.take();
  }
}

/** Fewer evenly spaced values than this are not worth a run of their own. */
const MIN_STEPPED_RUN = 8;
const [DIRECT, DELTA] = [0x40, 0xc0];
const ALIGNED_WIDTHS = [1, 2, 4, 8, 16, 24, 32, 40, 48, 56, 64];

/** Writes the second version of the encoding. */
export class IntegerRunWriter implements StreamWriter {
  private readonly out = new ByteWriter();
  private readonly words = new Int32Array(2 * MAX_RUN);
  /** NaN for a value so large that a step to it may not be exact. */
  private readonly values = new Float64Array(MAX_RUN);
  private count = 0;

  constructor(private readonly isSigned: boolean) {}

  get length(): number {
    return this.out.length;
  }

  push(value: Wide): void {
    const isPlain = typeof value === "number" && Math.abs(value) < 2 ** 52 && (this.isSigned || value >= 0);
    this.values[this.count] = isPlain ? value : Number.NaN;
    setWords(this.words, this.count, value);
    if (++this.count === MAX_RUN) this.flush();
  }

  take(): Uint8Array {
    this.flush();
    return this.out.take();
  }

  private flush(): void {
    const { values, count, out } = this;
    let written = 0;
    for (let at = 0; at + MIN_STEPPED_RUN <= count; ) {
      const step = values[at + 1] - values[at];
      let end = at + 2;
      while (end < count && values[end] - values[end - 1] === step) end++;
      if (end - at < MIN_STEPPED_RUN) {
        at = end - 1;
        continue;
      }
      this.writeDirect(written, at);
      this.writeHeader(DELTA, end - at);
      if (this.isSigned) out.pushZigzag(values[at]);
      else out.pushVarint(values[at]);
      out.pushZigzag(step);
      written = at = end;
    }
    this.writeDirect(written, count);
    this.count = 0;
  }

  private writeHeader(bits: number, count: number): void {
    this.out.pushByte(bits | ((count - 1) >> 8));
    this.out.pushByte((count - 1) & 255);
  }

  private writeDirect(from: number, to: number): void {
    if (from === to) return;
    const { words, out } = this;
    let [lows, highs] = [0, 0];
    for (let i = 2 * from; i < 2 * to; i += 2) {
      if (this.isSigned) {
        const sign = words[i + 1] >> 31;
        words[i + 1] = ((words[i + 1] << 1) | (words[i] >>> 31)) ^ sign;
        words[i] = (words[i] << 1) ^ sign;
      }
      lows |= words[i];
      highs |= words[i + 1];
    }
    const needed = highs === 0 ? 32 - Math.clz32(lows) : 64 - Math.clz32(highs);
    const width = ALIGNED_WIDTHS.find((candidate) => candidate >= needed) as number;
    this.writeHeader(DIRECT | (WIDTHS.indexOf(width) << 1), to - from);
    for (let i = from; i < to; ) {
      if (width < 8) {
        let byte = 0;
        for (let shift = 8 - width; shift >= 0 && i < to; shift -= width) byte |= words[2 * i++] << shift;
        out.pushByte(byte);
      } else {
        for (let shift = width - 8; shift >= 0; shift -= 8) out.pushByte(words[2 * i + (shift >> 5)] >>> (shift & 31));
        i++;
      }
    }
  }
}
