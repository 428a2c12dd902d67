import { type DataType, type DecimalType, decimalType, MAX_PRECISION } from "../../core/data-types.js";
import type { Expression } from "../../plan/expression.js";

const INTEGER_DIGITS: Partial<Record<DataType["kind"], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

/** A result keeps this many digits after the point, however many it needs before it. */
const MIN_ADJUSTED_SCALE = 6;

export function scaleOf(type: DataType): number {
  return type.kind === "decimal" ? type.scale : 0;
}

/** The DECIMAL that holds every value of an integer or DECIMAL type. */
export function asDecimalType(type: DataType): DecimalType {
  return type.kind === "decimal" ? type : decimalType(INTEGER_DIGITS[type.kind] as number, 0);
}

/** Beside a DECIMAL, an integer literal has only the digits that it needs. */
export function operandDecimalType(operand: Expression): DecimalType {
  const isInteger = ["smallint", "int", "bigint"].includes(operand.type.kind);
  if (operand.kind !== "Literal" || operand.value === null || !isInteger) return asDecimalType(operand.type);
  return decimalType(String(operand.value).replace("-", "").length, 0);
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return decimalType(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}

export function wholeDigits({ precision, scale }: DecimalType): number {
  return precision - scale;
}

/** Past 38 digits, those after the point give way, down to `minScale`. */
function adjusted(whole: number, scale: number, minScale: number): DecimalType {
  if (whole + scale <= MAX_PRECISION) return decimalType(whole + scale, scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, minScale)));
}

export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  return adjusted(Math.max(wholeDigits(a), wholeDigits(b)), Math.max(a.scale, b.scale), 0);
}

/** Spark's rules for the precision and scale of a result. */
export function decimalResult(
  operator: "+" | "-" | "*" | "/" | "%" | "pmod",
  a: DecimalType,
  b: DecimalType,
): DecimalType {
  const [x, y] = [wholeDigits(a), wholeDigits(b)];
  switch (operator) {
    case "+":
    case "-":
      return adjusted(Math.max(x, y) + 1, Math.max(a.scale, b.scale), MIN_ADJUSTED_SCALE);
    case "*":
      return adjusted(x + y + 1, a.scale + b.scale, MIN_ADJUSTED_SCALE);
    case "/":
      return adjusted(x + b.scale, Math.max(MIN_ADJUSTED_SCALE, a.scale + b.precision + 1), MIN_ADJUSTED_SCALE);
    case "%":
    case "pmod":
      return adjusted(Math.min(x, y), Math.max(a.scale, b.scale), MIN_ADJUSTED_SCALE);
  }
}
