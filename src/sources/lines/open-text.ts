import { Buffer } from "node:buffer";
import { encodeUtf8 } from "../../columnar/utf8.js";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { isRemote } from "../../core/remote-paths.js";
import { OverLimit } from "../../storage/codecs/limits.js";
import { decompressStream, type StreamCodec } from "../../storage/codecs/streams.js";
import { openInput } from "../../storage/input-file.js";
import type { DataFile } from "../format.js";
import { overLimit } from "../stored/reading.js";
import { loadIconv, UTF8 } from "./encodings.js";

export interface StoredText extends DataFile {
  readonly compression: "none" | StreamCodec;
  readonly encoding: string;
}

/** A file's text as UTF-8. It holds nothing open between reads, so it can be dropped at any time. */
export interface TextReader {
  /**
   * Gives fewer bytes only at the end. Unless the file is seekable, `position` may not go back.
   * It may put them in `space`, if that is long enough.
   */
  read(position: number, length: number, space?: Uint8Array): Promise<Uint8Array>;
}

/** Whether the file's bytes are its text, so that threads can read different parts of it. */
export function isSeekable({ compression, encoding }: StoredText): boolean {
  return compression === "none" && encoding === UTF8;
}

export function openText(file: StoredText): TextReader {
  if (isSeekable(file)) return { read: (position, length, space) => readRange(file, position, length, space) };
  const pieces = file.compression === "none" ? piecesOf(file) : decompressed(file, file.compression);
  return forwardReader(file.encoding === UTF8 ? pieces : transcoded(pieces, file.encoding));
}

/** A file that has grown since it was listed, as logs do, is read as far as it went then. */
async function readRange(
  { path, size }: DataFile,
  position: number,
  length: number,
  space?: Uint8Array,
): Promise<Uint8Array> {
  const input = await openInput(path);
  try {
    if (input.size < size) {
      throw new FiresteelError("FAILED_READ_FILE.NO_HINT", `${path} changed while it was being read. Read it again.`);
    }
    const wanted = Math.max(0, Math.min(length, size - position));
    // Only `read` fetches a remote file's bytes ahead.
    if (space === undefined || space.length < wanted || isRemote(path)) return await input.read(position, wanted);
    await input.readInto(space.subarray(0, wanted), position);
    return space.subarray(0, wanted);
  } finally {
    await input.close();
  }
}

const PIECE_BYTES = 2 ** 18;

async function* piecesOf(file: DataFile): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < file.size; position += PIECE_BYTES) yield readRange(file, position, PIECE_BYTES);
}

async function* decompressed(file: DataFile, codec: StreamCodec): AsyncGenerator<Uint8Array> {
  try {
    yield* decompressStream(codec, piecesOf(file));
  } catch (cause) {
    if (cause instanceof FiresteelError) throw cause;
    if (cause instanceof OverLimit) throw overLimit(file.path, cause);
    const detail = `Cannot read ${file.path}: its ${codec} data is damaged or cut short (${messageOf(cause)}).`;
    throw new FiresteelError("FAILED_READ_FILE.NO_HINT", `${detail} Copy or download it again.`, { cause });
  }
}

async function* transcoded(pieces: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = (await loadIconv()).getDecoder(encoding);
  let held = "";
  for await (const piece of pieces) {
    const text = held + decoder.write(Buffer.from(piece.buffer, piece.byteOffset, piece.length));
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield encodeUtf8(text.slice(0, text.length - held.length));
  }
  yield encodeUtf8(held + (decoder.end() ?? ""));
}

function forwardReader(pieces: AsyncIterator<Uint8Array>): TextReader {
  let held = new Uint8Array(0);
  let heldEnd = 0;
  return {
    async read(position, length) {
      const parts: Uint8Array[] = [held];
      while (heldEnd < position + length) {
        const piece = await pieces.next();
        if (piece.done) break;
        parts.push(piece.value);
        heldEnd += piece.value.length;
      }
      const joined = Buffer.concat(parts);
      const kept = Math.max(0, heldEnd - position);
      held = new Uint8Array(joined.buffer as ArrayBuffer, joined.byteOffset + joined.length - kept, kept);
      return held.subarray(0, length);
    },
  };
}
