import { isUtf8 } from "node:buffer";
import { BINARY, BOOLEAN, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { ifElse, isNotNull, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { ANY, repeated, text } from "../parameters.js";
import { asBuffer, decodeText, encodeText } from "./charsets.js";

const encode = defineFunction({
  name: "encode",
  summary: "The string's bytes in US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.",
  parameters: { value: STRING, charset: text(STRING) },
  returns: BINARY,
  failure: "sql",
  evaluate: () => encodeText,
  examples: [["encode('é', 'ISO-8859-1')", "[E9]"]],
});

const decodeBytes = defineFunction({
  name: "decode",
  internal: true,
  summary: "The string that bytes spell.",
  parameters: { value: BINARY, charset: STRING },
  returns: STRING,
  failure: "sql",
  evaluate: () => decodeText,
});

const decode = defineFunction({
  name: "decode",
  summary:
    "With a character set, the inverse of `encode`. With pairs of a search and a result, the result whose search is " +
    "`<=>` the value, or else the last argument, or NULL.",
  parameters: { value: ANY, rest: text(repeated(ANY)) },
  rewrite: ([value, ...rest], { settings, apply }) => {
    if (rest.length === 1) {
      const args = [value, rest[0]].map((arg, i) =>
        implicitCast(arg, [i === 0 ? BINARY : STRING], settings, "decode", i),
      );
      return buildCall(decodeBytes, args, settings);
    }
    const branches = rest.map((arg, i) => (i % 2 === 0 && i + 1 < rest.length ? apply("<=>", value, arg) : arg));
    return apply("when", ...branches, ...(rest.length % 2 === 0 ? [literal(null, STRING)] : []));
  },
  examples: [
    ["decode(X'E9', 'ISO-8859-1')", "é"],
    ["decode(2, 1, 'one', 2, 'two', 'many')", "two"],
  ],
});

/** A STRING is always valid, so only one that is being cast from BINARY has anything to check. */
function bytesBehind(value: Expression): Expression | undefined {
  return value.kind === "Cast" && value.args[0].type.kind === "binary" ? value.args[0] : undefined;
}

const isValidBytes = defineFunction({
  name: "is_valid_utf8",
  internal: true,
  summary: "Whether the bytes are UTF-8.",
  parameters: { value: BINARY },
  returns: BOOLEAN,
  failure: "none",
  evaluate: () => isUtf8,
});

const validateBytes = defineFunction({
  name: "validate_utf8",
  internal: true,
  summary: "The string that UTF-8 bytes spell.",
  parameters: { value: BINARY },
  returns: STRING,
  failure: "sql",
  evaluate: () => (bytes: Uint8Array) => {
    if (isUtf8(bytes)) return asBuffer(bytes).toString();
    const detail = "`validate_utf8` met bytes that are not UTF-8. Use `try_validate_utf8` or `make_valid_utf8`.";
    throw new FiresteelError("INVALID_UTF8_STRING", detail);
  },
});

const isValidUtf8 = defineFunction({
  name: "is_valid_utf8",
  summary: "Whether a binary value is UTF-8. A string always is.",
  parameters: { value: STRING },
  rewrite: ([value], { settings }) => {
    const bytes = bytesBehind(value);
    return bytes
      ? buildCall(isValidBytes, [bytes], settings)
      : ifElse(isNotNull(value), literal(true, BOOLEAN), literal(null, BOOLEAN));
  },
  examples: [["is_valid_utf8(X'FF')", "false"]],
});

const validateUtf8 = defineFunction({
  name: "validate_utf8",
  summary: "The value as a string. It fails if the value is not UTF-8.",
  parameters: { value: STRING },
  rewrite: ([value], { settings }) => {
    const bytes = bytesBehind(value);
    return bytes ? buildCall(validateBytes, [bytes], settings) : value;
  },
  examples: [["validate_utf8(X'C3A9')", "é"]],
});

const tryValidateUtf8 = defineFunction({
  name: "try_validate_utf8",
  summary: "Like `validate_utf8`, but NULL where that fails.",
  parameters: { value: STRING },
  rewrite: ([value], { apply }) => ifElse(apply("is_valid_utf8", value), value, literal(null, STRING)),
  examples: [["try_validate_utf8(X'FF')", "NULL"]],
});

const makeValidUtf8 = defineFunction({
  name: "make_valid_utf8",
  summary: "The value as a string, with U+FFFD for what is not UTF-8.",
  parameters: { value: STRING },
  rewrite: ([value]) => value,
  examples: [["ascii(make_valid_utf8(X'FF'))", "65533"]],
});

export const textEncodingFunctions: readonly SqlFunction[] = [
  encode,
  decode,
  isValidUtf8,
  validateUtf8,
  tryValidateUtf8,
  makeValidUtf8,
  decodeBytes,
  isValidBytes,
  validateBytes,
];
