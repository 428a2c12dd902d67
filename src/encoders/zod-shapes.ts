import type { z } from "zod";
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  FLOAT,
  INT,
  STRING,
  TIMESTAMP,
} from "../core/data-types.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import type { Missing, ScalarShape, Shape } from "../core/shape.js";
import { memberPath } from "./misfit.js";

type Schema = z.core.$ZodType;

/** The shapes of schemas that we made, and that zod's own description does not explain. */
export const declaredShapes = new WeakMap<Schema, (path: string) => Shape>();

const NUMBER_FORMATS: Record<string, DataType> = { int32: INT, safeint: BIGINT, uint32: BIGINT, float32: FLOAT };

const MAX_DEPTH = 100;

const scalar = (kind: ScalarShape["kind"], type: DataType): Shape => ({ kind, missing: "never", type });

/** For where a value has been found to be no schema of zod 4. */
export function refuseOldZod(value: unknown): void {
  if (!("_def" in Object(value))) return;
  throw invalidArgument('This schema is from zod 3. Run `npm install zod@4`, and import { z } from "zod".');
}

/** The shape of the values that a zod schema gives. */
export function shapeOfSchema(schema: Schema, path: string): Shape {
  // Refining or describing a schema makes a copy, which remembers its parent.
  for (let origin: Schema | undefined = schema; origin !== undefined; origin = origin._zod.parent) {
    const declared = declaredShapes.get(origin);
    if (declared !== undefined) return declared(path);
  }
  if (path.split(/[.[]/).length > MAX_DEPTH) throw noEncoding(path.split(/[.[]/)[0], "a type that contains itself");
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case "boolean":
      return scalar("boolean", BOOLEAN);
    case "number":
      return scalar(
        "number",
        formatsOf(schema)
          .map((format) => NUMBER_FORMATS[format])
          .find(Boolean) ?? DOUBLE,
      );
    case "nan":
      return scalar("number", DOUBLE);
    case "bigint":
      return scalar("bigint", BIGINT);
    case "string":
    case "template_literal":
      return formatsOf(schema).includes("date") ? scalar("dateText", DATE) : scalar("string", STRING);
    case "date":
      return scalar("date", TIMESTAMP);
    case "enum":
    case "literal":
    case "null":
    case "undefined":
    case "union":
      return shapeOfUnion(schema, path);
    case "nullable":
      return { ...shapeOfSchema(def.innerType, path), missing: "null" };
    case "optional": {
      const inner = shapeOfSchema(def.innerType, path);
      return inner.missing === "never" ? { ...inner, missing: "undefined" } : inner;
    }
    case "default":
    case "prefault":
    case "nonoptional": {
      const inner = shapeOfSchema(def.innerType, path);
      return inner.missing === "undefined" ? { ...inner, missing: "never" } : inner;
    }
    case "readonly":
    case "catch":
      return shapeOfSchema(def.innerType, path);
    case "lazy":
      return shapeOfSchema(def.getter(), path);
    case "pipe":
      return shapeOfSchema(def.out, path);
    case "array":
      return { kind: "array", missing: "never", element: shapeOfSchema(def.element, `${path}[]`) };
    case "map":
    case "record": {
      const key = shapeOfSchema(def.keyType, `${path} (a key)`);
      const value = shapeOfSchema(def.valueType, `${path}[]`);
      return def.type === "map"
        ? { kind: "map", missing: "never", key, value }
        : { kind: "record", missing: "never", value };
    }
    case "tuple": {
      if (def.rest !== null) throw noEncoding(path, "a tuple with a rest");
      const items = def.items.map((item, i) => shapeOfSchema(item, memberPath(path, `_${i + 1}`)));
      return { kind: "tuple", missing: "never", items };
    }
    case "object": {
      const entries = Object.entries(def.shape);
      const members = entries.map(([name, member]) => ({ name, shape: shapeOfSchema(member, memberPath(path, name)) }));
      return { kind: "object", missing: "never", members };
    }
    default:
      if (schema._zod.bag.Class === Uint8Array) return scalar("bytes", BINARY);
      if (schema._zod.bag.Class === Date) return scalar("date", TIMESTAMP);
      throw noEncoding(path, `zod's ${def.type} type`);
  }
}

/** A format is on the schema in `z.int()`, and among its checks in `z.number().int()`. */
function formatsOf({ _zod: { def } }: Schema): string[] {
  return [def, ...(def.checks ?? []).map((check) => check._zod.def)].map((part) => String(Reflect.get(part, "format")));
}

/** A shape for each alternative that is not missing, and the missing values themselves. */
function alternativesOf(schema: Schema, path: string): (Shape | null | undefined)[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "union") return def.options.flatMap((option) => alternativesOf(option, path));
  if (!["enum", "literal", "null", "undefined"].includes(def.type)) return [shapeOfSchema(schema, path)];
  return [...(schema._zod.values ?? [])].map((value) => {
    if (value === null || value === undefined) return value;
    if (typeof value === "number") return scalar("number", Object.is(value | 0, value) ? INT : DOUBLE);
    if (typeof value === "bigint") return scalar("bigint", BIGINT);
    return typeof value === "boolean" ? scalar("boolean", BOOLEAN) : scalar("string", STRING);
  });
}

function shapeOfUnion(schema: Schema, path: string): Shape {
  const alternatives = alternativesOf(schema, path);
  const shapes = alternatives.filter((shape) => shape !== null && shape !== undefined);
  const missings = alternatives.map((shape) => shape?.missing ?? String(shape));
  const missing = (["null", "undefined"] as Missing[]).find((kind) => missings.includes(kind)) ?? "never";
  const [first] = shapes;
  if (shapes.length === 1) return { ...first, missing };
  const types = new Set(shapes.map((shape) => ("type" in shape && shape.kind === first.kind ? shape.type : undefined)));
  if (types.size === 1 && !types.has(undefined)) return { ...first, missing };
  if (types.size > 1 && shapes.every(({ kind }) => kind === "number")) return { kind: "number", missing, type: DOUBLE };
  throw noEncoding(path, shapes.length === 0 ? "a type with no values" : "a union of different types");
}

function noEncoding(path: string, what: string): FiresteelError {
  const subject = path === "" ? "The row type" : `The field \`${path}\``;
  return new FiresteelError(
    "ENCODER_NOT_FOUND",
    `${subject} is ${what}, which no column can hold. Use a number, bigint, string, boolean, Date, decimal, Uint8Array, array, map, record, tuple or object.`,
  );
}
