import { arrayType, VOID } from "../core/data-types.js";
import type { Decimal } from "../core/decimal.js";
import { encoderFor } from "../encoders/encode.js";
import { scalarTypeOf } from "../encoders/infer-types.js";
import { wrongValue } from "../encoders/misfit.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";

/** A JavaScript value that can stand in a query. A whole `number` is an INT or a BIGINT, and a `Date` a TIMESTAMP. */
export type LiteralValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Decimal
  | Uint8Array
  | readonly LiteralValue[]
  | ReadonlyMap<LiteralValue, LiteralValue>;

/** `name` says in an error which value this is. */
export function literalOf(value: unknown, name = "literal"): ParsedExpression {
  if (value === null) return { kind: "Literal", type: VOID, value };
  if (Array.isArray(value) || value instanceof Map) {
    if (Array.isArray(value) && value.length === 0) return { kind: "Literal", type: arrayType(VOID, false), value: [] };
    const args = (Array.isArray(value) ? value : [...value].flat()).map((item) => literalOf(item, name));
    return { kind: "Call", name: Array.isArray(value) ? "array" : "map", args };
  }
  const [kind, type] = scalarTypeOf(value) ?? wrongValue(name, WANTED, value);
  return { kind: "Literal", type, value: encoderFor({ kind, type, missing: "never" }, name)(value) };
}

const WANTED = "null, a boolean, number, bigint, string, Date, Decimal, Uint8Array, array or Map";
