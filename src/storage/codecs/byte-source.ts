import { Buffer } from "node:buffer";
import { ByteReader, endsTooSoon } from "../byte-reader.js";

export type Pieces = AsyncIterable<Uint8Array>;

/** Whether `magic` starts a frame that zstd and LZ4 both leave to other programs. Its size follows. */
export function isSkippable(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

/** Bytes that arrive in pieces of any size, taken in the sizes that a parser wants. */
export class ByteSource {
  private held: Uint8Array = new Uint8Array(0);
  private readonly pieces: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  constructor(pieces: Pieces | Uint8Array) {
    this.pieces = pieces instanceof Uint8Array ? [pieces].values() : pieces[Symbol.asyncIterator]();
  }

  /** The next bytes, which stay to be taken. There are fewer than `count` only at the end. */
  async peek(count: number): Promise<Uint8Array> {
    const parts = this.held.length > 0 ? [this.held] : [];
    for (let length = this.held.length; length < count; ) {
      const piece = await this.pieces.next();
      if (piece.done) break;
      parts.push(piece.value);
      length += piece.value.length;
    }
    if (parts.length > 0) this.held = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    return this.held.subarray(0, count);
  }

  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    if (bytes.length < count) throw endsTooSoon();
    this.held = this.held.subarray(count);
    return bytes;
  }

  /** A little-endian integer. */
  async unsigned(width: number): Promise<number> {
    return new ByteReader(await this.take(width)).unsigned(width);
  }

  async bigEndian(width: number): Promise<number> {
    return (await this.take(width)).reduce((value, byte) => value * 256 + byte, 0);
  }

  async isDone(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }

  /** Passes over the frame that `magic` starts, if it is skippable. */
  async skipsFrame(magic: number): Promise<boolean> {
    if (!isSkippable(magic)) return false;
    for (let left = await this.unsigned(4); left > 0; left -= 2 ** 20) await this.take(Math.min(left, 2 ** 20));
    return true;
  }
}
