import { type ArrayType, arrayType, childTypes, type DataType, type MapType, sameType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import type { Expression } from "../../plan/expression.js";
import { coerceTo, strictCommonType } from "../coercion.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ARRAY, MAP, type TypeFamily } from "../parameters.js";

export type Items = readonly Datum[];
export type Entry = readonly [key: Datum, value: Datum];
export type Entries = readonly Entry[];

/** Like `ARRAY` and `MAP`, where a bare NULL will not do. */
export const TYPED_ARRAY: TypeFamily = { ...ARRAY, ofNull: undefined };
export const TYPED_MAP: TypeFamily = { ...MAP, ofNull: undefined };

export function arrayOf({ type }: Expression): ArrayType {
  return type as ArrayType;
}

export function mapOf({ type }: Expression): MapType {
  return type as MapType;
}

/** The type in which two elements or keys can be compared. Spark picks it in one way whatever the ANSI setting. */
export function comparableType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  return strictCommonType([a, b], { ...settings, ansi: false });
}

/** Like `comparableType`, but no DECIMAL is widened. */
export function tightType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  const keepsDecimals = (from: DataType, to: DataType): boolean =>
    from.kind === "decimal"
      ? sameType(from, to)
      : childTypes(from).every((child, i) => keepsDecimals(child, childTypes(to)[i]));
  const common = comparableType(a, b, settings);
  return common && keepsDecimals(a, common) && keepsDecimals(b, common) ? common : undefined;
}

function withElementType(array: Expression, element: DataType, settings: Settings): Expression {
  return coerceTo(array, arrayType(element, arrayOf(array).containsNull), settings);
}

/** An array and a value, cast so that the value could be one of its elements. */
export function asArrayAndElement(
  name: string,
  [array, value]: readonly Expression[],
  settings: Settings,
  commonOf = tightType,
): [array: Expression, value: Expression] {
  const { element } = arrayOf(array);
  const common = commonOf(element, value.type, settings);
  if (common === undefined) throw differentTypes(name, [element, value.type], "ARRAY_FUNCTION_DIFF_TYPES");
  return [withElementType(array, common, settings), coerceTo(value, common, settings)];
}

/** Two arrays, cast so that their elements can be compared. */
export function asLikeArrays(name: string, arrays: readonly Expression[], settings: Settings): Expression[] {
  const [a, b] = arrays.map((array) => arrayOf(array).element);
  const common = tightType(a, b, settings);
  if (common === undefined) throw differentTypes(name, [a, b], "BINARY_ARRAY_DIFF_TYPES");
  checkOrderable(name, common);
  return arrays.map((array) => withElementType(array, common, settings));
}

/** For `prepare`: the elements of the first argument must have an order. */
export function ofOrderedElements(
  args: readonly Expression[],
  { name }: { readonly name: string },
): readonly Expression[] {
  checkOrderable(name, args[0].type);
  return args;
}

/** V8 keeps longer arrays as hash tables, and ends the process not far beyond. */
const MAX_ELEMENTS = 2 ** 25;

export function checkedLength(name: string, length: number): number {
  if (length <= MAX_ELEMENTS) return length;
  const detail = `\`${name}\` would make an array of ${length} elements, and the limit is ${MAX_ELEMENTS}. Use rows, as from range().`;
  throw new FiresteelError("COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER", detail);
}
