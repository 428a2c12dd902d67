/** In a compressed file, each stream and each piece of metadata is a run of chunks with three-byte headers. */
import { Buffer } from "node:buffer";
import { ByteReader, endsTooSoon } from "../../storage/byte-reader.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import type { BlockCodec } from "../../storage/codecs/blocks.js";
import { checkSize, MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";

export const CHUNK_BYTES = 2 ** 18;
/** A header has 23 bits for a chunk's size. */
const MAX_CHUNK_BYTES = 2 ** 23;
/** The most that one batch takes from one stream. */
const MAX_TAKEN_BYTES = 2 ** 30;

/** Decompresses each chunk when it is reached. */
export class ChunkReader extends ByteReader {
  private readonly stored: ByteReader;

  constructor(
    bytes: Uint8Array,
    private readonly codec: BlockCodec | undefined,
  ) {
    super(codec ? new Uint8Array(0) : bytes);
    this.stored = new ByteReader(codec ? bytes : new Uint8Array(0));
  }

  all(): Uint8Array {
    this.expand(MAX_BLOCK_BYTES / 4 + 1);
    checkSize(this.remaining, MAX_BLOCK_BYTES / 4);
    return this.take(this.remaining);
  }

  protected override refill(count: number): void {
    checkSize(count, MAX_TAKEN_BYTES);
    this.expand(count);
    if (this.remaining < count) throw endsTooSoon();
  }

  private expand(count: number): void {
    const parts = this.remaining > 0 ? [this.bytes.subarray(this.at)] : [];
    for (let length = this.remaining; length < count && this.stored.remaining > 0; ) {
      const header = this.stored.unsigned(3);
      const chunk = this.stored.take(header >> 1);
      parts.push(header & 1 ? chunk : (this.codec as BlockCodec).decompress(chunk, MAX_CHUNK_BYTES));
      length += parts[parts.length - 1].length;
    }
    const joined = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    // One class of array keeps the decoders' loops fast.
    this.replace(new Uint8Array(joined.buffer, joined.byteOffset, joined.length));
  }
}

export function toChunks(bytes: Uint8Array, codec: BlockCodec | undefined): Uint8Array {
  if (codec === undefined) return bytes;
  const out = new ByteWriter();
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const plain = bytes.subarray(at, at + CHUNK_BYTES);
    const packed = codec.compress(plain);
    const isPlain = packed.length >= plain.length;
    out.pushUnsigned(isPlain ? 2 * plain.length + 1 : 2 * packed.length, 3);
    out.pushBytes(isPlain ? plain : packed);
  }
  return out.take();
}
