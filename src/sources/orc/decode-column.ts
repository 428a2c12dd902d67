import { WideBuilder } from "../../columnar/builders.js";
import { readNumber } from "../../columnar/read.js";
import {
  type BytesVector,
  booleanVector,
  bytesVector,
  dictionaryVector,
  listVector,
  type NumberVector,
  numberVector,
  structVector,
  type Vector,
} from "../../columnar/vector.js";
import type { DecimalType } from "../../core/data-types.js";
import type { TimeZone } from "../../core/time-zone.js";
import { divideHalfUp, multiplyWide, powerOfTen } from "../../core/wide.js";
import type { ByteReader } from "../../storage/byte-reader.js";
import { asText } from "../stored/decode-plain.js";
import { fromInt64 } from "../stored/decode-wide.js";
import { fromJulianDays } from "../stored/julian.js";
import { checkItems } from "../stored/reading.js";
import { BitRuns, ByteRuns, IntegerRuns } from "./decode-runs.js";
import { ENCODING_FLAG, STREAM_KIND } from "./metadata.js";
import type { OrcColumn } from "./orc-schema.js";
import { spread } from "./spread.js";
import type { OrcFile } from "./tail.js";
import { timestampDecoder } from "./timestamps.js";

/** Gives a column's next values. */
export type ReadColumn = (count: number) => Vector;

export interface StripeData {
  readonly file: OrcFile;
  timeZone(): TimeZone;
  encoding(column: OrcColumn): { readonly kind: number; readonly dictionarySize: number };
  /** A stream that is not there is empty. */
  stream(column: OrcColumn, kind: number): ByteReader;
  has(column: OrcColumn, kind: number): boolean;
}

export function columnReader(column: OrcColumn, stripe: StripeData): ReadColumn {
  const readValues = valueReader(column, stripe);
  if (!stripe.has(column, STREAM_KIND.present)) return readValues;
  const present = new BitRuns(stripe.stream(column, STREAM_KIND.present));
  return (count) => readAmong(present.take(count, 1), readValues);
}

/** Streams hold nothing for a NULL. */
function readAmong(nulls: Uint8Array, read: ReadColumn): Vector {
  let count = nulls.length;
  for (let i = 0; i < nulls.length; i++) count -= nulls[i];
  return count === nulls.length ? read(count) : spread(read(count), nulls);
}

function valueReader(column: OrcColumn, stripe: StripeData): ReadColumn {
  const encoding = stripe.encoding(column);
  const data = stripe.stream(column, STREAM_KIND.data);
  const isVersion2 = (encoding.kind & ENCODING_FLAG.version2) !== 0;
  const integers = (kind: number, isSigned: boolean): IntegerRuns =>
    new IntegerRuns(stripe.stream(column, kind), isSigned, isVersion2);
  const children = column.children.map((child) => columnReader(child, stripe));
  switch (column.kind) {
    case "boolean": {
      const bits = new BitRuns(data);
      return (count) => booleanVector(bits.take(count, 0));
    }
    case "tinyint": {
      const bytes = new ByteRuns(data);
      return (count) => numberVector(new Int32Array(count).map(() => (bytes.next() << 24) >> 24));
    }
    case "smallint":
    case "int":
    case "date": {
      const runs = integers(STREAM_KIND.data, true);
      if (column.kind === "date" && stripe.file.isJulian)
        return (count) => numberVector(runs.takeInt32(count).map(fromJulianDays));
      return (count) => numberVector(runs.takeInt32(count));
    }
    case "bigint": {
      const runs = integers(STREAM_KIND.data, true);
      return (count) => takeLongs(runs, count);
    }
    case "float":
      return (count) => numberVector(new Float64Array(new Float32Array(new Uint8Array(data.take(4 * count)).buffer)));
    case "double":
      return (count) => numberVector(new Float64Array(new Uint8Array(data.take(8 * count)).buffer));
    case "decimal":
      return decimalReader(column.type as DecimalType, data, integers(STREAM_KIND.secondary, true));
    case "timestamp":
    case "instant": {
      const decode = timestampDecoder(column.kind === "instant" ? undefined : stripe.timeZone(), stripe.file);
      const runs = [integers(STREAM_KIND.data, true), integers(STREAM_KIND.secondary, false)];
      return (count) => {
        const [seconds, nanos] = runs.map((each) => takeLongs(each, count));
        const builder = new WideBuilder(count);
        for (let i = 0; i < count; i++) builder.push(decode(readNumber(seconds, i), nanos.values[i]));
        return builder.finish();
      };
    }
    case "array":
    case "map": {
      const lengths = integers(STREAM_KIND.length, false);
      return (count) => {
        const offsets = takeOffsets(lengths, count);
        checkItems(offsets[count]);
        const parts = children.map((read) => read(offsets[count]));
        if (column.kind === "map" && parts[0].nulls !== null) throw new Error("a map has a NULL key");
        return listVector(offsets, column.kind === "map" ? structVector(offsets[count], parts) : parts[0]);
      };
    }
    case "struct":
      return (count) =>
        structVector(
          count,
          children.map((read) => read(count)),
        );
    case "union":
      return unionReader(new ByteRuns(data), children);
    default: {
      const lengths = integers(STREAM_KIND.length, false);
      const take = (from: ByteReader, count: number): BytesVector => {
        const offsets = takeOffsets(lengths, count);
        const vector = bytesVector(false, offsets, new Uint8Array(from.take(offsets[count])));
        return column.kind === "binary" ? vector : asText(vector);
      };
      if (column.kind === "binary" || !(encoding.kind & ENCODING_FLAG.dictionary)) return (count) => take(data, count);
      checkItems(encoding.dictionarySize);
      return dictionaryReader(
        take(stripe.stream(column, STREAM_KIND.dictionary), encoding.dictionarySize),
        integers(STREAM_KIND.data, false),
      );
    }
  }
}

function takeLongs(runs: IntegerRuns, length: number): NumberVector {
  return fromInt64({ length, nulls: null, data: new Uint8Array(runs.takeWords(length).buffer) });
}

function takeOffsets(runs: IntegerRuns, count: number): Int32Array {
  const lengths = runs.takeInt32(count);
  const offsets = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) {
    offsets[i + 1] = offsets[i] + lengths[i];
    if (offsets[i + 1] < offsets[i]) throw new Error("a length is out of range");
  }
  return offsets;
}

function dictionaryReader(dictionary: BytesVector, runs: IntegerRuns): ReadColumn {
  return (count) => {
    const codes = runs.takeInt32(count);
    for (let i = 0; i < count; i++)
      if (codes[i] >>> 0 >= dictionary.length) throw new Error("a string is not in its dictionary");
    return count === 0 ? bytesVector(true, Int32Array.of(0), new Uint8Array(0)) : dictionaryVector(codes, dictionary);
  };
}

/** Each value has a scale of its own. One with too many digits for the type is NULL, as it is in Spark. */
function decimalReader({ precision, scale }: DecimalType, data: ByteReader, scales: IntegerRuns): ReadColumn {
  const limit = powerOfTen(precision);
  return (count) => {
    const builder = new WideBuilder(count);
    for (const own of scales.takeInt32(count)) {
      if (Math.abs(own) > 76) throw new Error("a decimal's scale is out of range");
      const digits = data.zigzag();
      const value =
        own <= scale ? multiplyWide(digits, powerOfTen(scale - own)) : divideHalfUp(digits, powerOfTen(own - scale));
      if (value < limit && -value < limit) builder.push(value);
      else builder.pushNull();
    }
    return builder.finish();
  };
}

function unionReader(runs: ByteRuns, variants: readonly ReadColumn[]): ReadColumn {
  return (count) => {
    const tags = new Uint8Array(count).map(() => runs.next());
    if (tags.some((tag) => tag >= variants.length)) throw new Error("a value takes a variant that its union lacks");
    const fields = variants.map((read, variant) =>
      readAmong(
        tags.map((tag) => Number(tag !== variant)),
        read,
      ),
    );
    return structVector(count, [numberVector(Int32Array.from(tags)), ...fields]);
  };
}
