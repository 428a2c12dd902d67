import { arrayType, DOUBLE, field, INT, STRING, structType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { Decimal } from "../core/decimal.js";
import { invalidArgument } from "../core/errors.js";
import { hidesItsState } from "../core/hidden-state.js";
import { Row } from "../core/row.js";
import type { Expression } from "../plan/expression.js";

// Values with no encoding are still grouped and sorted by value, through a datum that stands for them.

type Token = readonly [rank: number, number: number, text: string];

const TOKENS = arrayType(
  structType([field("rank", INT, false), field("number", DOUBLE, false), field("text", STRING, false)]),
  false,
);

const RANKS = { end: 0, missing: 1, boolean: 2, number: 3, string: 4, date: 5, list: 6, object: 7 } as const;

const token = (rank: keyof typeof RANKS, number = 0, text = ""): Token => [RANKS[rank], number, text];

/** For `equality`, the order of an object's keys does not count. For `order`, the first key counts most. */
export type Purpose = "equality" | "order";

/** A datum that compares with others as the value would in a column of its own type. */
export function comparable(value: unknown, purpose: Purpose): readonly Token[] {
  const of = (part: unknown): readonly Token[] => comparable(part, purpose);
  if (value === null || value === undefined) return [token("missing")];
  if (typeof value === "boolean") return [token("boolean", Number(value))];
  if (typeof value === "number") return [token("number", value + 0), token("end")];
  if (typeof value === "string") return [token("string", 0, value)];
  if (typeof value === "bigint" || value instanceof Decimal) return exactTokens(Decimal.from(value));
  if (typeof value !== "object")
    throw invalidArgument(`A ${typeof value} cannot be a key, as it has no value to compare.`);
  if (value instanceof Date) return [token("date", value.getTime())];
  if (value instanceof Row) return of(value.values);
  if (Array.isArray(value) || value instanceof Uint8Array)
    return [token("list"), ...[...value].flatMap(of), token("end")];
  const isUnordered = value instanceof Map || value instanceof Set;
  if (!isUnordered && hidesItsState(value)) {
    throw invalidArgument(
      `An instance of ${value.constructor?.name} cannot be compared, as it has private fields or none. ` +
        "Use a string, a number or a plain object that stands for it.",
    );
  }
  const entries = isUnordered
    ? [...value]
    : Object.entries(value).filter(([, item]) => purpose === "order" || (item ?? null) !== null);
  const parts = entries.map(of);
  if (isUnordered || purpose === "equality") parts.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  return [token("object"), ...parts.flat(), token("end")];
}

/** The nearest double, then the nearest to what that leaves, and so on: three cover 38 digits. */
function exactTokens(value: Decimal): Token[] {
  let rest = value;
  const numbers = [0, 1, 2].map(() => {
    const nearest = rest.toNumber();
    if (Number.isFinite(nearest)) rest = rest.minus(nearest);
    return token("number", nearest);
  });
  return [...numbers, token("end")];
}

/** The same in a plan, for an expression whose datums `decode` turns into values. A missing value stays NULL. */
export function comparableOf(
  value: Expression,
  purpose: Purpose,
  decode: (datum: Datum) => unknown = (datum) => datum,
): Expression {
  const run = (datum: Datum): Datum => (datum === null ? null : comparable(decode(datum), purpose));
  return { kind: "Invoke", type: TOKENS, nullable: value.nullable, args: [value], label: "by value", run };
}
