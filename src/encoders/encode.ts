import { builderFor } from "../columnar/builders.js";
import type { Batch } from "../columnar/vector.js";
import { type Field, STRING } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import { type Shape, spreadsIntoColumns } from "../core/shape.js";
import { scalarEncoder } from "./encode-scalar.js";
import { datumOfObject } from "./held-objects.js";
import { isRecord } from "./infer-types.js";
import { memberPath, nullInRequiredField, raise, wrongValue } from "./misfit.js";
import { writerForObjects } from "./object-access.js";
import { schemaOfShape, shapeOfType } from "./shape-types.js";

export type Encoder = (value: unknown) => Datum;

/** Turns values of `shape` into datums of `typeOfShape(shape)`, and refuses those that do not fit. */
export function encoderFor(shape: Shape, path: string): Encoder {
  if (shape.kind === "any" || shape.kind === "row") return datumOfObject;
  const encode = presentEncoder(shape, path);
  return (value) => {
    if (value !== null && value !== undefined) return encode(value);
    return shape.missing === "never" ? raise(nullInRequiredField(path || "value")) : null;
  };
}

/** Encodes a Dataset's rows into batches with the columns `schemaOfShape(shape)`. */
export function encodeRows(rows: readonly unknown[], shape: Shape, batchRows: number): Batch[] {
  const isSpread = spreadsIntoColumns(shape) && shape.kind !== "row";
  const encode = encoderFor(shape, isSpread ? "" : "value");
  return encodeBatches(rows, schemaOfShape(shape), isSpread ? encode : (row) => [encode(row)], batchRows);
}

/** `encode` gives a row's datums, one for each column of `schema`. */
export function encodeBatches(
  rows: readonly unknown[],
  schema: readonly Field[],
  encode: Encoder,
  batchRows: number,
): Batch[] {
  const batches: Batch[] = [];
  let at = 0;
  try {
    while (at < rows.length) {
      const length = Math.min(batchRows, rows.length - at);
      const builders = schema.map(({ type }) => builderFor(type, length));
      for (const end = at + length; at < end; at++) {
        const datums = encode(rows[at]) as Datum[];
        for (let i = 0; i < builders.length; i++) builders[i].pushDatum(datums[i]);
      }
      batches.push({ length, columns: builders.map((builder) => builder.finish()) });
    }
  } catch (error) {
    throw error instanceof FiresteelError ? new FiresteelError(error.code, `At index ${at}: ${error.detail}`) : error;
  }
  return batches;
}

function presentEncoder(shape: Exclude<Shape, { kind: "any" | "row" }>, path: string): Encoder {
  const refuse = (wanted: string, value: unknown): never => wrongValue(path || "value", wanted, value);
  switch (shape.kind) {
    case "array": {
      const encode = encoderFor(shape.element, `${path}[]`);
      return (value) => (Array.isArray(value) ? Array.from(value, (item) => encode(item)) : refuse("an array", value));
    }
    case "map":
    case "record": {
      const keyShape = shape.kind === "map" ? shape.key : shapeOfType(STRING, false);
      const key = encoderFor({ ...keyShape, missing: "never" }, `${path} (a key)`);
      const item = encoderFor(shape.value, `${path}[]`);
      const pair = ([k, v]: [unknown, unknown]): Datum => [key(k), item(v)];
      if (shape.kind === "map")
        return (value) => (value instanceof Map ? [...value].map(pair) : refuse("a Map", value));
      return (value) => (isRecord(value) ? Object.entries(value).map(pair) : refuse("a plain object", value));
    }
    case "tuple": {
      const items = shape.items.map((item, i) => encoderFor(item, memberPath(path, `_${i + 1}`)));
      return (value) =>
        Array.isArray(value) && value.length <= items.length
          ? items.map((encode, i) => encode(value[i]))
          : refuse(`an array of ${items.length} items`, value);
    }
    case "object": {
      const writer = writerForObjects(shape);
      writer.line(
        `if (typeof input !== "object" || input instanceof Promise) ${writer.bind(refuse)}("an object", input);`,
      );
      const fields = shape.members.map(({ name, shape: member }) => {
        const encode = writer.bind(encoderFor(member, memberPath(path, name)), "encode");
        const key = writer.bind(name, "key");
        // An object that lacks a field such as `constructor` would inherit one.
        const read = name in Object.prototype ? `Object.hasOwn(input, ${key}) ? input[${key}] : null` : `input[${key}]`;
        return `${encode}(${read})`;
      });
      writer.line(`return [${fields.join(", ")}];`);
      return writer.compile();
    }
    default:
      return scalarEncoder(shape, refuse);
  }
}
