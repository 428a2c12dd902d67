import type { Code } from "../../compile/code.js";
import { INT32_MAGNITUDE, present, type Value } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import { addWide, divideHalfUp, MAX_SAFE, multiplyWide, powerOfTen, subtractWide } from "../../core/wide.js";
import { rangeOf, remainderWide, truncateDivide } from "./exact.js";

// Inline code for integers of any size that are not NULL. It works in doubles, and checks only what the operands'
// magnitudes leave in doubt. The calls that use bigints are on branches that ordinary data never takes.

const UNKNOWN = Number.POSITIVE_INFINITY;

function known(magnitude: number): number | undefined {
  return magnitude <= MAX_SAFE ? magnitude : undefined;
}

/** The source of `fast` if all the operands are numbers, and of `slow` if one is a bigint. */
export function ifNumbers(code: Code, operands: readonly Value[], fast: string, slow: () => string): string {
  const unsure = operands.filter(({ magnitude }) => magnitude === undefined);
  const tests = unsure.map((operand) => `typeof ${code.hold(operand)} === "number"`);
  return tests.length === 0 ? fast : `${tests.join(" && ")} ? ${fast} : ${slow()}`;
}

const WIDE_OPERATIONS = { "+": addWide, "-": subtractWide, "*": multiplyWide };

export function emitExact(code: Code, operator: "+" | "-" | "*", a: Value, b: Value): Value {
  const [x, y] = [code.hold(a), code.hold(b)];
  const [m, n] = [a.magnitude ?? UNKNOWN, b.magnitude ?? UNKNOWN];
  const magnitude = known(operator === "*" ? m * n : m + n);
  // Adding 0 turns a product of -0 into 0.
  const fast = `${x} ${operator} ${y}${operator === "*" ? " + 0" : ""}`;
  if (magnitude !== undefined) {
    const inInt32 = operator === "*" ? `Math.imul(${x}, ${y})` : `(${fast}) | 0`;
    return present(code.constant("v", magnitude < INT32_MAGNITUDE ? inInt32 : fast), magnitude);
  }
  const result = code.variable(
    "v",
    ifNumbers(code, [a, b], fast, () => "NaN"),
  );
  const slow = `${code.bind(WIDE_OPERATIONS[operator])}(${x}, ${y})`;
  code.line(`if (!(Math.abs(${result}) <= ${MAX_SAFE})) ${result} = ${slow};`);
  return present(result);
}

/** `b` is not zero. */
export function emitRemainder(code: Code, a: Value, b: Value): Value {
  const [x, y] = [code.hold(a), code.hold(b)];
  const fast = `(${x} % ${y}) ${(b.magnitude ?? UNKNOWN) <= INT32_MAGNITUDE ? "| 0" : "+ 0"}`;
  const source = ifNumbers(code, [a, b], fast, () => `${code.bind(remainderWide)}(${x}, ${y})`);
  return present(code.constant("v", source), known(Math.min(a.magnitude ?? UNKNOWN, b.magnitude ?? UNKNOWN)));
}

/** The quotient rounded towards zero. `b` is not zero. */
export function emitQuotient(code: Code, a: Value, b: Value): Value {
  const [x, y] = [code.hold(a), code.hold(b)];
  const slow = (): string => `${code.bind(truncateDivide)}(${x}, ${y})`;
  return present(code.constant("v", ifNumbers(code, [a, b], `Math.trunc(${x} / ${y}) + 0`, slow)), a.magnitude);
}

/** The quotient rounded half up. `b` is not zero. */
export function emitRoundedQuotient(code: Code, a: Value, b: Value): Value {
  return present(code.constant("v", `${code.bind(divideHalfUp)}(${a.datum}, ${b.datum})`), a.magnitude);
}

export function emitPowerOfTen(code: Code, exponent: number): Value {
  const power = powerOfTen(exponent);
  return typeof power === "number" ? present(String(power), power) : present(code.bind(power, "power"));
}

/** The value with `digits` more digits after the point. With fewer, it is rounded half up. */
export function emitRescale(code: Code, value: Value, digits: number): Value {
  if (digits === 0) return present(value.datum, value.magnitude);
  const power = emitPowerOfTen(code, Math.abs(digits));
  return digits > 0 ? emitExact(code, "*", value, power) : emitRoundedQuotient(code, value, power);
}

/** What becomes of a value that its type does not hold. */
export interface Overflow {
  /** The source of a call that throws, or gives what stands in for the value. */
  readonly source: (value: string) => string;
  readonly givesNull: boolean;
}

/** The value as a datum of `type`. Without `overflow`, it is known to be in range. */
export function emitFit(code: Code, value: Value, type: DataType, overflow: Overflow | undefined): Value {
  const { min, max } = rangeOf(type);
  const magnitude = known(Math.min(value.magnitude ?? UNKNOWN, -Number(min)));
  if (overflow === undefined || (value.magnitude ?? UNKNOWN) <= max) return present(value.datum, magnitude);
  const result = code.variable("v", value.datum);
  const isOutside =
    typeof max === "number"
      ? `${result} > ${max} || ${result} < ${min}`
      : `typeof ${result} !== "number" && (${result} > ${code.bind(max, "max")} || ${result} < ${code.bind(min, "min")})`;
  code.line(`if (${isOutside}) ${result} = ${overflow.source(result)};`);
  return {
    isNull: overflow.givesNull ? code.constant("isNull", `${result} === null`) : "false",
    datum: result,
    magnitude,
  };
}
