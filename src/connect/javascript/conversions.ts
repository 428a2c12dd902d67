import { isFloating, isIntegral, STRING } from "../../core/data-types.js";
import { double, integer, lambda, text } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { withStandIns } from "./code-units.js";
import type { Operand, Site } from "./operation.js";
import { shared, sharedAll, sharing } from "./sharing.js";
import { sql } from "./template.js";

// JavaScript's implicit conversions.

export const [NAN, INFINITY, MINUS_INFINITY] = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY].map(
  double,
);

/** What `trim` removes and `\s` matches. */
export const SPACES =
  "\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

export const DECIMAL_NUMBER = "[+-]?(?:Infinity|(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)";

export const isAbsent = (operand: Operand | undefined): operand is undefined =>
  operand === undefined || (operand.known !== undefined && operand.known.value === undefined);

/** Java reads `0x1Fp0` as a double, rounded as JavaScript rounds it. */
export const ofHexDigits = (digits: Term): Term => sql`try_cast(concat('0x', ${digits}, 'p0') AS DOUBLE)`;

function numberOfText(value: Term, site: Site): Term {
  return shared(
    sql`btrim(${value}, ${SPACES})`,
    (s) => sql`CASE
    WHEN ${s} RLIKE ${`\\A${DECIMAL_NUMBER}\\z`} THEN CAST(${s} AS DOUBLE)
    WHEN ${s} = '' THEN 0D
    WHEN ${s} RLIKE ${"\\A0[xX]\\p{XDigit}+\\z"} THEN ${ofHexDigits(sql`substr(${s}, 3)`)}
    WHEN ${s} RLIKE ${"\\A0(?:[bB][01]+|[oO][0-7]+)\\z"} THEN ${site.inexact("a binary or octal numeral")}
    ELSE ${NAN} END`,
  );
}

/** ToNumber, as a DOUBLE. */
export function numberOf(operand: Operand | undefined, site: Site): Term {
  if (operand === undefined) return NAN;
  const { term, type, known } = operand;
  if (known !== undefined) return double(Number(known.value));
  if (type.kind === "string") return numberOfText(term, site);
  return type.kind === "double" ? term : sql`CAST(${term} AS DOUBLE)`;
}

const FAR = 2 ** 29;

/** ToIntegerOrInfinity, as an INT that stops beyond the length of any string or array. */
export function integerOf(operand: Operand | undefined, site: Site, absent = 0): Term {
  if (isAbsent(operand)) return integer(Math.min(absent, FAR));
  const { known } = operand;
  if (known !== undefined) return integer(Math.max(-FAR, Math.min(FAR, Number(known.value))) | 0);
  return sql`CAST(greatest(least(nanvl(${numberOf(operand, site)}, 0D), ${FAR}), ${-FAR}) AS INT)`;
}

/** An index that counts from the end if it is negative, as one from 0 up. It may be beyond the length. */
export function fromEitherEnd(index: Term, length: Term): Term {
  if ((index.literal?.integer ?? -1) >= 0) return index;
  return shared(index, (i) => sql`CASE WHEN ${i} < 0 THEN greatest(${length} + ${i}, 0) ELSE ${i} END`);
}

/** The position that `sequence[index]` reads, or NULL if the index is not an INT. */
export function positionOf({ term, type }: Operand): Term {
  if (isIntegral(type)) return sql`try_cast(${term} AS INT)`;
  return sql`CASE WHEN ${term} = try_cast(${term} AS INT) THEN try_cast(${term} AS INT) END`;
}

/** The digits of a positive double, as few as tell it from the others: `1.25e+03`. Java 17 alone may print more. */
const shortestDigits = sharing((x: Term) => {
  const printed = lambda((places) => sql`format_string(concat('%.', ${places}, 'e'), ${x})`);
  const nearest = sql`transform(sequence(CASE WHEN ${x} < 1E-307 THEN 0 ELSE 14 END, 16), ${printed})`;
  // The doubles above a power of two are twice as far apart, so the next digits up may read as it when the nearest do not.
  const candidates = sql`flatten(transform(${nearest}, p -> array(p, concat(
    overlay(CAST(CAST(replace(substring_index(p, 'e', 1), '.', '') AS BIGINT) + 1 AS STRING), '.', 2, 0),
    'e', substring_index(p, 'e', -1)))))`;
  return sql`filter(${candidates}, digits -> CAST(digits AS DOUBLE) = ${x})[0]`;
});

/** Calls `use` with the digits of `1.25e+03`, with no zeros at their end, and with how many come before the point. */
export function withDigits(x: Term, use: (digits: Term, point: Term) => Term): Term {
  return shared(shortestDigits(x), (printed) =>
    sharedAll(
      [sql`regexp_replace(${printed}, ${"\\.|0*e.*"}, '')`, sql`CAST(substring_index(${printed}, 'e', -1) AS INT) + 1`],
      use,
    ),
  );
}

export const withExponent = (digits: Term, point: Term): Term =>
  sql`concat(regexp_replace(${digits}, '^.(?=.)', '$0.'), format_string('e%+d', ${point} - 1))`;

/** Digits with the point in its place, which is not far from them. */
export const withPoint = (digits: Term, point: Term): Term => sql`CASE
  WHEN ${point} <= 0 THEN concat('0.', repeat('0', 0 - ${point}), ${digits})
  WHEN ${point} >= length(${digits}) THEN rpad(${digits}, ${point}, '0')
  ELSE overlay(${digits}, '.', ${point} + 1, 0) END`;

export const signOf = (x: Term): Term => sql`CASE WHEN ${x} < 0 THEN '-' ELSE '' END`;

/** Number::toString. */
export const textOfDouble = sharing((x: Term) => {
  const laidOut = withDigits(
    sql`abs(${x})`,
    (digits, point) =>
      sql`CASE WHEN ${point} > 21 OR ${point} < -5 THEN ${withExponent(digits, point)} ELSE ${withPoint(digits, point)} END`,
  );
  return sql`CASE WHEN abs(${x}) >= ${INFINITY} THEN CAST(${x} AS STRING)
    WHEN ${x} = rint(${x}) AND abs(${x}) < 1E15 THEN CAST(CAST(${x} AS BIGINT) AS STRING)
    ELSE concat(${signOf(x)}, ${laidOut}) END`;
});

/** ToString. */
export function textOf(operand: Operand | undefined, site: Site): Operand {
  if (operand === undefined) return site.refuse("without its argument");
  const { term, type, known, node } = operand;
  const as = (own: Term): Operand => ({ ...operand, term: own, type: STRING });
  if (known !== undefined)
    return { ...as(text(withStandIns(String(known.value)))), known: { value: String(known.value) } };
  if (type.kind === "string") return operand;
  if (passingOf(operand, site) === "date") return site.refuse("of a Date");
  if (isFloating(type) && !(node.kind === "Cast" && isIntegral(node.args[0].type)))
    return as(textOfDouble(sql`CAST(${term} AS DOUBLE)`));
  if (isFloating(type)) return as(sql`CAST(CAST(${term} AS BIGINT) AS STRING)`);
  return as(type.kind === "decimal" ? plainText(term, type.scale) : sql`CAST(${term} AS STRING)`);
}

/** Outside ANSI mode a cast gives a small DECIMAL an exponent. */
export const plainText = (value: Term, scale: number): Term =>
  scale <= 6 ? sql`CAST(${value} AS STRING)` : sql`format_number(${value}, ${`0.${"0".repeat(scale)}`})`;

function passingOf({ node }: Operand, site: Site): unknown {
  return (site.node.data as { passing?: unknown[] } | undefined)?.passing?.[site.node.args.indexOf(node)];
}

/** A whole double of up to 38 digits as a DECIMAL, with every digit. A cast would keep only those that Java prints. */
export const exactDecimal = sharing((x: Term) => {
  const part = (value: Term): Term => sql`CAST(CAST(${value} AS BIGINT) AS DECIMAL(13, 0))`;
  const [high, middle, low] = [sql`${x} / ${2 ** 84}`, sql`${x} % ${2 ** 84} / ${2 ** 42}`, sql`${x} % ${2 ** 42}`].map(
    part,
  );
  return sql`CAST((${high} * 4398046511104BD + ${middle}) * 4398046511104BD + ${low} AS DECIMAL(38, 0))`;
});
