import { ByteFinder } from "../../columnar/byte-finder.js";
import { encodeUtf8, sameBytes } from "../../columnar/utf8.js";
import type { Code } from "../../compile/code.js";
import type { ByteRange, Value } from "../../compile/value.js";
import { BINARY, BOOLEAN, type DataType, STRING } from "../../core/data-types.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { oneOf } from "../parameters.js";

// A match of UTF-8 bytes is a match of characters, so strings that are held as bytes need not be decoded.

type ByteTest = (a: Uint8Array, aStart: number, aEnd: number, b: Uint8Array, bStart: number, bEnd: number) => boolean;

const startsWithBytes: ByteTest = (a, aStart, aEnd, b, bStart, bEnd) =>
  bEnd - bStart <= aEnd - aStart && sameBytes(a, aStart, b, bStart, bEnd - bStart);

const endsWithBytes: ByteTest = (a, aStart, aEnd, b, bStart, bEnd) =>
  bEnd - bStart <= aEnd - aStart && sameBytes(a, aEnd - (bEnd - bStart), b, bStart, bEnd - bStart);

const containsBytes: ByteTest = (a, aStart, aEnd, b, bStart, bEnd) => {
  const length = bEnd - bStart;
  if (length === 0) return true;
  const first = b[bStart];
  for (let i = aStart; i <= aEnd - length; i++) if (a[i] === first && sameBytes(a, i, b, bStart, length)) return true;
  return false;
};

function bytesOf(code: Code, value: Value, type: DataType): ByteRange {
  if (value.bytes !== undefined) return value.bytes;
  const array =
    type.kind === "binary" ? code.hold(value) : code.constant("bytes", `${code.bind(encodeUtf8)}(${value.datum})`);
  return { array, start: "0", end: `${array}.length` };
}

function search(name: string, method: string, test: ByteTest, summary: string, example: string): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { value: oneOf(STRING, BINARY), part: oneOf(STRING, BINARY) },
    returns: BOOLEAN,
    failure: "none",
    emit: (code, values, { args }) => {
      const [value, part] = values;
      if (args.every(({ type }) => type.kind === "string") && !(value.bytes && part.bytes)) {
        return `${value.datum}.${method}(${part.datum})`;
      }
      if (test === containsBytes && args[1].kind === "Literal" && value.bytes !== undefined) {
        const { array, start, end } = value.bytes;
        const sought = args[1].value as string | Uint8Array;
        const finder = new ByteFinder(typeof sought === "string" ? encodeUtf8(sought) : sought);
        return `${code.bind(finder, "finder")}.endOfFirst(${array}, ${start}, ${end}) >= 0`;
      }
      const ranges = values.map((each, i) => bytesOf(code, each, args[i].type));
      return `${code.bind(test)}(${ranges.map(({ array, start, end }) => `${array}, ${start}, ${end}`).join(", ")})`;
    },
    examples: [[`${name}('flint', '${example}')`, "true"]],
  });
}

export const searchFunctions: readonly SqlFunction[] = [
  search("startswith", "startsWith", startsWithBytes, "Whether the value starts with `part`.", "fl"),
  search("endswith", "endsWith", endsWithBytes, "Whether the value ends with `part`.", "nt"),
  search("contains", "includes", containsBytes, "Whether the value has `part` in it.", "lin"),
];
