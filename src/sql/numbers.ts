import { BIGINT, DOUBLE, decimalType, FLOAT, INT, MAX_PRECISION, SMALLINT, TINYINT } from "../core/data-types.js";
import { toWide } from "../core/wide.js";
import type { ParsedLiteral, Span } from "../plan/parsed-expression.js";
import { errorAt } from "../text/sql-place.js";

const PARTS = /^(-?\d*)(?:\.(\d*))?(?:E([+-]?\d+))?([A-Z]*)$/;
const SUFFIXED_INTEGERS = { Y: [TINYINT, 8], S: [SMALLINT, 16], L: [BIGINT, 64] } as const;

/** A number token, perhaps with a minus sign before it. Its suffix, its exponent or its size decides its type. */
export function numberLiteral(text: string, span: Span): ParsedLiteral {
  const [, whole, fraction, exponent, suffix] = PARTS.exec(text.toUpperCase()) as (string | undefined)[];
  const digits = `${whole}${fraction ?? ""}`.replace(/^(-?)0+(?=\d)/, "$1");
  const outOfRange = (type: string): unknown =>
    errorAt(span, "INVALID_NUMERIC_LITERAL_RANGE", `This number is out of range for ${type.toUpperCase()}.`);
  if (suffix === "D" || suffix === "F" || (suffix === "" && exponent !== undefined)) {
    const double = Number(`${whole}.${fraction ?? ""}0e${exponent ?? 0}`);
    const [type, value] = suffix === "F" ? [FLOAT, Math.fround(double)] : [DOUBLE, double];
    if (!Number.isFinite(value)) throw outOfRange(type.kind);
    return { kind: "Literal", type, value, span };
  }
  const fits = (bits: number): boolean => digits.length <= 20 && BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);
  if (suffix === "Y" || suffix === "S" || suffix === "L") {
    const [type, bits] = SUFFIXED_INTEGERS[suffix];
    if (!fits(bits)) throw outOfRange(type.kind);
    return { kind: "Literal", type, value: toWide(BigInt(digits)), span };
  }
  if (suffix === "" && fraction === undefined && fits(64)) {
    return { kind: "Literal", type: fits(32) ? INT : BIGINT, value: toWide(BigInt(digits)), span };
  }
  return decimalLiteral(digits, (fraction?.length ?? 0) - Number(exponent ?? 0), span);
}

function decimalLiteral(digits: string, scale: number, span: Span): ParsedLiteral {
  const zeros = Math.max(0, -scale);
  const precision = Math.max(digits.replace("-", "").length + zeros, scale);
  if (precision > MAX_PRECISION) {
    const detail = `This number needs ${precision} digits, and a DECIMAL has ${MAX_PRECISION}. End it with D for a DOUBLE.`;
    throw errorAt(span, "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", detail);
  }
  const value = toWide(BigInt(digits + "0".repeat(zeros)));
  return { kind: "Literal", type: decimalType(precision, scale + zeros), value, span };
}
