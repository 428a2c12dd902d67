import { Buffer } from "node:buffer";
import { encodeUtf8 } from "../../columnar/utf8.js";
import { BIGINT, BINARY, isNumeric, STRING } from "../../core/data-types.js";
import { FiresteelError, invalidArgument } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { Literal } from "../../plan/expression.js";
import { type CallInfo, defineFunction, type SqlFunction } from "../define.js";
import { unsignedDigits } from "../math/whole-numbers.js";
import { mismatch } from "../mismatch.js";
import { constant, oneOf, optional, type TypeFamily } from "../parameters.js";
import { asBuffer } from "./charsets.js";

const NUMBER_AS_BIGINT: TypeFamily = {
  kind: "family",
  name: "BIGINT",
  has: ({ kind }) => kind === "bigint",
  ofNull: BIGINT,
  ofOther: (type) => (isNumeric(type) ? BIGINT : undefined),
};

const hex = defineFunction({
  name: "hex",
  summary: "The hexadecimal digits of a BIGINT, or of the bytes of a binary value or a string.",
  parameters: { value: oneOf(NUMBER_AS_BIGINT, BINARY, STRING) },
  returns: STRING,
  failure: "none",
  evaluate: ({ args: [{ type }] }) => {
    if (type.kind === "bigint") return (value: Wide) => unsignedDigits(value, 16);
    return (value: string | Uint8Array) => Buffer.from(value).toString("hex").toUpperCase();
  },
  examples: [["hex(255)", "FF"]],
});

function fromHex(digits: string): Uint8Array | null {
  return /[^\da-f]/i.test(digits)
    ? null
    : new Uint8Array(Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, "hex"));
}

const unhex = defineFunction({
  name: "unhex",
  summary: "The bytes that hexadecimal digits spell, or NULL if there is another character.",
  parameters: { digits: STRING },
  returns: BINARY,
  failure: "none",
  nullable: true,
  evaluate: () => fromHex,
  examples: [["unhex('1f0')", "[01 F0]"]],
});

const base64 = defineFunction({
  name: "base64",
  summary: "The bytes in Base64, with CR LF after every 76 characters.",
  parameters: { value: BINARY },
  returns: STRING,
  failure: "none",
  evaluate: () => (bytes: Uint8Array) =>
    asBuffer(bytes)
      .toString("base64")
      .replace(/.{76}(?!$)/g, "$&\r\n"),
  examples: [["base64('flint')", "ZmxpbnQ="]],
});

/** The padding may be left out, but not be wrong. */
function fromBase64(text: string): Uint8Array | null {
  const [, digits, padding] = /^([A-Za-z\d+/]*)(={0,2})$/.exec(text) ?? [];
  if (digits === undefined || digits.length % 4 === 1 || (padding !== "" && text.length % 4 !== 0)) return null;
  return new Uint8Array(Buffer.from(digits, "base64"));
}

const unbase64 = defineFunction({
  name: "unbase64",
  summary: "The bytes that Base64 spells. Characters outside its alphabet are skipped.",
  parameters: { value: STRING },
  returns: BINARY,
  failure: "sql",
  evaluate: () => (text: string) => {
    const kept = text.replace(/[^A-Za-z\d+/=]/g, "");
    const end = kept.includes("=") ? 4 * Math.floor(kept.indexOf("=") / 4) + 4 : kept.length;
    const bytes = /[^=]/.test(kept.slice(end)) ? null : fromBase64(kept.slice(0, end));
    if (bytes !== null) return bytes;
    throw invalidArgument("`unbase64` met a string that ends wrongly. Use try_to_binary(value, 'base64') to get NULL.");
  },
  examples: [["string(unbase64('ZmxpbnQ='))", "flint"]],
});

type Reader = (text: string) => Uint8Array | null;

const READERS: ReadonlyMap<string, Reader> = new Map([
  ["hex", fromHex],
  ["base64", (text) => (/=\s/.test(text) ? null : fromBase64(text.replace(/\s/g, "")))],
  ["utf-8", encodeUtf8],
  ["utf8", encodeUtf8],
]);

function formatOf({ args }: CallInfo): string {
  return String((args[1] as Literal | undefined)?.value ?? "hex").toLowerCase();
}

const TO_BINARY = { value: STRING, format: constant(optional(STRING)) };

const toBinary = defineFunction({
  name: "to_binary",
  summary: "The bytes that a string spells in `hex`, which is the default, `base64` or `utf-8`.",
  parameters: TO_BINARY,
  returns: (call) => {
    if (READERS.has(formatOf(call))) return BINARY;
    throw mismatch(
      "INVALID_ARG_VALUE",
      "to_binary",
      `there is no format '${formatOf(call)}'. Use hex, base64 or utf-8.`,
    );
  },
  failure: "sql",
  evaluate: (call) => {
    const read = READERS.get(formatOf(call)) as Reader;
    return (text: string) => {
      const bytes = read(text);
      if (bytes !== null) return bytes;
      throw new FiresteelError(
        "CONVERSION_INVALID_INPUT",
        `'${text}' is not ${formatOf(call)}. Use \`try_to_binary\` to get NULL.`,
      );
    };
  },
  examples: [["to_binary('/w==', 'base64')", "[FF]"]],
});

const tryToBinary = defineFunction({
  name: "try_to_binary",
  summary: "Like `to_binary`, but NULL where that fails.",
  parameters: TO_BINARY,
  returns: BINARY,
  failure: "none",
  nullable: true,
  evaluate: (call) => READERS.get(formatOf(call)) ?? (() => null),
  examples: [["try_to_binary('xyz')", "NULL"]],
});

export const binaryEncodingFunctions: readonly SqlFunction[] = [hex, unhex, base64, unbase64, toBinary, tryToBinary];
