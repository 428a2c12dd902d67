import { type DataType, type DecimalType, decimalType, MAX_PRECISION } from "../../core/data-types.js";
import { scaleOf } from "../../functions/arithmetic/decimal-types.js";
import { call, cast } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { exactDecimal, INFINITY, plainText, SPACES } from "./conversions.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll } from "./sharing.js";
import { sql } from "./template.js";

// Bigints and Decimals. The library computes both on unscaled integers of any size, and Spark holds 38 digits.

export const WIDE: DecimalType = decimalType(MAX_PRECISION, 0);

const orTooLong = (value: Term, site: Site): Term =>
  sql`coalesce(${value}, ${site.inexact(`a number of more than ${MAX_PRECISION} digits`)})`;

const precisionOf = (type: DataType): number => (type.kind === "decimal" ? type.precision : MAX_PRECISION);

/** By way of text, since Spark's arithmetic would round. */
function unscaled({ term, type }: Pick<Operand, "term" | "type">): Term {
  return cast(scaleOf(type) === 0 ? term : sql`replace(${plainText(term, scaleOf(type))}, '.', '')`, WIDE);
}

/** NULL if it does not fit. */
function scaled(value: Term, type: DataType): Term {
  return cast(scaleOf(type) === 0 ? value : sql`concat(CAST(${value} AS STRING), ${`E-${scaleOf(type)}`})`, type, true);
}

function arithmetic(operator: "+" | "-" | "*", name: string): Operation {
  return ([a, b], site) => {
    const { type } = site;
    const [first, second, scale] = [a.type, b.type, type].map(scaleOf);
    const isNatural = operator === "*" ? scale === first + second : scale === first && scale === second;
    const digits =
      1 +
      (operator === "*"
        ? precisionOf(a.type) + precisionOf(b.type)
        : Math.max(precisionOf(a.type), precisionOf(b.type)));
    if (isNatural && digits <= MAX_PRECISION) return cast(call(operator, a.term, b.term), type);
    const isRescaling = operator === "*" && scale > first && b.known?.value === 10n ** BigInt(scale - first);
    if (isRescaling)
      return precisionOf(type) < MAX_PRECISION ? cast(a.term, type) : orTooLong(cast(a.term, type, true), site);
    // Where a result may need more than 38 digits, Spark keeps only six after the point.
    if (isNatural && scale <= 6) {
      const sides = [a, b].map((side) => (side.type.kind === "decimal" ? side.term : cast(side.term, WIDE)));
      return orTooLong(cast(call(name, ...sides), type, true), site);
    }
    return orTooLong(scaled(call(name, unscaled(a), unscaled(b)), type), site);
  };
}

/** Rounded towards zero. It is NULL beyond 32 digits. */
const quotient = (dividend: Term, divisor: Term): Term =>
  sharedAll([dividend, divisor], (a, b) => cast(sql`try_divide(${a} - try_mod(${a}, ${b}), ${b})`, WIDE));

const orTooWide = (value: Term, site: Site): Term =>
  sql`coalesce(${value}, ${site.inexact("an operand of too many digits")})`;

const bitwise =
  (operator: string): Operation =>
  ([a, b], site) =>
    orTooWide(call(operator, sql`try_cast(${a.term} AS BIGINT)`, sql`try_cast(${b.term} AS BIGINT)`), site);

/** `base ** exponent`, or NULL if it does not fit. */
function power(base: Term, exponent: Term): Term {
  return sql`CASE WHEN ${exponent} <= 126 THEN aggregate(array_repeat(${cast(base, WIDE)}, CAST(${exponent} AS INT)),
    ${cast(sql`1`, WIDE)}, (product, factor) -> try_multiply(product, factor)) END`;
}

function shiftedLeft(value: Term, by: Term, site: Site): Term {
  const result = shared(
    power(sql`2`, sql`abs(${by})`),
    (factor) => sql`CASE WHEN ${by} >= 0 THEN try_multiply(${value}, ${factor})
    ELSE ${quotient(sql`${value} - pmod(${value}, ${factor})`, factor)} END`,
  );
  return orTooWide(result, site);
}

const toBigint: Operation = ([{ term, type }], site) => {
  if (type.kind === "boolean") return sql`CAST(${term} AS BIGINT)`;
  if (type.kind === "bigint") return term;
  if (type.kind === "string") {
    return shared(
      sql`btrim(${term}, ${SPACES})`,
      (s) => sql`CASE WHEN ${s} = '' THEN 0
      WHEN ${s} RLIKE ${"\\A[+-]?\\d+\\z"} THEN ${orTooLong(cast(s, WIDE, true), site)}
      WHEN ${s} RLIKE ${"\\A0[xXoObB]"} THEN ${site.inexact("a numeral that is not decimal")}
      ELSE ${site.throws("SyntaxError: Cannot convert the string to a BigInt")} END`,
    );
  }
  if (type.kind !== "double") return site.refuse();
  return sql`CASE WHEN ${term} != rint(${term}) OR abs(${term}) >= ${INFINITY}
    THEN ${site.throws("RangeError: The number cannot be converted to a BigInt because it is not an integer")}
    WHEN abs(${term}) < 9E37 THEN ${exactDecimal(term)} ELSE ${orTooLong(sql`NULL`, site)} END`;
};

const dividedBy: Operation = ([a, b], site) => {
  const shift = scaleOf(site.type) + scaleOf(b.type) - scaleOf(a.type);
  const size = (side: Operand, zeros: number): Term =>
    cast(sql`concat(CAST(abs(${unscaled(side)}) AS STRING), ${"0".repeat(Math.max(zeros, 0))})`, WIDE, true);
  const rounded = shared(size(b, -shift), (divisor) =>
    quotient(sql`try_add(try_multiply(${size(a, shift)}, 2), ${divisor})`, sql`try_multiply(${divisor}, 2)`),
  );
  const signed = sql`CAST(signum(${a.term}) * signum(${b.term}) AS INT) * ${rounded}`;
  return sql`CASE WHEN ${b.term} = 0 THEN ${site.throws("FiresteelError: A Decimal cannot be divided by zero.")}
    ELSE ${orTooWide(scaled(signed, site.type), site)} END`;
};

export const EXACT_OPERATIONS: Operations = {
  "bigint.add": arithmetic("+", "try_add"),
  "bigint.subtract": arithmetic("-", "try_subtract"),
  "bigint.multiply": arithmetic("*", "try_multiply"),
  "bigint.divide": ([a, b], site) => orTooWide(quotient(cast(a.term, WIDE), cast(b.term, WIDE)), site),
  "bigint.remainder": ([a, b]) => sql`try_mod(${a.term}, ${b.term})`,
  "bigint.sign": ([a]) => sql`CAST(signum(${a.term}) AS INT)`,
  "bigint.and": bitwise("&"),
  "bigint.or": bitwise("|"),
  "bigint.xor": bitwise("^"),
  "bigint.power": (
    [a, b],
    site,
  ) => sql`CASE WHEN ${b.term} < 0 THEN ${site.throws("RangeError: Exponent must be non-negative")}
    ELSE ${orTooLong(power(a.term, b.term), site)} END`,
  "bigint.shiftLeft": ([a, b], site) => shiftedLeft(cast(a.term, WIDE), cast(b.term, WIDE), site),
  "bigint.shiftRight": ([a, b], site) => shiftedLeft(cast(a.term, WIDE), sql`-${cast(b.term, WIDE)}`, site),
  BigInt: toBigint,
  negated: ([a]) => sql`-${a.term}`,
  abs: ([a]) => sql`abs(${a.term})`,
  round: ([a], site) =>
    precisionOf(site.type) < MAX_PRECISION ? cast(a.term, site.type) : orTooLong(cast(a.term, site.type, true), site),
  dividedBy,
};
