import { WideBuilder } from "../../columnar/builders.js";
import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { readNumber } from "../../columnar/read.js";
import { sliceVector } from "../../columnar/slice.js";
import { takeVector } from "../../columnar/take.js";
import {
  type BytesVector,
  booleanVector,
  bytesVector,
  dictionaryVector,
  listVector,
  type NumberVector,
  numberVector,
  type StructVector,
  structVector,
  type Vector,
} from "../../columnar/vector.js";
import { MICROS_PER_DAY, MICROS_PER_MILLI } from "../../core/calendar.js";
import type { DataType } from "../../core/data-types.js";
import { floorDivide, toWide } from "../../core/wide.js";
import { endsTooSoon } from "../../storage/byte-reader.js";
import { checkSize } from "../../storage/codecs/limits.js";
import { nullVector } from "../stored/conform.js";
import { asText, halfFloat, unpackBits } from "../stored/decode-plain.js";
import { areInt64, fromInt64, fromNanos, fromUint32, fromUint64, scaled } from "../stored/decode-wide.js";
import type { ArrowColumn } from "./arrow-schema.js";

/** One array of a batch. Nothing in it has been checked against anything else. */
export interface StoredArray {
  readonly column: ArrowColumn;
  readonly length: number;
  readonly hasNulls: boolean;
  readonly buffers: readonly Uint8Array[];
  readonly children: readonly StoredArray[];
  /** The entries, or nothing if the file has none. */
  readonly dictionary: readonly Vector[];
}

const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

export function decodeArray(array: StoredArray): Vector {
  const { column, length, buffers } = array;
  const { kind } = column;
  if (kind === "Null") return nullVector(column.type as DataType, length);
  const nulls = array.hasNulls ? unpackBits(atLeast(buffers[0], length / 8), length, 1) : null;
  if (kind === "Bool") return booleanVector(unpackBits(atLeast(buffers[1], length / 8), length, 0), nulls);
  if (kind === "Dictionary") return lookUp(array, decodeNumbers(array, nulls));
  if (kind === "Struct")
    return structVector(
      length,
      array.children.map((child) => firstRows(decodeArray(child), length)),
      nulls,
    );
  if (kind.endsWith("List") || kind === "Map") {
    const items = decodeArray(array.children[0]);
    if (kind === "Map" && (items.nulls ?? (items as StructVector).children[0].nulls)?.includes(1))
      throw new Error("a map has a NULL key");
    return listVector(offsetsOf(array, items.length), items, nulls);
  }
  if (!/Utf8|Binary/.test(kind)) return decodeNumbers(array, nulls);
  const bytes = buffers[buffers.length - 1];
  const vector = kind.endsWith("View")
    ? fromViews(array, nulls)
    : bytesVector(false, offsetsOf(array, bytes.length), bytes, nulls);
  return kind.includes("Utf8") ? asText(vector) : vector;
}

function atLeast(buffer: Uint8Array, size: number): Uint8Array {
  if (buffer.length < size) throw endsTooSoon();
  return buffer;
}

function firstRows(vector: Vector, length: number): Vector {
  if (vector.length < length) throw endsTooSoon();
  return vector.length === length ? vector : sliceVector(vector, 0, length);
}

function offsetsOf({ column: { kind, width }, length, buffers }: StoredArray, limit: number): Int32Array {
  const offsets = new Int32Array(length + 1);
  const isFixed = kind.startsWith("Fixed");
  const words =
    isFixed || length === 0
      ? undefined
      : new Int32Array(atLeast(buffers[1], width * (length + 1)).buffer, 0, (width / 4) * (length + 1));
  for (let i = 0, last = 0; length > 0 && i <= length; last = offsets[i++]) {
    const offset = !words ? i * width : width === 4 ? words[i] : words[2 * i] + 2 ** 32 * words[2 * i + 1];
    if (offset < last || offset > limit) throw new Error("an offset is out of range");
    offsets[i] = offset;
  }
  return offsets;
}

/** A view is a length, and then the bytes themselves or where they are. */
function fromViews({ length, buffers }: StoredArray, nulls: Uint8Array | null): BytesVector {
  const views = atLeast(buffers[1], VIEW_BYTES * length);
  const words = new Uint32Array(views.buffer, 0, 4 * length);
  const builder = new BytesBuilder(false, length);
  for (let row = 0, total = 0; row < length; row++) {
    const size = nulls?.[row] ? 0 : words[4 * row];
    total += size;
    checkSize(total, 2 ** 30);
    const start = size <= INLINE_BYTES ? VIEW_BYTES * row + 4 : words[4 * row + 3];
    builder.pushBytes(
      size <= INLINE_BYTES ? views : atLeast(buffers[2 + words[4 * row + 2]], start + size),
      start,
      start + size,
    );
  }
  return { ...(builder.finish() as BytesVector), nulls };
}

function decodeNumbers({ column, length, buffers }: StoredArray, nulls: Uint8Array | null): NumberVector {
  const { kind, width, isUnsigned, unit = 2 } = column;
  const stored = { length, nulls, data: atLeast(buffers[1], width * length) };
  const buffer = stored.data.buffer as ArrayBuffer;
  if (kind === "FloatingPoint") {
    if (width === 2) return numberVector(Float64Array.from(new Uint16Array(buffer, 0, length), halfFloat), nulls);
    return numberVector(
      width === 4 ? new Float64Array(new Float32Array(buffer, 0, length)) : new Float64Array(buffer, 0, length),
      nulls,
    );
  }
  if (width === 1)
    return numberVector(new Int32Array(new (isUnsigned ? Uint8Array : Int8Array)(buffer, 0, length)), nulls);
  if (width === 2)
    return numberVector(new Int32Array(new (isUnsigned ? Uint16Array : Int16Array)(buffer, 0, length)), nulls);
  if (width === 4) return isUnsigned ? fromUint32(stored) : numberVector(new Int32Array(buffer, 0, length), nulls);
  if (width > 8) return fromLongDecimals(new Int32Array(buffer, 0, (width / 4) * length), width / 4, nulls);
  if (unit === 3) return fromNanos(stored);
  const longs = isUnsigned ? fromUint64(stored) : fromInt64(stored);
  if (kind === "Date") return daysOf(longs, column.name);
  if (unit === 2) return longs;
  const micros = scaled(longs, 1000 ** (2 - unit));
  if (!areInt64(micros)) throw new Error(`\`${column.name}\` holds a time of over 292,000 years`);
  return micros;
}

function daysOf(millis: NumberVector, name: string): NumberVector {
  const dayOf = (_: number, row: number): number => {
    const days = Number(floorDivide(readNumber(millis, row), MICROS_PER_DAY / MICROS_PER_MILLI));
    if ((days | 0) === days || millis.nulls?.[row]) return days;
    throw new Error(`\`${name}\` holds a date over 5 million years from 1970`);
  };
  return numberVector(new Int32Array(millis.length).map(dayOf), millis.nulls);
}

function fromLongDecimals(words: Int32Array, stride: number, nulls: Uint8Array | null): NumberVector {
  const builder = new WideBuilder(words.length / stride);
  const longs = new BigInt64Array(words.buffer, 0, words.length / 2);
  for (let at = 0; at < words.length; at += stride) {
    const value = words[at + 1] * 2 ** 32 + (words[at] >>> 0);
    const sign = words[at + 1] >> 31;
    if (nulls?.[at / stride]) builder.pushNull();
    else if (Number.isSafeInteger(value) && words[at + 2] === sign && words[at + 3] === sign) builder.push(value);
    else builder.push(toWide((longs[at / 2 + 1] << 64n) | BigInt.asUintN(64, longs[at / 2])));
  }
  return builder.finish() as NumberVector;
}

function lookUp({ column, dictionary: [entries] }: StoredArray, { values, nulls, length }: NumberVector): Vector {
  const codes = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    if (nulls?.[i]) continue;
    if (!(values[i] >= 0 && values[i] < entries?.length)) throw new Error("a value is not in its dictionary");
    codes[i] = values[i];
  }
  if (!entries?.length) return nullVector(column.type as DataType, length);
  if (entries.layout === "bytes" && entries.isText && entries.nulls === null)
    return dictionaryVector(codes, entries, nulls);
  const taken = takeVector(entries, codes);
  return nulls === null ? taken : { ...taken, nulls: nulls.map((isNull, i) => isNull | (taken.nulls?.[i] ?? 0)) };
}
