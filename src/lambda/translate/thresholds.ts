import { daysFromCivil, MICROS_PER_MILLI } from "../../core/calendar.js";
import { BIGINT, type DataType, DOUBLE, isFloating } from "../../core/data-types.js";
import { decimalToNumber } from "../../core/decimal.js";
import { floorDivide, toWide, type Wide } from "../../core/wide.js";
import { rangeOf } from "../../functions/arithmetic/exact.js";
import { MILLIS_PER_DAY } from "../../functions/javascript/dates.js";
import { compare, FALSE, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { unchecked } from "../../plan/expression-properties.js";
import { formatDate } from "../../text/datetimes.js";
import { isDoubtful, isJsCall, jsCall, widen } from "./calls.js";
import { allOf, anyOf, negate, truth } from "./logic.js";
import type { Machine } from "./machine.js";
import { isNaNTest, narrowest } from "./numbers.js";

// A comparison with a constant is restated on the bare column, so that a file's statistics can answer it.

export type Relation = "=" | "<" | "<=" | ">" | ">=";

interface Range {
  readonly min: Wide;
  readonly max: Wide;
}

const order = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/**
 * `value` is an integer, and `orderOf` says whether what a datum stands for is below, at or above the constant.
 * That never falls as datums rise, so the datums on each side form a range.
 */
export function compareByOrder(
  relation: Relation,
  value: Expression,
  orderOf: (datum: Wide) => number,
  { min, max }: Range = rangeOfDatums(value),
): Expression {
  const firstFrom = (wanted: number): bigint => {
    let [low, high] = [BigInt(min), BigInt(max) + 1n];
    while (low < high) {
      const middle = (low + high) >> 1n;
      if (orderOf(toWide(middle)) >= wanted) high = middle;
      else low = middle + 1n;
    }
    return low;
  };
  const [at, above] = [firstFrom(0), firstFrom(1)];
  const against = (operator: Relation, datum: bigint): Expression =>
    compare(operator, value, literal(toWide(datum), value.type));
  if (above - at === 1n) return against(relation, at);
  const from = (datum: bigint): Expression =>
    datum <= min || datum > max ? truth(datum <= min) : against(">=", datum);
  const below = (datum: bigint): Expression => (datum <= min || datum > max ? truth(datum > max) : against("<", datum));
  if (relation === "=") return at === above ? FALSE : allOf(from(at), below(above));
  return { "<": below(at), "<=": below(above), ">": from(above), ">=": from(at) }[relation];
}

/** Beyond any constant that a lambda is likely to have, for a value that may have outgrown its type. */
const UNBOUNDED: Range = { min: -(2n ** 1100n), max: 2n ** 1100n };

function rangeOfDatums(value: Expression): Range {
  if (isDoubtful(value)) return UNBOUNDED;
  return value.type.kind === "date"
    ? { min: -(2 ** 31), max: 2 ** 31 - 1 }
    : rangeOf(isTime(value.type) ? BIGINT : value.type);
}

const isTime = ({ kind }: DataType): boolean => kind === "timestamp" || kind === "timestamp_ntz";

/** `number` is a number or a bigint that is not NULL. */
export function compareWithNumber(
  m: Machine,
  relation: Relation,
  number: Expression,
  other: number | bigint,
): Expression {
  if (Number.isNaN(other)) return FALSE;
  // A threshold allows for rounding, so it suits a decimal of any width.
  const isDecimal = number.kind === "Cast" && number.type.kind === "double" && number.args[0].type.kind === "decimal";
  const value = isJsCall(number, "getTime")
    ? number.args[0]
    : isDecimal
      ? unchecked(number.args[0])
      : narrowest(m, number);
  const { type } = value;
  if (isFloating(type)) {
    if (typeof other === "bigint") return compareAsJavaScript(relation, value, literal(toWide(other), BIGINT));
    const result = compare(relation, widen(value, DOUBLE), literal(other, DOUBLE));
    // In SQL, NaN is above every number.
    return relation.startsWith(">") ? allOf(result, negate(isNaNTest(value))) : result;
  }
  const numberOf = (datum: Wide): Wide => {
    if (type.kind === "decimal") return decimalToNumber(datum, type.scale);
    if (type.kind === "date") return (datum as number) * MILLIS_PER_DAY;
    return isTime(type) ? floorDivide(datum, MICROS_PER_MILLI) : datum;
  };
  return compareByOrder(relation, value, (datum) => order(numberOf(datum), other));
}

/** For two strings, or a number and a bigint, which JavaScript's operators compare as they are. */
export function compareAsJavaScript(relation: Relation, a: Expression, b: Expression): Expression {
  const name = relation === "=" ? "looselyEquals" : relation.endsWith("=") ? "lessOrEqual" : "less";
  return jsCall(name, relation.startsWith(">") ? [b, a] : [a, b], FALSE.type);
}

const FOUR_DIGIT_YEARS: Range = { min: daysFromCivil(0, 1, 1), max: daysFromCivil(9999, 12, 31) };

/** A DATE that is seen as text. Other years have a sign, so their text is below any that starts with a digit. */
export function compareWithDateText(relation: Relation, day: Expression, text: string): Expression | undefined {
  if (!/^\d/.test(text) || text <= formatDate(FOUR_DIGIT_YEARS.min as number)) return undefined;
  const result = compareByOrder(relation, day, (datum) => order(formatDate(datum as number), text), FOUR_DIGIT_YEARS);
  const last = literal(FOUR_DIGIT_YEARS.max, day.type);
  if (relation === "=") return result;
  return relation.startsWith(">") ? allOf(result, compare("<=", day, last)) : anyOf(result, compare(">", day, last));
}
