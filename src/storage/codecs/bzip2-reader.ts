import { BitReader } from "../bit-reader.js";
import { ByteReader } from "../byte-reader.js";
import { ByteWriter } from "../byte-writer.js";
import type { ByteSource } from "./byte-source.js";
import { addToStreamCrc, BLOCK_MARK, blockCrc, END_MARK, GROUP_SIZE, moveToFront } from "./bzip2-format.js";

const MAX_CODE_BITS = 20;
/** A block has up to 900,000 symbols. */
const MAX_STORED_BYTES = 2_400_000;

export async function* readBzip2(source: ByteSource): AsyncGenerator<Uint8Array> {
  while (!(await source.isDone())) {
    const level = /^BZh([1-9])$/.exec(String.fromCharCode(...(await source.take(4))))?.[1];
    if (level === undefined) throw new Error("a stream has a wrong header");
    const bits = new BitReader(new ByteReader(new Uint8Array(0)));
    for (let streamCrc = 0, isLast = false; !isLast; await source.take(bits.input.at)) {
      bits.input = new ByteReader(await source.peek(MAX_STORED_BYTES));
      const mark = [bits.read(24), bits.read(24)].join();
      const crc = (bits.read(16) << 16) | bits.read(16);
      isLast = mark === END_MARK.join();
      if (!isLast && mark !== BLOCK_MARK.join()) throw malformed();
      const block = isLast ? undefined : readBlock(bits, 100_000 * Number(level));
      if (crc !== (block ? blockCrc(block) : streamCrc)) throw new Error("a block fails its checksum");
      streamCrc = addToStreamCrc(streamCrc, crc);
      if (block) yield block;
    }
  }
}

function malformed(): Error {
  return new Error("a bzip2 block does not decode");
}

function readBlock(bits: BitReader, capacity: number): Uint8Array {
  if (bits.read(1) === 1) throw malformed();
  const origin = bits.read(24);
  const setBits = (): number[] => [...Array(16).keys()].filter(() => bits.read(1) === 1);
  const recent = Uint8Array.from(setBits().flatMap((high) => setBits().map((low) => 16 * high + low)));
  const order = Uint8Array.from({ length: bits.read(3) }, (_, i) => i);
  const selectors = Uint8Array.from({ length: bits.read(15) }, () => {
    let position = 0;
    while (bits.read(1) === 1) position++;
    if (position >= order.length) throw malformed();
    return moveToFront(order, position);
  });
  const codes = Array.from(order, () => readCode(bits, recent.length + 2));
  const last = new Uint8Array(capacity);
  let [length, run, weight] = [0, 0, 1];
  for (let i = 0; ; i++) {
    const code = codes[selectors[(i / GROUP_SIZE) | 0]];
    if (code === undefined || length + run > capacity) throw malformed();
    const symbol = readSymbol(bits, code);
    if (symbol < 2) {
      run += weight * (symbol + 1);
      weight *= 2;
      continue;
    }
    for (weight = 1; run > 0; run--) last[length++] = recent[0];
    if (symbol === recent.length + 1) break;
    last[length++] = moveToFront(recent, symbol - 1);
  }
  if (origin >= length || length > capacity) throw malformed();
  return unsort(last.subarray(0, length), origin);
}

/** A canonical Huffman code: how many codes have each length, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Int32Array;
  readonly symbols: Int32Array;
}

function readCode(bits: BitReader, size: number): Code {
  const counts = new Int32Array(MAX_CODE_BITS + 1);
  let length = bits.read(5);
  const lengths = Array.from({ length: size }, () => {
    while (bits.read(1) === 1) length += bits.read(1) === 1 ? -1 : 1;
    if (length < 1 || length > MAX_CODE_BITS) throw malformed();
    counts[length]++;
    return length;
  });
  return { counts, symbols: Int32Array.from(lengths.keys()).sort((a, b) => lengths[a] - lengths[b] || a - b) };
}

function readSymbol(bits: BitReader, { counts, symbols }: Code): number {
  for (let length = 1, rank = 0, shorter = 0; length <= MAX_CODE_BITS; length++) {
    rank = 2 * rank + bits.read(1);
    if (rank < counts[length]) return symbols[shorter + rank];
    rank -= counts[length];
    shorter += counts[length];
  }
  throw malformed();
}

/** Undoes the Burrows-Wheeler transform, and then the runs: after four equal bytes comes a count of more. */
function unsort(last: Uint8Array, origin: number): Uint8Array {
  const starts = new Int32Array(257);
  for (let i = 0; i < last.length; i++) starts[last[i] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  const links = new Int32Array(last.length);
  for (let i = 0; i < last.length; i++) links[starts[last[i]]++] = (i << 8) | last[i];
  const out = new ByteWriter();
  out.reserve(last.length);
  for (let i = 0, link = links[origin], previous = -1, run = 0; i < last.length; i++, link = links[link >> 8]) {
    const byte = link & 255;
    if (run === 4) {
      for (let more = byte; more > 0; more--) out.pushByte(previous);
      run = 0;
    } else {
      run = byte === previous ? run + 1 : 1;
      previous = byte;
      out.pushByte(byte);
    }
  }
  return out.take();
}
