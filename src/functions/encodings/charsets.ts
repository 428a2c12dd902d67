import { Buffer, isUtf8 } from "node:buffer";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import { FiresteelError } from "../../core/errors.js";

/** Each direction gives `undefined` for what the character set cannot hold. */
interface Charset {
  encode(text: string): Uint8Array | undefined;
  decode(bytes: Buffer): string | undefined;
}

function singleByte(outside: RegExp): Charset {
  const within = (text: string): string | undefined => (outside.test(text) ? undefined : text);
  return {
    encode: (text) => (outside.test(text) ? undefined : Buffer.from(text, "latin1")),
    decode: (bytes) => within(bytes.toString("latin1")),
  };
}

const UTF_16LE: Charset = {
  encode: (text) => Buffer.from(text, "utf16le"),
  decode: (bytes) => {
    const text = bytes.toString("utf16le");
    return bytes.length % 2 === 0 && !/\p{Surrogate}/u.test(text) ? text : undefined;
  },
};

const UTF_16BE: Charset = {
  encode: (text) => Buffer.from(text, "utf16le").swap16(),
  decode: (bytes) => (bytes.length % 2 === 0 ? UTF_16LE.decode(Buffer.from(bytes).swap16()) : undefined),
};

const UTF_16: Charset = {
  encode: (text) => UTF_16BE.encode(text && `\ufeff${text}`),
  decode: (bytes) =>
    (bytes[0] === 0xff && bytes[1] === 0xfe ? UTF_16LE : UTF_16BE).decode(bytes)?.replace(/^\ufeff/, ""),
};

const UTF_32: Charset = {
  encode: (text) =>
    Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) as number).buffer).swap32(),
  decode: (bytes) => {
    if (bytes.length % 4 !== 0) return undefined;
    const isLittleEndian = bytes[0] === 0xff && bytes[1] === 0xfe;
    let text = "";
    for (let at = 0; at < bytes.length; at += 4) {
      const point = isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
      if (point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) return undefined;
      if (at > 0 || point !== 0xfeff) text += String.fromCodePoint(point);
    }
    return text;
  },
};

const CHARSETS: ReadonlyMap<string, Charset> = new Map([
  ["US-ASCII", singleByte(/[\x80-\uffff]/)],
  ["ISO-8859-1", singleByte(/[\u0100-\uffff]/)],
  [
    "UTF-8",
    { encode: encodeUtf8, decode: (bytes) => (isUtf8(bytes) ? decodeUtf8(bytes, 0, bytes.length) : undefined) },
  ],
  ["UTF-16", UTF_16],
  ["UTF-16BE", UTF_16BE],
  ["UTF-16LE", UTF_16LE],
  ["UTF-32", UTF_32],
]);

function charsetNamed(name: string): Charset {
  const charset = CHARSETS.get(name.toUpperCase());
  if (charset !== undefined) return charset;
  const detail = `There is no character set '${name}'. Use one of ${[...CHARSETS.keys()].join(", ")}.`;
  throw new FiresteelError("INVALID_PARAMETER_VALUE.CHARSET", detail);
}

/** The same memory, with Node's methods for text. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function encodeText(text: string, charset: string): Uint8Array {
  const bytes = charsetNamed(charset).encode(text);
  if (bytes !== undefined) return new Uint8Array(bytes);
  throw new FiresteelError(
    "MALFORMED_CHARACTER_CODING",
    `\`encode\` met a character that ${charset} lacks. Use UTF-8.`,
  );
}

export function decodeText(bytes: Uint8Array, charset: string): string {
  const text = charsetNamed(charset).decode(asBuffer(bytes));
  if (text !== undefined) return text;
  throw new FiresteelError(
    "MALFORMED_CHARACTER_CODING",
    `\`decode\` met bytes that are not ${charset}. Name their character set.`,
  );
}
