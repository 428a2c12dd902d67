import { BINARY, DOUBLE, decimalType, isIntegral, MAX_PRECISION, sameType, TIMESTAMP } from "../../core/data-types.js";
import { Decimal } from "../../core/decimal.js";
import type { ScalarShape } from "../../core/shape.js";
import { fitsInt64, multiplyWide, toWide } from "../../core/wide.js";
import { isWellFormed } from "../../encoders/encode-scalar.js";
import { unsafeInteger } from "../../encoders/misfit.js";
import { check, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { isExactWidening } from "../../plan/expression-properties.js";
import { fall } from "../untranslatable.js";
import { doubt, jsCall, widen } from "./calls.js";
import { BIG_INTEGER, COMPUTED_DATE, FLAG, INTEGER, isNothing, NOTHING, NUMBER, scalar, TEXT } from "./shapes.js";
import { type Column, column } from "./symbolic.js";

/** A constant as a literal, if it is a scalar or is missing. */
export function literalOf(value: unknown): Column<ScalarShape> | undefined {
  const of = (shape: ScalarShape, datum: Parameters<typeof literal>[0]): Column<ScalarShape> =>
    column(shape, literal(datum, shape.type));
  if (value === null || value === undefined)
    return of({ ...NOTHING, missing: value === null ? "null" : "undefined" }, null);
  switch (typeof value) {
    case "boolean":
      return of(FLAG, value);
    case "number":
      return of(Object.is(value | 0, value) ? INTEGER : NUMBER, value);
    case "bigint":
      return fitsInt64(value) ? of(BIG_INTEGER, toWide(value)) : doubt(of(BIG_INTEGER, toWide(value)));
    case "string":
      return isWellFormed(value) ? of(TEXT, value) : fall("it has a string with half of a surrogate pair");
  }
  if (value instanceof Date) {
    const millis = value.getTime();
    return Number.isNaN(millis) ? of(COMPUTED_DATE, millis) : of(scalar("date", TIMESTAMP), multiplyWide(millis, 1000));
  }
  if (value instanceof Uint8Array) return of(scalar("bytes", BINARY), value);
  if (!(value instanceof Decimal)) return undefined;
  const precision = Math.max(String(value.abs().unscaled).length, value.scale);
  if (precision > MAX_PRECISION) fall(`it has a Decimal of more than ${MAX_PRECISION} digits`);
  return of(scalar("decimal", decimalType(precision, value.scale)), toWide(value.unscaled));
}

/** A number or a decimal as the DOUBLE that arithmetic works on. An integer that would be rounded is an error. */
export function asDouble(value: Expression): Expression {
  if (value.kind === "Literal" && isIntegral(value.type)) return literal(value.value, DOUBLE);
  if (value.type.kind !== "bigint") return widen(value, DOUBLE);
  return widen(check("safeInteger", value, unsafeInteger(value.kind === "Attribute" ? value.name : "value")), DOUBLE);
}

/** A date's milliseconds. */
export function timeOf(date: Expression): Expression {
  return date.type.kind === "double" ? date : jsCall("getTime", [date], DOUBLE);
}

/** The value as another shape, if every value is sure to fit. Whether it may be missing is the caller's concern. */
export function widened({ shape, expression }: Column<ScalarShape>, to: ScalarShape): Expression | undefined {
  const [from, type] = [shape.type, to.type];
  if (isNothing(shape)) return literal(null, type);
  if (shape.kind === "dateText" && to.kind === "string") return jsCall("dateText", [expression], type);
  if (shape.kind !== to.kind) return undefined;
  if (sameType(from, type)) return expression;
  if (shape.kind === "date") {
    if (type.kind === "double") return timeOf(expression);
    return from.kind === "double" || type.kind === "date" ? undefined : jsCall("timestamp", [timeOf(expression)], type);
  }
  if (type.kind === "double") return asDouble(expression);
  if (!isExactWidening(from, type)) return undefined;
  return expression.kind === "Literal" && isIntegral(type) ? literal(expression.value, type) : widen(expression, type);
}
