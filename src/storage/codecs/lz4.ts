import { Buffer } from "node:buffer";
import { ByteReader } from "../byte-reader.js";
import { ByteWriter } from "../byte-writer.js";
import type { ByteSource } from "./byte-source.js";
import { checkSize } from "./limits.js";
import { Expansion, findMatches } from "./matches.js";
import { loadXxhash } from "./xxhash.js";

const MAGIC = 0x184d2204;
const WINDOW = 0xffff;
const FRAME_BLOCK_BYTES = 4 * 2 ** 20;
const FLAG = { independent: 32, blockChecksum: 16, size: 8, checksum: 4 } as const;
/** The other flags must say: version 1, nothing in the reserved bit, and no dictionary. */
const [FIXED_FLAGS, VERSION_1] = [0xc3, 0x40];

export function compressLz4(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  function extend(count: number): void {
    for (let left = count - 15; left >= 0; left -= 255) out.pushByte(Math.min(left, 255));
  }
  function literals(from: number, to: number, copied: number): void {
    out.pushByte((Math.min(to - from, 15) << 4) | Math.min(copied, 15));
    extend(to - from);
    out.pushBytes(bytes, from, to);
  }
  const rest = findMatches(bytes, WINDOW, (from, at, distance, length) => {
    literals(from, at, length - 4);
    out.pushByte(distance & 255);
    out.pushByte(distance >> 8);
    extend(length - 4);
  });
  literals(rest, bytes.length, 0);
  return out.take();
}

/** Copies may reach back into `history`. */
export function decompressLz4(bytes: Uint8Array, limit: number, history: Uint8Array = new Uint8Array(0)): Uint8Array {
  const input = new ByteReader(bytes);
  const out = new Expansion(limit + history.length, 4 * bytes.length + history.length);
  out.literals(new ByteReader(history), history.length);
  function extended(count: number): number {
    let total = count;
    for (let more = count === 15 ? 255 : 0; more === 255; total += more) more = input.byte();
    return total;
  }
  for (;;) {
    const token = input.byte();
    out.literals(input, extended(token >> 4));
    if (input.remaining === 0) return out.finish().subarray(history.length);
    out.copy(input.unsigned(2), 4 + extended(token & 15));
  }
}

/** One frame, as the `lz4` command and Arrow have them. */
export function compressLz4Frame(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  out.pushUnsigned(MAGIC, 4);
  // Independent blocks of up to 4 MiB, and the checksum of those two bytes.
  out.pushBytes(Uint8Array.of(0x60, 0x70, 0x73));
  for (let at = 0; at < bytes.length; at += FRAME_BLOCK_BYTES) {
    const plain = bytes.subarray(at, at + FRAME_BLOCK_BYTES);
    const packed = compressLz4(plain);
    const isPlain = packed.length >= plain.length;
    out.pushUnsigned(isPlain ? 2 ** 31 + plain.length : packed.length, 4);
    out.pushBytes(isPlain ? plain : packed);
  }
  out.pushUnsigned(0, 4);
  return out.take();
}

export async function* readLz4Frames(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { h32Raw, create32 } = await loadXxhash();
  async function verify(checksum: number, part: string): Promise<void> {
    if ((await source.unsigned(4)) !== checksum) throw new Error(`a ${part} fails its checksum`);
  }
  while (!(await source.isDone())) {
    const magic = await source.unsigned(4);
    if (await source.skipsFrame(magic)) continue;
    const [flags, sizeCode] = await source.peek(2);
    const descriptor = await source.take(flags & FLAG.size ? 10 : 2);
    const isKnown = magic === MAGIC && (flags & FIXED_FLAGS) === VERSION_1 && (sizeCode & 0xcf) === 0x40;
    if (!isKnown || (await source.unsigned(1)) !== ((h32Raw(descriptor) >> 8) & 255)) {
      throw new Error("a frame has a wrong header");
    }
    const limit = 4 ** (4 + (sizeCode >> 4));
    const hash = flags & FLAG.checksum ? create32() : undefined;
    let history: Uint8Array = new Uint8Array(0);
    let total = 0;
    for (let size = await source.unsigned(4); size !== 0; size = await source.unsigned(4)) {
      checkSize(size % 2 ** 31, limit);
      const stored = await source.take(size % 2 ** 31);
      if (flags & FLAG.blockChecksum) await verify(h32Raw(stored), "block");
      const block = size >= 2 ** 31 ? stored : decompressLz4(stored, limit, history);
      if (!(flags & FLAG.independent)) history = Buffer.concat([history, block.subarray(-WINDOW)]).subarray(-WINDOW);
      hash?.update(block);
      total += block.length;
      yield block;
    }
    if (hash !== undefined) await verify(hash.digest(), "frame");
    if (flags & FLAG.size && total !== new ByteReader(descriptor.subarray(2)).unsigned(8)) {
      throw new Error("a frame is not as long as it says");
    }
  }
}
