/** ORC's run-length encodings. A 64-bit integer is two words, low first, so that no value costs a BigInt. */
import type { Wide } from "../../core/wide.js";
import { BitReader } from "../../storage/bit-reader.js";
import type { ByteReader } from "../../storage/byte-reader.js";

export const MAX_RUN = 512;
/** The numbers of bits that a five-bit code can stand for. */
export const WIDTHS = [...Array.from({ length: 24 }, (_, i) => i + 1), 26, 28, 30, 32, 40, 48, 56, 64];

export function setWords(words: Int32Array, i: number, value: Wide): void {
  words[2 * i] = typeof value === "number" ? value : Number(BigInt.asIntN(32, value));
  words[2 * i + 1] = typeof value === "number" ? Math.floor(value / 2 ** 32) : Number(BigInt.asIntN(32, value >> 32n));
}

export class ByteRuns {
  private left = 0;
  private repeated: number | undefined;

  constructor(private readonly input: ByteReader) {}

  next(): number {
    if (this.left === 0) {
      const header = this.input.byte();
      this.left = header < 128 ? header + 3 : 256 - header;
      this.repeated = header < 128 ? this.input.byte() : undefined;
    }
    this.left--;
    return this.repeated ?? this.input.byte();
  }
}

export class BitRuns {
  private readonly bytes: ByteRuns;
  private held = 0;
  private left = 0;

  constructor(input: ByteReader) {
    this.bytes = new ByteRuns(input);
  }

  /** One byte for each bit, which is inverted if `flip` is 1. */
  take(count: number, flip: 0 | 1): Uint8Array {
    const bits = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      if (this.left === 0) {
        this.held = this.bytes.next();
        this.left = 8;
      }
      bits[i] = ((this.held >> --this.left) & 1) ^ flip;
    }
    return bits;
  }
}

export class IntegerRuns {
  private readonly run = new Int32Array(2 * MAX_RUN);
  private readonly bits: BitReader;
  private length = 0;
  private used = 0;

  constructor(
    private readonly input: ByteReader,
    private readonly isSigned: boolean,
    private readonly isVersion2: boolean,
  ) {
    this.bits = new BitReader(input);
  }

  takeWords(count: number): Int32Array {
    const words = new Int32Array(2 * count);
    for (let at = 0; at < words.length; ) {
      if (this.used === this.length) {
        this.length = 2 * (this.isVersion2 ? this.readRun() : this.readOldRun());
        this.used = 0;
      }
      const { run, used } = this;
      const taken = Math.min(this.length - used, words.length - at);
      for (let i = 0; i < taken; i++) words[at + i] = run[used + i];
      this.used += taken;
      at += taken;
    }
    return words;
  }

  takeInt32(count: number): Int32Array {
    const words = this.takeWords(count);
    const values = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      values[i] = words[2 * i];
      if (values[i] >> 31 !== words[2 * i + 1]) throw new Error("a number is too large for its type");
    }
    return values;
  }

  private readVarint(i: number): void {
    setWords(this.run, i, this.isSigned ? this.input.zigzag() : this.input.varint());
  }

  private readOldRun(): number {
    const header = this.input.byte();
    if (header >= 128) {
      for (let i = 0; i < 256 - header; i++) this.readVarint(i);
      return 256 - header;
    }
    const step = (this.input.byte() << 24) >> 24;
    this.readVarint(0);
    for (let i = 1; i < header + 3; i++) this.add(i, i - 1, step, step >> 31);
    return header + 3;
  }

  private readRun(): number {
    const { input, run } = this;
    const header = input.byte();
    const form = header >> 6;
    if (form === 0) {
      this.unpack(run, 0, 1, 8 * (1 + (header >> 3)));
      this.restoreSigns(1);
      for (let i = 2; i < 2 * ((header & 7) + 3); i++) run[i] = run[i - 2];
      return (header & 7) + 3;
    }
    const widthCode = (header >> 1) & 31;
    const count = 1 + (((header & 1) << 8) | input.byte());
    if (form === 2) this.readPatched(count, WIDTHS[widthCode]);
    else if (form === 3) this.readDeltas(count, widthCode === 0 ? 0 : WIDTHS[widthCode]);
    else {
      this.unpack(run, 0, count, WIDTHS[widthCode]);
      this.restoreSigns(count);
    }
    return count;
  }

  /** The first value, the first step, and then the sizes of the other steps unless all are equal. */
  private readDeltas(count: number, width: number): void {
    const { run } = this;
    this.readVarint(0);
    setWords(run, 1, this.input.zigzag());
    const [low, high] = [run[2], run[3]];
    if (width > 0) this.unpack(run, 2, count, width);
    for (let i = 1; i < count; i++) {
      if (i === 1 || width === 0) this.add(i, i - 1, low, high);
      else if (high >= 0) this.add(i, i - 1, run[2 * i], run[2 * i + 1]);
      else this.add(i, i - 1, -run[2 * i], ~run[2 * i + 1] + (run[2 * i] === 0 ? 1 : 0));
    }
  }

  /** A base, the low bits of what each value adds to it, and the high bits of the few that have more. */
  private readPatched(count: number, width: number): void {
    const { input, run } = this;
    const [third, fourth] = [input.byte(), input.byte()];
    const [baseBytes, patchWidth, gapWidth, patchCount] = [
      1 + (third >> 5),
      WIDTHS[third & 31],
      1 + (fourth >> 5),
      fourth & 31,
    ];
    const signed = input.take(baseBytes).reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
    const size = BigInt.asUintN(8 * baseBytes - 1, signed);
    const base = new Int32Array(BigInt64Array.of(size === signed ? size : -size).buffer);
    const entryWidth = WIDTHS.find((candidate) => candidate >= patchWidth + gapWidth);
    if (entryWidth === undefined) throw new Error("a run of integers does not decode");
    this.unpack(run, 0, count, width);
    const patches = new BigUint64Array(patchCount);
    this.unpack(new Int32Array(patches.buffer), 0, patchCount, entryWidth);
    const values = new BigUint64Array(run.buffer);
    let at = 0;
    for (const patch of patches) {
      at += Number(patch >> BigInt(patchWidth));
      if (at >= count) throw new Error("a run of integers does not decode");
      values[at] |= BigInt.asUintN(patchWidth, patch) << BigInt(width);
    }
    for (let i = 0; i < count; i++) this.add(i, i, base[0], base[1]);
  }

  private unpack(words: Int32Array, from: number, to: number, width: number): void {
    const { bits } = this;
    for (let i = from; i < to; i++) {
      words[2 * i + 1] = width > 32 ? bits.read(width - 32) : 0;
      words[2 * i] = bits.read(Math.min(width, 32));
    }
    bits.align();
  }

  private restoreSigns(count: number): void {
    const { run } = this;
    for (let i = 0; this.isSigned && i < 2 * count; i += 2) {
      const sign = -(run[i] & 1);
      run[i] = ((run[i] >>> 1) | (run[i + 1] << 31)) ^ sign;
      run[i + 1] = (run[i + 1] >>> 1) ^ sign;
    }
  }

  private add(target: number, source: number, low: number, high: number): void {
    const { run } = this;
    const sum = (run[2 * source] >>> 0) + (low >>> 0);
    run[2 * target + 1] = run[2 * source + 1] + high + (sum >= 2 ** 32 ? 1 : 0);
    run[2 * target] = sum;
  }
}
