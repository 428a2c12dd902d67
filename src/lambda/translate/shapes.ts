import {
  type ArrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  INT,
  isIntegral,
  MAX_PRECISION,
  type MapType,
  STRING,
  sameType,
  TIMESTAMP,
  VOID,
} from "../../core/data-types.js";
import { Row } from "../../core/row.js";
import type { ArrayShape, Member, Missing, ObjectShape, ScalarShape, Shape } from "../../core/shape.js";
import { spreadsIntoColumns } from "../../core/shape.js";
import { shapeOfType } from "../../encoders/shape-types.js";
import { wholeDigits } from "../../functions/arithmetic/decimal-types.js";
import { isExactWidening } from "../../plan/expression-properties.js";

// Inside the compiler a shape states its column's real types. A `Row` is an object whose prototype is Row's, and a date
// that the lambda computed, which may be invalid, is its milliseconds as a DOUBLE.

export function scalar(kind: ScalarShape["kind"], type: DataType, missing: Missing = "never"): ScalarShape {
  return { kind, type, missing };
}

export const FLAG: ScalarShape = scalar("boolean", BOOLEAN);
export const NUMBER: ScalarShape = scalar("number", DOUBLE);
export const INTEGER: ScalarShape = scalar("number", INT);
export const BIG_INTEGER: ScalarShape = scalar("bigint", BIGINT);
export const TEXT: ScalarShape = scalar("string", STRING);
export const COMPUTED_DATE: ScalarShape = scalar("date", DOUBLE);

/** The shape of no values at all, such as the elements of `[]`. With a `missing`, it is that value alone. */
export const NOTHING: ScalarShape = scalar("boolean", VOID);

export function arrayOf(element: Shape): ArrayShape {
  return { kind: "array", missing: "never", element };
}

export function isScalar(shape: Shape): shape is ScalarShape {
  return "type" in shape;
}

export function isNothing(shape: Shape): boolean {
  return isScalar(shape) && shape.type.kind === "void";
}

export function isRow(shape: Shape): boolean {
  return shape.kind === "object" && shape.prototype === Row.prototype;
}

/** The shapes directly inside a shape, replaced. `key` is a member's name or an item's index, and 0 for a map's key. */
export function mapChildShapes(shape: Shape, change: (child: Shape, index: number) => Shape): Shape {
  switch (shape.kind) {
    case "array":
      return { ...shape, element: change(shape.element, 0) };
    case "map":
      return { ...shape, key: change(shape.key, 0), value: change(shape.value, 1) };
    case "record":
      return { ...shape, value: change(shape.value, 1) };
    case "tuple":
      return { ...shape, items: shape.items.map(change) };
    case "object":
      return { ...shape, members: shape.members.map(({ name, shape: own }, i) => ({ name, shape: change(own, i) })) };
    default:
      return shape;
  }
}

/** A Dataset's shape over a column of `type`, as the compiler holds it. */
export function fitted(shape: Shape, type: DataType): Shape {
  const { missing } = shape;
  if (type.kind === "object") return { kind: "any", missing };
  if (type.kind === "void") return { ...NOTHING, missing };
  if (isScalar(shape)) return { ...shape, type };
  if (type.kind !== "struct") {
    return mapChildShapes(shape, (child, i) =>
      fitted(child, (type as ArrayType).element ?? (i === 0 ? (type as MapType).key : (type as MapType).value)),
    );
  }
  if (shape.kind !== "row") return mapChildShapes(shape, (child, i) => fitted(child, type.fields[i].type));
  const members = type.fields.map((own) => ({
    name: own.name,
    shape: fitted(shapeOfType(own.type, own.nullable), own.type),
  }));
  return { kind: "object", missing, members, prototype: Row.prototype };
}

/** The reverse of `fitted`. Whatever column a number is in now, any other number can be encoded beside it. */
export function published(shape: Shape): Shape {
  if (isRow(shape)) return { kind: "row", missing: shape.missing };
  if (shape.kind === "number") return { ...shape, type: DOUBLE };
  return shape.kind === "bigint" ? { ...shape, type: BIGINT } : mapChildShapes(shape, published);
}

/**
 * A shape that holds the values of both. If `isExact`, each must read back just as it was. Otherwise `undefined` may
 * become `null`, an object may gain optional members, and a decimal may gain zeros.
 */
export function unify(a: Shape, b: Shape, isExact: boolean): Shape | undefined {
  if (a === b) return a;
  const clashes = a.missing !== b.missing && a.missing !== "never" && b.missing !== "never";
  if (clashes && isExact) return undefined;
  const missing = clashes ? "null" : a.missing === "never" ? b.missing : a.missing;
  const shape = isNothing(a) ? b : isNothing(b) ? a : unifyPresent(a, b, isExact);
  return shape && (shape.missing === missing ? shape : { ...shape, missing });
}

function unifyPresent(a: Shape, b: Shape, isExact: boolean): Shape | undefined {
  if (isScalar(a)) return isScalar(b) ? unifyScalars(a, b, isExact) : undefined;
  if (a.kind === "object" && b.kind === "object") return unifyObjects(a, b, isExact);
  const others = childShapes(b);
  if (a.kind !== b.kind || childShapes(a).length !== others.length) return undefined;
  const children = childShapes(a).map((child, i) => unify(child, others[i], isExact));
  if (children.includes(undefined)) return undefined;
  return mapChildShapes(a, (_, i) => children[a.kind === "record" ? 0 : i] as Shape);
}

export function childShapes(shape: Shape): Shape[] {
  const children: Shape[] = [];
  mapChildShapes(shape, (child) => children[children.push(child) - 1]);
  return children;
}

function unifyScalars(a: ScalarShape, b: ScalarShape, isExact: boolean): Shape | undefined {
  if (a.kind !== b.kind) return [a, b].every(({ kind }) => kind === "string" || kind === "dateText") ? TEXT : undefined;
  if (sameType(a.type, b.type)) return a;
  if (isIntegral(a.type) && isIntegral(b.type)) return isExactWidening(a.type, b.type) ? b : a;
  if (a.kind === "number") return NUMBER;
  if (a.kind === "date")
    return [a, b].some(({ type }) => type.kind === "double") ? COMPUTED_DATE : scalar("date", TIMESTAMP);
  if (a.kind !== "decimal") return undefined;
  const [x, y] = [a.type as DecimalType, b.type as DecimalType];
  if (isExact && x.scale !== y.scale) return undefined;
  const scale = Math.max(x.scale, y.scale);
  return scalar(
    "decimal",
    decimalType(Math.min(Math.max(wholeDigits(x), wholeDigits(y)) + scale, MAX_PRECISION), scale),
  );
}

function unifyObjects(a: ObjectShape, b: ObjectShape, isExact: boolean): Shape | undefined {
  if (a.prototype !== b.prototype) return undefined;
  const isAlike = a.members.length === b.members.length && a.members.every(({ name }, i) => name === b.members[i].name);
  if (!isAlike && (isExact || isRow(a))) return undefined;
  const absent: Shape = { ...NOTHING, missing: "undefined" };
  const of = ({ members }: ObjectShape, name: string, i: number): Shape =>
    (isAlike ? members[i] : members.find((member) => member.name === name))?.shape ?? absent;
  const names = isAlike
    ? a.members.map(({ name }) => name)
    : [...new Set([...a.members, ...b.members].map(({ name }) => name))];
  const members = names.map((name, i) => ({ name, shape: unify(of(a, name, i), of(b, name, i), isExact) }));
  return members.every((member) => member.shape !== undefined) ? { ...a, members: members as Member[] } : undefined;
}

/** The part of a recorded or declared shape that describes a child of a value: a member by name, an item by index. */
export function partOf(shape: Shape | undefined, key: string | number): Shape | undefined {
  switch (shape?.kind) {
    case "object":
      return shape.members.find(({ name }) => name === key)?.shape;
    case "tuple":
      return typeof key === "number" ? shape.items[key] : undefined;
    case "array":
      return shape.element;
    default:
      return undefined;
  }
}

/** A row's shape in which every value may be missing, but for a map's keys and a row that spreads into columns. */
export function loosened(shape: Shape, missing: Missing, isRow = true): Shape {
  const loose = mapChildShapes(shape, (child, i) =>
    shape.kind === "map" && i === 0 ? child : loosened(child, missing, false),
  );
  return shape.missing !== "never" || (isRow && spreadsIntoColumns(shape)) ? loose : { ...loose, missing };
}

export function withoutClasses(shape: Shape): Shape {
  const plain = mapChildShapes(shape, withoutClasses);
  return plain.kind === "object" ? { kind: "object", missing: plain.missing, members: plain.members } : plain;
}
