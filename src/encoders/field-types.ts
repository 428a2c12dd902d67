import { z } from "zod";
import { DOUBLE, decimalType, MAX_PRECISION } from "../core/data-types.js";
import { Decimal } from "../core/decimal.js";
import { invalidArgument } from "../core/errors.js";
import { declaredShapes } from "./zod-shapes.js";

const kindOf = (value: unknown): string => (value === null ? "null" : typeof value);

/** A field of type DECIMAL(`precision`, `scale`), whose values are `Decimal`s. */
export function decimal(precision: number, scale = 0): z.ZodType<Decimal, Decimal> {
  const isValid = [precision, scale].every(Number.isInteger) && scale >= 0 && scale <= precision;
  if (!isValid || precision < 1 || precision > MAX_PRECISION) {
    throw invalidArgument(
      `decimal(${precision}, ${scale}) needs a precision from 1 to 38, and a scale from 0 to that.`,
    );
  }
  const fits = (value: unknown): boolean =>
    value instanceof Decimal &&
    value.round(scale).equals(value) &&
    value.round(scale).abs().unscaled < 10n ** BigInt(precision);
  const schema = z.custom<Decimal>(fits, {
    error: ({ input }) =>
      input instanceof Decimal
        ? `expected a Decimal that fits DECIMAL(${precision},${scale}), received ${input}`
        : `expected a Decimal, received ${kindOf(input)}${(input ?? null) === null ? "" : ". Use Decimal.from()"}`,
  });
  declaredShapes.set(schema, () => ({ kind: "decimal", missing: "never", type: decimalType(precision, scale) }));
  return schema;
}

/** A DOUBLE field that, unlike `z.number()`, also admits NaN and the infinities in `new`, `copy` and `validate()`. */
export function double(): z.ZodType<number, number> {
  const schema = z.custom<number>((value) => typeof value === "number", {
    error: ({ input }) => `expected a number, received ${kindOf(input)}`,
  });
  declaredShapes.set(schema, () => ({ kind: "number", missing: "never", type: DOUBLE }));
  return schema;
}
