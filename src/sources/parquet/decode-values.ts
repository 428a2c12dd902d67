import { Buffer } from "node:buffer";
import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { readNumber } from "../../columnar/read.js";
import { borrowCopy } from "../../columnar/spares.js";
import { booleanVector, bytesVector, type NumberVector, numberVector, type Vector } from "../../columnar/vector.js";
import { MICROS_PER_DAY } from "../../core/calendar.js";
import { type DataType, isDatetime } from "../../core/data-types.js";
import { powerOfTen } from "../../core/wide.js";
import { scaleOf } from "../stored/conform.js";
import { asText, halfFloat, unpackBits } from "../stored/decode-plain.js";
import {
  areInt64,
  fromBigEndian,
  fromInt64,
  fromInt96,
  fromNanos,
  fromUint32,
  fromUint64,
  type StoredValues,
  scaled,
} from "../stored/decode-wide.js";
import { FIRST_SHARED_DAY, FIRST_SHARED_INSTANT } from "../stored/julian.js";
import type { LeafBinding } from "./binding.js";

/** A valid value that cannot be read. The message is a noun phrase and then a sentence with the way out. */
export class UnreadableValue extends Error {}

/** A vector of the wanted type that owns its memory. */
export function decodeValues(stored: StoredValues, binding: LeafBinding): Vector {
  const { leaf, type } = binding;
  const { length, nulls, data } = stored;
  if (leaf.storage === "boolean") return booleanVector(unpackBits(data, length, 0), nulls);
  if (leaf.storage === "uuid") return rebuilt(stored, type.kind === "string", (row) => uuidText(data, 16 * row));
  if (leaf.storage === "bytes") return decodeBytes(stored, offsetsOf(stored, binding), type.kind === "string");
  const numbers = decodeNumbers(stored, binding);
  if (binding.isJulian && isDatetime(leaf.type)) refuseJulianValues(numbers, leaf.type);
  if (type.kind === "double" && numbers.values instanceof Int32Array) {
    return numberVector(new Float64Array(numbers.values), nulls);
  }
  if (leaf.type.kind === "date" && type.kind !== "date") return checkedInstants(scaled(numbers, MICROS_PER_DAY));
  const addedScale = scaleOf(type) - scaleOf(leaf.type);
  return addedScale === 0 ? numbers : scaled(numbers, powerOfTen(addedScale));
}

function decodeNumbers(stored: StoredValues, binding: LeafBinding): NumberVector {
  const { length, nulls, data } = stored;
  const { buffer, byteOffset } = data;
  switch (binding.leaf.storage) {
    case "int32":
      return numberVector(borrowCopy(new Int32Array(buffer, byteOffset, length)), nulls);
    case "float64":
      return numberVector(borrowCopy(new Float64Array(buffer, byteOffset, length)), nulls);
    case "float32":
      return numberVector(new Float64Array(new Float32Array(buffer, byteOffset, length)), nulls);
    case "float16":
      return numberVector(
        Float64Array.from({ length }, (_, i) => halfFloat(data[2 * i] | (data[2 * i + 1] << 8))),
        nulls,
      );
    case "uint32":
      return fromUint32(stored);
    case "uint64":
      return fromUint64(stored);
    case "millis":
      return checkedInstants(scaled(fromInt64(stored), 1000));
    case "nanos":
      return fromNanos(stored);
    case "int96":
      return fromInt96(stored);
    case "bigEndian":
      return fromBigEndian(stored, offsetsOf(stored, binding));
    default:
      return fromInt64(stored);
  }
}

function offsetsOf({ length, offsets }: StoredValues, { leaf }: LeafBinding): Int32Array {
  return offsets ? borrowCopy(offsets) : new Int32Array(length + 1).map((_, i) => i * (leaf.width as number));
}

function decodeBytes(stored: StoredValues, offsets: Int32Array, isText: boolean): Vector {
  const bytes = borrowCopy(stored.data.subarray(0, offsets[stored.length]));
  const vector = bytesVector(false, offsets, bytes, stored.nulls);
  return isText ? asText(vector) : vector;
}

function rebuilt({ length, nulls }: StoredValues, isText: boolean, textOf: (row: number) => string): Vector {
  const builder = new BytesBuilder(isText, length);
  for (let row = 0; row < length; row++) builder.pushDatum(nulls?.[row] ? null : textOf(row));
  return builder.finish();
}

function uuidText(data: Uint8Array, start: number): string {
  const digits = Buffer.from(data.buffer, data.byteOffset + start, 16).toString("hex");
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function checkedInstants(micros: NumberVector): NumberVector {
  if (areInt64(micros)) return micros;
  throw new UnreadableValue("a timestamp over 292,000 years from 1970. Leave the column out, or correct the file.");
}

function refuseJulianValues(vector: NumberVector, type: DataType): void {
  const first = type.kind === "date" ? FIRST_SHARED_DAY : FIRST_SHARED_INSTANT;
  for (let row = 0; type.kind !== "timestamp_ntz" && row < vector.length; row++) {
    if (vector.nulls?.[row] || readNumber(vector, row) >= first) continue;
    throw new UnreadableValue(
      "a date before 1582-10-15 or a timestamp before 1900 in Spark's legacy calendar. " +
        "Rewrite the file with Spark, with its rebase modes for writing set to CORRECTED.",
    );
  }
}
