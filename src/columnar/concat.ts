import { allocateLike, copyInto, grown, type TypedArray } from "./buffers.js";
import { DictionaryEncoder } from "./dictionary-encoder.js";
import { sliceVector } from "./slice.js";
import { takeBytes } from "./take.js";
import {
  type Batch,
  type BooleanVector,
  type BytesVector,
  booleanVector,
  bytesVector,
  countRows,
  type DictionaryVector,
  dictionaryVector,
  type ListVector,
  listVector,
  type NumberVector,
  numberVector,
  type ObjectVector,
  objectVector,
  type StructVector,
  structVector,
  type Vector,
} from "./vector.js";

/** One or more batches with the same column types, end to end. `allocate` makes the arrays for numbers. */
export function concatBatches(batches: readonly Batch[], allocate = allocateLike): Batch {
  const columns = batches[0].columns.map((_, i) =>
    concatVectors(
      batches.map((batch) => batch.columns[i]),
      allocate,
    ),
  );
  return { length: countRows(batches), columns };
}

/** One or more vectors of one type, end to end. */
export function concatVectors(parts: readonly Vector[], allocate = allocateLike): Vector {
  const [first] = parts;
  if (parts.length === 1) return first;
  const nulls = parts.some((part) => part.nulls !== null)
    ? joined(new Uint8Array(0), parts, (part) => part.nulls)
    : null;
  switch (first.layout) {
    case "boolean":
      return booleanVector(
        joined(first.values, parts as BooleanVector[], (part) => part.values),
        nulls,
      );
    case "number":
      return concatNumbers(parts as NumberVector[], nulls, allocate);
    case "bytes":
    case "dictionary":
      return concatStrings(parts as (BytesVector | DictionaryVector)[], nulls);
    case "list": {
      const lists = parts as ListVector[];
      const items = lists.map(({ items, offsets, length }) => sliceVector(items, offsets[0], offsets[length]));
      return listVector(joinedOffsets(lists), concatVectors(items), nulls);
    }
    case "struct": {
      const children = first.children.map((_, i) =>
        concatVectors(parts.map((part) => (part as StructVector).children[i])),
      );
      return structVector(countRows(parts), children, nulls);
    }
    case "object":
      return objectVector(
        parts.flatMap((part) => (part as ObjectVector).values),
        nulls,
      );
  }
}

/** An array like `model` with `width` elements a row, zero where a part has no array. */
function joined<A extends TypedArray, P extends { readonly length: number }>(
  model: A,
  parts: readonly P[],
  arrayOf: (part: P) => TypedArray | null,
  width = 1,
  allocate = allocateLike,
): A {
  const target = grown(model.subarray(0, 0) as A, width * countRows(parts), allocate);
  let at = 0;
  for (const part of parts) {
    const source = arrayOf(part);
    if (source !== null) copyInto(target, at, source);
    at += width * part.length;
  }
  return target;
}

function joinedOffsets(parts: readonly (BytesVector | ListVector)[]): Int32Array {
  const target = new Int32Array(countRows(parts) + 1);
  let at = 0;
  for (const { offsets, length } of parts) {
    const shift = target[at] - offsets[0];
    for (let i = 1; i <= length; i++) target[++at] = offsets[i] + shift;
  }
  return target;
}

function concatNumbers(
  parts: readonly NumberVector[],
  nulls: Uint8Array | null,
  allocate: typeof allocateLike,
): Vector {
  const widest = parts.find(({ values }) => values instanceof Float64Array) ?? parts[0];
  const large = parts.find((part) => part.large !== null)?.large;
  const values = joined(widest.values, parts, (part) => part.values, 1, allocate);
  return numberVector(values, nulls, large && joined(large, parts, (part) => part.large, 2));
}

function concatStrings(parts: readonly (BytesVector | DictionaryVector)[], nulls: Uint8Array | null): Vector {
  const coded = parts.filter((part) => part.layout === "dictionary");
  if (coded.length === parts.length && coded.every(({ dictionary }) => dictionary === coded[0].dictionary)) {
    return dictionaryVector(
      joined(coded[0].codes, coded, (part) => part.codes),
      coded[0].dictionary,
      nulls,
    );
  }
  const recoded = countRows(coded) * 2 > countRows(parts) ? DictionaryEncoder.encodeAll(parts) : undefined;
  if (recoded !== undefined) return concatStrings(recoded, nulls);
  const flat = parts.map((part) => (part.layout === "bytes" ? part : takeBytes(part.dictionary, part.codes, null)));
  const ranges = flat.map(({ bytes, offsets, length }) => bytes.subarray(offsets[0], offsets[length]));
  return bytesVector(
    flat[0].isText,
    joinedOffsets(flat),
    joined(ranges[0], ranges, (range) => range),
    nulls,
  );
}
