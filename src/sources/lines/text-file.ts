import { Buffer } from "node:buffer";
import { FiresteelError } from "../../core/errors.js";
import { detectCodec } from "../../storage/codecs/streams.js";
import { CR, LF } from "../../text/ascii.js";
import type { OptionReader } from "../../text/options.js";
import type { DataFile, InferenceContext } from "../format.js";
import { detectEncoding, encodingOption, UTF8 } from "./encodings.js";
import { openText, type StoredText } from "./open-text.js";

/** A file of text and how it is stored. Plain data. Positions count its bytes once they are UTF-8. */
export interface TextFile extends StoredText {
  /** Whether the user named the encoding. */
  readonly isEncodingGiven: boolean;
  /** The position after any byte-order mark. */
  readonly start: number;
  /** The byte by which lines are numbered. */
  readonly lineBreak: number;
}

export type Warn = InferenceContext["warn"];

/** The text from a file's start, which may stop in the middle of anything. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
}

/** What a file is taken to be is settled by this much of its start. */
export const HEAD_BYTES = 2 ** 16;

/** Works out a file's compression and encoding from its first bytes. */
export async function inspectText(
  { path, size }: DataFile,
  options: OptionReader,
  warn: Warn,
): Promise<{ file: TextFile; head: Head }> {
  const given = await encodingOption(options);
  let stored: StoredText = { path, size, compression: "none", encoding: UTF8 };
  let bytes = await openText(stored).read(0, HEAD_BYTES);
  stored = { ...stored, compression: compressionOf(path, bytes) };
  if (stored.compression !== "none") bytes = await openText(stored).read(0, HEAD_BYTES);
  stored = { ...stored, encoding: given ?? detectEncoding(path, bytes, warn) };
  if (stored.encoding !== UTF8) bytes = await openText(stored).read(0, HEAD_BYTES);
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  const lineBreak = !bytes.includes(LF) && bytes.includes(CR) ? CR : LF;
  return {
    file: { ...stored, isEncodingGiven: given !== undefined, start, lineBreak },
    head: { bytes: bytes.subarray(start), isWhole: bytes.length < HEAD_BYTES },
  };
}

export async function readHead(file: TextFile, length: number): Promise<Head> {
  const bytes = await openText(file).read(file.start, length);
  return { bytes, isWhole: bytes.length < length };
}

/** How files that are not text begin, in hexadecimal. */
const OTHER_FORMATS = {
  "a zip archive or an Excel workbook. Unpack it, or save it as CSV": /^504b0304/,
  "an Excel workbook. Save it as CSV": /^d0cf11e0/,
  "a Parquet file. Read it with parquet()": /^5041523115/,
  'an Avro file. Read it with format("avro")': /^4f626a01/,
  'an Arrow file. Read it with format("arrow")': /^4152524f57310000/,
};

function compressionOf(path: string, bytes: Uint8Array): StoredText["compression"] {
  const magic = Buffer.from(bytes.subarray(0, 8)).toString("hex");
  const format = Object.entries(OTHER_FORMATS).find(([, start]) => start.test(magic))?.[0];
  if (format !== undefined)
    throw new FiresteelError("FAILED_READ_FILE.NO_HINT", `${path} is not text: it is ${format}.`);
  return detectCodec(path, bytes) ?? "none";
}
