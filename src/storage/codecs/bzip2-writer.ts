import { ByteWriter } from "../byte-writer.js";
import { addToStreamCrc, BLOCK_MARK, blockCrc, END_MARK, GROUP_SIZE, moveToFront } from "./bzip2-format.js";

/** Under the format's 900,000, since a block that fits the processor's cache sorts much faster. */
const BLOCK_BYTES = 2 ** 17;
const MAX_CODE_BITS = 17;

/** Writes one stream. */
export class Bzip2Writer {
  private readonly out = new ByteWriter();
  private held = 0;
  private count = 0;
  private crc = 0;

  constructor() {
    this.out.pushText("BZh9");
  }

  /** Gives the compressed bytes that are ready, which are valid until the next call. */
  write(bytes: Uint8Array, isLast: boolean): Uint8Array {
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) this.writeBlock(bytes.subarray(at, at + BLOCK_BYTES));
    if (isLast) {
      this.putMark(END_MARK, this.crc);
      this.put(0, (8 - this.count) % 8);
    }
    return this.out.take();
  }

  private put(value: number, width: number): void {
    this.held = (this.held << width) | value;
    for (this.count += width; this.count >= 8; this.count -= 8) this.out.pushByte(this.held >>> (this.count - 8));
  }

  private putMark(mark: readonly number[], crc: number): void {
    for (const half of mark) this.put(half, 24);
    for (const half of [crc >>> 16, crc & 0xffff]) this.put(half, 16);
  }

  private writeBlock(bytes: Uint8Array): void {
    const crc = blockCrc(bytes);
    this.crc = addToStreamCrc(this.crc, crc);
    this.putMark(BLOCK_MARK, crc);
    const text = shortenRuns(bytes);
    const rotations = sortRotations(text);
    this.put(0, 1);
    this.put(rotations.indexOf(0), 24);

    const isUsed = new Uint8Array(256);
    for (let i = 0; i < text.length; i++) isUsed[text[i]] = 1;
    const ranges = Array.from({ length: 16 }, (_, high) => isUsed.subarray(16 * high, 16 * high + 16));
    for (const range of ranges) this.put(Number(range.includes(1)), 1);
    for (const range of ranges) if (range.includes(1)) for (const bit of range) this.put(bit, 1);
    const used = Uint8Array.from(isUsed.keys()).filter((byte) => isUsed[byte] === 1);
    this.writeSymbols(symbolsOf(text, rotations, used), used.length + 2);
  }

  /** The format wants two tables at least. Both are the same, and every group picks the first. */
  private writeSymbols(symbols: Uint16Array, size: number): void {
    const weights = new Array<number>(size).fill(1);
    for (let i = 0; i < symbols.length; i++) weights[symbols[i]]++;
    const lengths = codeLengths(weights);
    const groups = Math.ceil(symbols.length / GROUP_SIZE);
    this.put(2, 3);
    this.put(groups, 15);
    for (let i = 0; i < groups; i++) this.put(0, 1);
    for (let table = 0; table < 2; table++) {
      let current = lengths[0];
      this.put(current, 5);
      for (const length of lengths) {
        for (; current !== length; current += Math.sign(length - current)) this.put(current < length ? 2 : 3, 2);
        this.put(0, 1);
      }
    }
    const codes = new Int32Array(size);
    for (let length = 1, code = 0; length <= MAX_CODE_BITS; length++, code *= 2) {
      for (let symbol = 0; symbol < size; symbol++) if (lengths[symbol] === length) codes[symbol] = code++;
    }
    for (let i = 0; i < symbols.length; i++) this.put(codes[symbols[i]], lengths[symbols[i]]);
  }
}

function shortenRuns(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  for (let at = 0, run = 1; at < bytes.length; at += run) {
    for (run = 1; run < 255 && at + run < bytes.length && bytes[at + run] === bytes[at]; ) run++;
    out.pushBytes(bytes, at, at + Math.min(run, 4));
    if (run >= 4) out.pushByte(run - 4);
  }
  return out.take();
}

/** Where each rotation starts, in sorted order. Each round doubles the length by which they are ranked. */
function sortRotations(text: Uint8Array): Int32Array {
  const { length } = text;
  let [ranks, newRanks] = [Int32Array.from(text), new Int32Array(length)];
  const order = new Int32Array(length).map((_, i) => i);
  const shifted = new Int32Array(length);
  for (let span = 0, classes = 256; span < length; span = Math.max(1, 2 * span)) {
    const starts = new Int32Array(classes + 1);
    for (let i = 0; i < length; i++) {
      shifted[i] = order[i] < span ? order[i] - span + length : order[i] - span;
      starts[ranks[i] + 1]++;
    }
    for (let rank = 1; rank < classes; rank++) starts[rank] += starts[rank - 1];
    for (let i = 0; i < length; i++) order[starts[ranks[shifted[i]]]++] = shifted[i];
    classes = 0;
    for (let i = 0, first = -1, second = -1; i < length; i++) {
      const at = order[i];
      const later = ranks[at + span < length ? at + span : at + span - length];
      if (ranks[at] !== first || later !== second) classes++;
      first = ranks[at];
      second = later;
      newRanks[at] = classes - 1;
    }
    if (classes === length) break;
    [ranks, newRanks] = [newRanks, ranks];
  }
  return order;
}

/** The rotations' last bytes, as positions in a list of recent ones. Symbols 0 and 1 count repeats in binary. */
function symbolsOf(text: Uint8Array, rotations: Int32Array, recent: Uint8Array): Uint16Array {
  const symbols = new Uint16Array(text.length + 1);
  let count = 0;
  for (let i = 0, run = 0; i <= text.length; i++) {
    let position = i === text.length ? recent.length : 0;
    if (position === 0)
      for (const byte = text[(rotations[i] || text.length) - 1]; recent[position] !== byte; ) position++;
    if (position === 0) {
      run++;
      continue;
    }
    for (; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
    symbols[count++] = position + 1;
    if (i < text.length) moveToFront(recent, position);
  }
  return symbols.subarray(0, count);
}

/** Huffman's lengths, with the weights flattened until the longest fits. */
function codeLengths(weights: readonly number[]): number[] {
  const lengths = weights.map(() => 0);
  const trees = weights.map((weight, symbol) => ({ weight, symbols: [symbol] }));
  while (trees.length > 1) {
    const [a, b] = trees.sort((x, y) => y.weight - x.weight).splice(-2);
    const symbols = [...a.symbols, ...b.symbols];
    for (const symbol of symbols) lengths[symbol]++;
    trees.push({ weight: a.weight + b.weight, symbols });
  }
  return Math.max(...lengths) <= MAX_CODE_BITS ? lengths : codeLengths(weights.map((weight) => (weight >> 1) + 1));
}
