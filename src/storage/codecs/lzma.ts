import { grown } from "../../columnar/buffers.js";
import { ByteReader } from "../byte-reader.js";

/** Where each group of probabilities starts. A length coder has two choices, 32 trees of 8, and a tree of 256. */
const [IS_MATCH, IS_REPEAT, IS_REPEAT_0, IS_REPEAT_1, IS_REPEAT_2, IS_LONG_REPEAT] = [0, 192, 204, 216, 228, 240];
const [SLOT, DISTANCE, ALIGN, MATCH_LENGTH, REPEAT_LENGTH, LITERAL] = [432, 688, 816, 832, 1346, 1860];
/** States from this one on follow a copy. */
const AFTER_COPY = 7;

export function malformedLzma(): Error {
  return new Error("an xz block does not decode");
}

/** Decodes the chunks of one LZMA2 stream. What it gives is valid until the next call. */
export class LzmaDecoder {
  private window: Uint8Array = new Uint8Array(0);
  private at = 0;
  private readonly odds = new Uint16Array(LITERAL + (0x300 << 4));
  private contextBits = 0;
  private literalMask = 0;
  private positionMask = 0;
  private state = 0;
  private distances = [0, 0, 0, 0];
  private input = new ByteReader(this.window);
  private range = 0;
  private code = 0;

  constructor(private readonly dictionarySize: number) {
    this.resetState();
  }

  resetDictionary(): void {
    this.at = 0;
  }

  resetState(): void {
    this.odds.fill(1024);
    this.state = 0;
    this.distances = [0, 0, 0, 0];
  }

  setProperties(byte: number): void {
    const literalBits = Math.floor(byte / 9) % 5;
    this.contextBits = byte % 9;
    if (byte > 224 || this.contextBits + literalBits > 4) throw malformedLzma();
    this.literalMask = (1 << literalBits) - 1;
    this.positionMask = (1 << Math.floor(byte / 45)) - 1;
  }

  addPlain(bytes: Uint8Array): Uint8Array {
    this.reserve(bytes.length);
    this.window.set(bytes, this.at);
    this.at += bytes.length;
    return bytes;
  }

  decode(bytes: Uint8Array, size: number): Uint8Array {
    this.reserve(size);
    this.input = new ByteReader(bytes);
    this.range = 2 ** 32 - 1;
    this.code = this.input.take(5).reduce((code, byte) => ((code << 8) | byte) >>> 0, 0);
    const end = this.at + size;
    while (this.at < end) {
      const position = this.at & this.positionMask;
      if (this.bit(IS_MATCH + 16 * this.state + position) === 0) this.literal();
      else this.copy(this.bit(IS_REPEAT + this.state) === 0 ? this.match(position) : this.repeat(position), end);
    }
    return this.window.subarray(end - size, end);
  }

  /** Old bytes are dropped in multiples of 16, since the low bits of the position choose probabilities. */
  private reserve(count: number): void {
    if (this.at + count <= this.window.length) return;
    const dropped = this.at > 1.5 * this.dictionarySize ? (this.at - this.dictionarySize) & ~15 : 0;
    this.window.copyWithin(0, dropped, this.at);
    this.at -= dropped;
    if (this.at + count > this.window.length) this.window = grown(this.window, this.at + count);
  }

  private literal(): void {
    const { window, at, state, contextBits } = this;
    const context = ((at & this.literalMask) << contextBits) + ((at > 0 ? window[at - 1] : 0) >> (8 - contextBits));
    const base = LITERAL + 0x300 * context;
    let symbol = 1;
    if (state >= AFTER_COPY) {
      for (let expected = window[at - this.distances[0] - 1]; symbol < 256; expected <<= 1) {
        const expectedBit = (expected >> 7) & 1;
        symbol = 2 * symbol + this.bit(base + ((1 + expectedBit) << 8) + symbol);
        if ((symbol & 1) !== expectedBit) break;
      }
    }
    while (symbol < 256) symbol = 2 * symbol + this.bit(base + symbol);
    window[this.at++] = symbol;
    this.state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
  }

  private match(position: number): number {
    const length = this.length(MATCH_LENGTH, position);
    const slot = this.tree(SLOT + 64 * Math.min(length - 2, 3), 6);
    const width = (slot >> 1) - 1;
    let distance = slot < 4 ? slot : (2 + (slot & 1)) * 2 ** width;
    if (slot >= 14) distance += 16 * this.evenBits(width - 4) + this.reverseTree(ALIGN, 4);
    else if (slot >= 4) distance += this.reverseTree(DISTANCE + distance - slot, width);
    this.promote(3, distance);
    this.state = this.state < AFTER_COPY ? 7 : 10;
    return length;
  }

  private repeat(position: number): number {
    const { state } = this;
    if (this.bit(IS_REPEAT_0 + state) === 1) {
      const which = this.bit(IS_REPEAT_1 + state) === 0 ? 1 : 2 + this.bit(IS_REPEAT_2 + state);
      this.promote(which, this.distances[which]);
    } else if (this.bit(IS_LONG_REPEAT + 16 * state + position) === 0) {
      this.state = state < AFTER_COPY ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_COPY ? 8 : 11;
    return this.length(REPEAT_LENGTH, position);
  }

  private promote(replaced: number, distance: number): void {
    for (let i = replaced; i > 0; i--) this.distances[i] = this.distances[i - 1];
    this.distances[0] = distance;
  }

  private copy(length: number, end: number): void {
    const { window, at } = this;
    const distance = this.distances[0] + 1;
    if (distance > at || at + length > end) throw malformedLzma();
    for (let i = at; i < at + length; i++) window[i] = window[i - distance];
    this.at += length;
  }

  private length(base: number, position: number): number {
    if (this.bit(base) === 0) return 2 + this.tree(base + 2 + 8 * position, 3);
    return this.bit(base + 1) === 0 ? 10 + this.tree(base + 130 + 8 * position, 3) : 18 + this.tree(base + 258, 8);
  }

  private tree(base: number, width: number): number {
    let node = 1;
    for (let i = 0; i < width; i++) node = 2 * node + this.bit(base + node);
    return node - (1 << width);
  }

  private reverseTree(base: number, width: number): number {
    const forward = this.tree(base, width);
    let value = 0;
    for (let i = 0; i < width; i++) value = 2 * value + ((forward >> i) & 1);
    return value;
  }

  private evenBits(width: number): number {
    let value = 0;
    for (let i = 0; i < width; i++) {
      this.range >>>= 1;
      const bit = this.code >= this.range ? 1 : 0;
      this.code -= bit * this.range;
      value = 2 * value + bit;
      this.normalize();
    }
    return value;
  }

  private bit(index: number): number {
    const odds = this.odds[index];
    const bound = (this.range >>> 11) * odds;
    const bit = this.code < bound ? 0 : 1;
    this.odds[index] = bit === 0 ? odds + ((2048 - odds) >> 5) : odds - (odds >> 5);
    this.range = bit === 0 ? bound : this.range - bound;
    this.code -= bit * bound;
    this.normalize();
    return bit;
  }

  private normalize(): void {
    if (this.range >= 2 ** 24) return;
    this.range *= 256;
    this.code = ((this.code << 8) | this.input.byte()) >>> 0;
  }
}
