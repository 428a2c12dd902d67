import { Buffer } from "node:buffer";
import { installedPackages } from "../../core/own-url.js";
import { ByteReader } from "../byte-reader.js";
import type { BlockCodec } from "./blocks.js";
import { type ByteSource, isSkippable } from "./byte-source.js";
import { checkSize, MAX_BLOCK_BYTES, OverLimit } from "./limits.js";
import { loadXxhash } from "./xxhash.js";

const MAGIC = 0xfd2fb528;
const BLOCK_BYTES = 128 * 1024;
const MAX_HEADER_BYTES = 18;
const RESERVED_FLAG = 8;
/** fzstd may get a copy from further back wrong, which only a checksum would show. */
const MAX_UNCHECKED_WINDOW = 2 ** 25;

interface FrameHeader {
  readonly length: number;
  readonly contentSize: number | undefined;
  readonly windowSize: number;
  readonly checksumBytes: number;
}

function readFrameHeader(input: ByteReader): FrameHeader {
  const start = input.at;
  const [magic, flags] = [input.unsigned(4), input.byte()];
  if (magic !== MAGIC || flags & RESERVED_FLAG) throw new Error("a frame has a wrong header");
  const isSingle = (flags & 32) !== 0;
  const window = isSingle ? 0 : input.byte();
  if (input.unsigned([0, 1, 2, 4][flags & 3]) !== 0) throw new Error("a frame needs a dictionary");
  const width = [Number(isSingle), 2, 4, 8][flags >> 6];
  const contentSize = width === 0 ? undefined : input.unsigned(width) + (width === 2 ? 256 : 0);
  const windowSize = isSingle ? (contentSize as number) : 2 ** (7 + (window >> 3)) * (8 + (window & 7));
  return { length: input.at - start, contentSize, windowSize, checksumBytes: flags & 4 };
}

/** The bytes that follow a block's three-byte header. */
function storedSize(header: number): number {
  return ((header >> 1) & 3) === 1 ? 1 : header >> 3;
}

let loading: Promise<BlockCodec> | undefined;

export function loadZstd(): Promise<BlockCodec> {
  loading ??= Promise.resolve().then(async (): Promise<BlockCodec> => {
    const zstd = installedPackages()("@bokuweb/zstd-wasm") as typeof import("@bokuweb/zstd-wasm");
    await zstd.init();
    // The library allocates what a frame claims, so each frame is measured first.
    function decompressFrame(input: ByteReader, limit: number): Uint8Array {
      const start = input.at;
      if (isSkippable(input.unsigned(4))) return input.take(input.unsigned(4)).subarray(0, 0);
      input.at = start;
      const { contentSize, checksumBytes } = readFrameHeader(input);
      checkSize(contentSize ?? 0, limit);
      let bound = 0;
      for (let header = 0; (header & 1) === 0; bound += BLOCK_BYTES) {
        header = input.unsigned(3);
        input.skip(storedSize(header));
      }
      input.skip(checksumBytes);
      try {
        return zstd.decompress(input.bytes.subarray(start, input.at), { defaultHeapSize: Math.min(bound, limit) });
      } catch (cause) {
        if (contentSize === undefined) checkSize(bound - BLOCK_BYTES, limit);
        throw new Error("a zstd block does not decode", { cause });
      }
    }
    return {
      compress: (bytes, level) => zstd.compress(bytes, level),
      decompress(bytes, limit) {
        const frames: Uint8Array[] = [];
        for (let input = new ByteReader(bytes), left = limit; input.remaining > 0; ) {
          frames.push(decompressFrame(input, left));
          left -= frames[frames.length - 1].length;
        }
        return frames.length === 1 ? frames[0] : Buffer.concat(frames);
      },
    };
  });
  return loading;
}

/** Frames of any size, a block at a time. */
export async function* readZstdFrames(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { Decompress } = await import("fzstd");
  while (!(await source.isDone())) {
    const start = await source.peek(MAX_HEADER_BYTES);
    if (start[3] === 0x18 && (await source.skipsFrame(await source.unsigned(4)))) continue;
    const { length, contentSize, windowSize, checksumBytes } = readFrameHeader(new ByteReader(start));
    checkSize(windowSize, MAX_BLOCK_BYTES / 2);
    const hash = checksumBytes > 0 ? (await loadXxhash()).create64() : undefined;
    if (hash === undefined && Math.min(windowSize, contentSize ?? windowSize) > MAX_UNCHECKED_WINDOW) {
      throw new OverLimit("a zstd frame with no checksum has a window over the limit of 32 MiB");
    }
    const ready: Uint8Array[] = [];
    const decoder = new Decompress((block) => ready.push(block));
    let [pending, size] = [await source.take(length), 0];
    for (let header = 0; (header & 1) === 0; pending = new Uint8Array(0)) {
      header = new ByteReader(await source.peek(3)).unsigned(3);
      checkSize(header >> 3, BLOCK_BYTES);
      const isLast = (header & 1) === 1;
      const stored = await source.take(3 + storedSize(header) + (isLast ? checksumBytes : 0));
      decoder.push(Buffer.concat([pending, stored]), isLast);
      for (const block of ready.splice(0)) {
        size += block.length;
        hash?.update(block);
        yield block;
      }
      if (
        isLast &&
        hash &&
        Number(BigInt.asUintN(32, hash.digest())) !== new ByteReader(stored.subarray(-4)).unsigned(4)
      ) {
        throw new Error("a frame fails its checksum");
      }
    }
    if (size !== (contentSize ?? size)) throw new Error("a frame is not as long as it says");
  }
}
