import { readDatum, readLarge } from "../../columnar/read.js";
import { decodeUtf8 } from "../../columnar/utf8.js";
import type { BytesVector, NumberVector, Vector } from "../../columnar/vector.js";
import type { Code } from "../../compile/code.js";
import { entrySlot } from "../../compile/dictionary-memo.js";
import { type ByteRange, INT32_MAGNITUDE, type Value } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import { MAX_SAFE } from "../../core/wide.js";

/** Text that differs whenever two vectors of one type need different code. */
export function layoutOf(vector: Vector): string {
  const storage = vector.layout !== "number" ? vector.layout : vector.large ? "large" : vector.values.constructor.name;
  return vector.nulls === null ? storage : `${storage}?`;
}

/** Writes the code that reads row `row` of the vector that the source `vector` gives, which is laid out as `sample`. */
export function readColumn(code: Code, type: DataType, sample: Vector, vector: string, row: string): Value {
  const isNull =
    sample.nulls === null
      ? "false"
      : code.constant("isNull", `${code.hoist("nulls", `${vector}.nulls`)}[${row}] === 1`);
  switch (sample.layout) {
    case "boolean":
      return { isNull, datum: code.constant("v", `${code.hoist("values", `${vector}.values`)}[${row}] === 1`) };
    case "number":
      return { isNull, ...readNumber(code, type, sample, vector, row) };
    case "bytes": {
      const bytes = byteRange(code, vector, row);
      return { isNull, bytes, datum: decoded(code, sample, bytes) };
    }
    case "dictionary": {
      const dictionary = code.hoist("dictionary", `${vector}.dictionary`);
      const stored = `${code.hoist("codes", `${vector}.codes`)}[${row}]`;
      const index = code.constant("code", isNull === "false" ? stored : `${isNull} ? ${dictionary}.length : ${stored}`);
      const entry = { dictionary, index };
      let text: string | undefined;
      return {
        isNull,
        entry,
        get bytes() {
          return byteRange(code, dictionary, index);
        },
        get datum() {
          text ??= `(${entrySlot(code, entry, Array)} ??= ${decoded(code, sample.dictionary, byteRange(code, dictionary, index))})`;
          return text;
        },
      };
    }
    case "list":
    case "struct":
    case "object":
      return { isNull, datum: code.constant("v", `${code.bind(readDatum)}(${code.hoist("column", vector)}, ${row})`) };
  }
}

function readNumber(
  code: Code,
  type: DataType,
  sample: NumberVector,
  vector: string,
  row: string,
): Omit<Value, "isNull"> {
  // Naming the kind of array gives each its own source text, and so its own machine code.
  const stored = `${code.hoist(sample.values instanceof Int32Array ? "ints" : "doubles", `${vector}.values`)}[${row}]`;
  const datum = code.constant("v", stored);
  if (sample.values instanceof Int32Array) return { datum, magnitude: INT32_MAGNITUDE };
  if (representationOf(type) === "float64") return { datum };
  if (sample.large === null) {
    return { datum, magnitude: type.kind === "decimal" ? Math.min(10 ** type.precision, MAX_SAFE) : MAX_SAFE };
  }
  const large = `${code.bind(readLarge)}(${code.hoist("large", `${vector}.large`)}, ${row})`;
  return { datum: code.constant("v", `${datum} === ${datum} ? ${datum} : ${large}`) };
}

function byteRange(code: Code, vector: string, row: string): ByteRange {
  const offsets = code.hoist("offsets", `${vector}.offsets`);
  return { array: code.hoist("bytes", `${vector}.bytes`), start: `${offsets}[${row}]`, end: `${offsets}[${row} + 1]` };
}

function decoded(code: Code, { isText }: BytesVector, { array, start, end }: ByteRange): string {
  return isText
    ? `${code.bind(decodeUtf8)}(${array}, ${start}, ${end})`
    : `new Uint8Array(${array}.subarray(${start}, ${end}))`;
}
