import * as arrow from "apache-arrow";
import { internalError } from "../../core/errors.js";
import { sliceVector } from "../slice.js";
import { copyBytes } from "../utf8.js";
import type { Batch, DictionaryVector, ListVector, NumberVector, Vector } from "../vector.js";

const WORD = 2 ** 32;

/** `schema` comes from `arrowSchema`. The result may share memory with the batch. */
export function toRecordBatch({ length, columns }: Batch, schema: arrow.Schema): arrow.RecordBatch {
  const children = columns.map((column, i) => toData(column, schema.fields[i].type));
  return new arrow.RecordBatch(schema, arrow.makeData({ type: new arrow.Struct(schema.fields), length, children }));
}

/** Roughly the bytes that the batch takes in Arrow, where dictionary codes are spelt out. */
export function arrowSize({ columns }: Pick<Batch, "columns">): number {
  return columns.reduce((bytes, vector) => bytes + 8 * vector.length + contentSize(vector), 0);
}

function contentSize(vector: Vector): number {
  switch (vector.layout) {
    case "bytes":
      return vector.offsets[vector.length] - vector.offsets[0];
    case "dictionary":
      return speltSize(vector);
    case "list":
      return arrowSize({ columns: [itemsOf(vector)] });
    case "struct":
      return arrowSize({ columns: vector.children });
    default:
      return 0;
  }
}

function toData(vector: Vector, type: arrow.DataType): arrow.Data {
  const { length, nulls } = vector;
  const validity = nulls === null ? undefined : packBits(nulls, 1);
  const make = (offsets?: Int32Array, values?: ArrayBufferView, children?: arrow.Data[]): arrow.Data =>
    new arrow.Data(type, 0, length, nulls === null ? 0 : -1, [offsets, values, validity] as never, children);
  switch (vector.layout) {
    case "boolean":
      return make(undefined, packBits(vector.values, 0));
    case "number":
      return make(undefined, toNumbers(vector, type));
    case "bytes":
      return make(fromZero(vector.offsets), vector.bytes.subarray(vector.offsets[0], vector.offsets[length]));
    case "dictionary":
      return make(...spellOut(vector));
    case "list":
      return make(fromZero(vector.offsets), undefined, [toData(itemsOf(vector), type.children[0].type)]);
    case "struct":
      return make(
        undefined,
        undefined,
        vector.children.map((child, i) => toData(child, type.children[i].type)),
      );
    case "object":
      throw internalError("A column of JavaScript objects reached Arrow.");
  }
}

function itemsOf({ items, offsets, length }: ListVector): Vector {
  return sliceVector(items, offsets[0], offsets[length]);
}

function fromZero(offsets: Int32Array): Int32Array {
  const first = offsets[0];
  return first === 0 ? offsets : offsets.map((offset) => offset - first);
}

/** One bit for each byte, which is inverted if `flip` is 1. */
function packBits(bytes: Uint8Array, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array((bytes.length + 7) >> 3);
  for (let i = 0; i < bytes.length; i++) bits[i >> 3] |= (bytes[i] ^ flip) << (i & 7);
  return bits;
}

function toNumbers(vector: NumberVector, type: arrow.DataType): ArrayBufferView {
  if (arrow.DataType.isDecimal(type)) return toWords(vector, 4);
  if (type.ArrayType === BigInt64Array) return new BigInt64Array(toWords(vector, 2).buffer);
  return vector.values instanceof type.ArrayType ? vector.values : new type.ArrayType(vector.values);
}

/** Two's complement integers of `width` words each. */
function toWords({ values, large }: NumberVector, width: 2 | 4): Uint32Array {
  const words = new Uint32Array(width * values.length);
  const largeWords = large && new Uint32Array(large.buffer, large.byteOffset, 2 * large.length);
  for (let i = 0, at = 0; i < values.length; i++, at += width) {
    const value = values[i];
    if (largeWords !== null && Number.isNaN(value)) {
      for (let word = 0; word < width; word++) words[at + word] = largeWords[4 * i + word];
      continue;
    }
    const high = Math.floor(value / WORD);
    words[at] = value - high * WORD;
    words[at + 1] = high;
    if (width === 4) words[at + 2] = words[at + 3] = high >> 31;
  }
  return words;
}

function speltSize({ codes, dictionary: { offsets } }: DictionaryVector): number {
  let size = 0;
  for (let i = 0; i < codes.length; i++) size += offsets[codes[i] + 1] - offsets[codes[i]];
  return size;
}

function spellOut(vector: DictionaryVector): [offsets: Int32Array, bytes: Uint8Array] {
  const { codes, dictionary } = vector;
  const offsets = new Int32Array(codes.length + 1);
  const bytes = new Uint8Array(speltSize(vector));
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    offsets[i + 1] = copyBytes(
      dictionary.bytes,
      dictionary.offsets[code],
      dictionary.offsets[code + 1],
      bytes,
      offsets[i],
    );
  }
  return [offsets, bytes];
}
