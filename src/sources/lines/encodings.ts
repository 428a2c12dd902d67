import { Buffer, isUtf8 } from "node:buffer";
import type iconv from "iconv-lite";
import { FiresteelError } from "../../core/errors.js";
import type { OptionReader } from "../../text/options.js";
import { TextBuffer } from "../../text/text-buffer.js";
import type { InferenceContext } from "../format.js";

export const UTF8 = "UTF-8";
const WESTERN = "windows-1252";

export async function loadIconv(): Promise<typeof iconv> {
  return (await import("iconv-lite")).default;
}

export async function encodingOption(options: OptionReader): Promise<string | undefined> {
  const name = options.text("encoding") === undefined ? "charset" : "encoding";
  const encoding = options.text(name);
  if (encoding === undefined) return undefined;
  if (/^utf-?8$/i.test(encoding)) return UTF8;
  const isKnown = (await loadIconv()).encodingExists(encoding) && !/^(?:hex|base64)$/i.test(encoding);
  return isKnown ? encoding : options.refuse(name, "the name of an encoding, such as UTF-16 or windows-1251");
}

/** By the first bytes in hexadecimal: a byte-order mark, or else the zeros beside two ASCII characters. */
const WIDE_ENCODINGS: readonly (readonly [string, RegExp])[] = [
  ["UTF-32LE", /^(?:fffe0000|(?!00)..000000)/],
  ["UTF-32BE", /^(?:0000feff|000000(?!00))/],
  ["UTF-16LE", /^(?:fffe|(?:(?!00)..00){2})/],
  ["UTF-16BE", /^(?:feff|(?:00(?!00)..){2})/],
];

export function detectEncoding(path: string, head: Uint8Array, warn: InferenceContext["warn"]): string {
  const magic = Buffer.from(head.subarray(0, 4)).toString("hex");
  const wide = WIDE_ENCODINGS.find(([, pattern]) => pattern.test(magic));
  if (wide !== undefined) return wide[0];
  if (magic.startsWith("efbbbf") || isUtf8(head)) return UTF8;
  // The last character may be cut short, so it does not vote.
  let votes = 0;
  for (let at = 0; at < head.length - 3; at += sequenceLength(head, at) || 1) {
    if (head[at] > 0x7f) votes += sequenceLength(head, at) > 0 ? 1 : -1;
  }
  if (votes >= 0) return UTF8;
  // Western text has an accent here and there. In other scripts whole words lie outside ASCII.
  const runs =
    Buffer.from(head)
      .toString("latin1")
      .match(/[\x80-\xff]+/g) ?? [];
  if (2 * runs.filter((run) => run.length > 3).join("").length > runs.join("").length) {
    throw new FiresteelError(
      "MALFORMED_CHARACTER_CODING",
      `${path} is neither UTF-8 nor Western text. Set the option encoding, to windows-1251, GBK or Shift_JIS, say.`,
    );
  }
  warn("text.encoding", `${path} is not UTF-8, and is read as ${WESTERN}. If it is not that, set the option encoding.`);
  return WESTERN;
}

/** The length of the valid UTF-8 character at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  return isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}

export interface Repair {
  readonly bytes: Uint8Array;
  /** The position of the first byte that was not UTF-8. */
  readonly at: number;
  /** What such bytes were taken for, in words. */
  readonly takenFor: string;
}

/** Makes bytes valid UTF-8. A stray byte is windows-1252, unless the user said that the text is UTF-8. */
export async function repairUtf8(bytes: Uint8Array, isEncodingGiven: boolean): Promise<Repair | undefined> {
  if (isUtf8(bytes)) return undefined;
  const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const characters = isEncodingGiven ? "\ufffd".repeat(256) : (await loadIconv()).decode(everyByte, WESTERN);
  const repaired = new TextBuffer();
  let [copied, first] = [0, -1];
  for (let at = 0; at < bytes.length; ) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      if (first < 0) first = at;
      repaired.pushBytes(bytes, copied, at);
      repaired.pushText(characters[bytes[at]]);
      copied = at + 1;
    }
    at += length || 1;
  }
  repaired.pushBytes(bytes, copied);
  return { bytes: repaired.take(), at: first, takenFor: isEncodingGiven ? "U+FFFD" : WESTERN };
}
