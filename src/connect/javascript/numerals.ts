import { isFloating } from "../../core/data-types.js";
import type { Term } from "../protocol/messages.js";
import {
  DECIMAL_NUMBER,
  exactDecimal,
  INFINITY,
  integerOf,
  isAbsent,
  NAN,
  numberOf,
  ofHexDigits,
  SPACES,
  signOf,
  textOf,
  textOfDouble,
  withDigits,
  withExponent,
  withPoint,
} from "./conversions.js";
import { floor } from "./numbers.js";
import type { Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll, sharing } from "./sharing.js";
import { sql } from "./template.js";

// Numbers to text and back, in other ways than the default.

/** The upper half of a double's bits. The product of two such halves is exact. */
const upperHalf = sharing((x: Term) => sql`${x} * 134217729D - (${x} * 134217729D - ${x})`);

/** What rounding took from `a * b`, exactly, by Dekker's method. */
const productError = sharing((a: Term, b: Term) =>
  sharedAll(
    [upperHalf(a), upperHalf(b)],
    (ah, bh) =>
      sql`${ah} * ${bh} - ${a} * ${b} + ${ah} * (${b} - ${bh}) + (${a} - ${ah}) * ${bh} + (${a} - ${ah}) * (${b} - ${bh})`,
  ),
);

const powerOfTen = (n: Term): Term => sql`CAST(concat('1E', ${n}) AS DOUBLE)`;

/** JavaScript rounds the double's exact value, so `0.35` is below the half, and Java the digits that it prints. */
const toFixed: Operation = ([value, given], site) =>
  sharedAll([value.term, integerOf(given, site)], (x, places) =>
    sharedAll([sql`abs(${x}) % 1D`, powerOfTen(places)], (fraction, scale) => {
      const rounded = shared(
        sql`${fraction} * ${scale}`,
        (scaled) => sql`floor(${scaled}) + CASE
        WHEN ${scaled} % 1D > 0.5D OR ${scaled} % 1D = 0.5D AND ${productError(fraction, scale)} >= 0 THEN 1 ELSE 0 END`,
      );
      const digits = (): Term =>
        shared(
          rounded,
          (parts) => sql`concat(
        CAST(${exactDecimal(floor(sql`abs(${x})`))} + CASE WHEN ${parts} = ${scale} THEN 1 ELSE 0 END AS STRING),
        CASE WHEN ${places} = 0 THEN '' ELSE concat('.', right(lpad(CAST(${parts} AS STRING), 16, '0'), ${places})) END)`,
        );
      const isPlain = isAbsent(given) || Number(given.known?.value) <= 15;
      return sql`CASE WHEN ${places} < 0 OR ${places} > 100
        THEN ${site.throws("RangeError: toFixed() digits argument must be between 0 and 100")}
        WHEN abs(${x}) >= 1E21 THEN ${textOfDouble(x)}
        WHEN ${places} > 15 THEN ${isPlain ? sql`NULL` : site.inexact("more than 15 places")}
        ELSE concat(${signOf(x)}, ${digits()}) END`;
    }),
  );

/** Calls `use` with the first `count` digits of a number that is not negative, rounded, and the place of their point. */
function withRoundedDigits(x: Term, count: Term, site: Site, use: (digits: Term, point: Term) => Term): Term {
  const rounded = withDigits(x, (digits, point) => {
    // The shortest digits round as the exact value does, unless they are a half: then it matters on which side that lies.
    const isBelow = sharedAll(
      [sql`length(${digits}) - ${point}`, sql`CAST(${digits} AS DOUBLE)`],
      (places, target) => sql`CASE
      WHEN ${places} > 22 OR ${places} <= 0 AND ${x} >= ${2 ** 53} THEN ${site.inexact("a very large or small number that ends in 5")}
      ELSE ${places} > 0 AND ${x} * ${powerOfTen(places)} - ${target} + ${productError(x, powerOfTen(places))} < 0 END`,
    );
    const carry = sql`CASE WHEN substr(${digits}, ${count} + 1) < '5' THEN 0
      WHEN substr(${digits}, ${count} + 1) > '5' THEN 1 WHEN ${isBelow} THEN 0 ELSE 1 END`;
    return sql`array(CAST(rpad(${digits}, ${count}, '0') AS BIGINT) + ${carry}, ${point} - ${count})`;
  });
  // The smallest doubles have so few bits that their shortest digits are not those of their value.
  const pair = sql`CASE WHEN ${x} = 0 THEN array(0, 0)
    WHEN ${count} > 15 OR ${x} < 1E-307 AND ${x} > 5E-324 THEN ${site.inexact("more digits than a number holds")}
    WHEN ${x} = 5E-324 THEN array(CAST(round(494065645841246.5 / ${powerOfTen(sql`15 - ${count}`)}) AS BIGINT), -323 - ${count})
    ELSE ${rounded} END`;
  return shared(pair, (both) =>
    sharedAll(
      [
        sql`rpad(CAST(${both}[0] AS STRING), ${count}, '0')`,
        sql`CAST(${both}[1] AS INT) + length(CAST(${both}[0] AS STRING))`,
      ],
      use,
    ),
  );
}

/** `extra` is how many more digits there are than the argument says. */
function inDigits(name: string, extra: number, layOut: (digits: Term, point: Term) => Term): Operation {
  return ([{ term: x }, given], site) => {
    if (isAbsent(given)) return site.refuse("without its argument");
    const exception = `RangeError: ${name}() argument must be between ${1 - extra} and 100`;
    return shared(
      sql`${integerOf(given, site)} + ${extra}`,
      (count) => sql`CASE WHEN abs(${x}) >= ${INFINITY} THEN CAST(${x} AS STRING)
      WHEN ${count} < 1 OR ${count} > ${100 + extra} THEN ${site.throws(exception)}
      ELSE concat(${signOf(x)}, ${shared(sql`abs(${x})`, (size) => withRoundedDigits(size, count, site, layOut))}) END`,
    );
  };
}

/** In a radix that is a power of two, a double's digits are its bits. */
function inRadix(x: Term, radix: number, site: Site): Term {
  const bits = Math.log2(radix);
  const digits = (value: Term): Term => sql`lower(conv(CAST(CAST(${value} AS BIGINT) AS STRING), 10, ${radix}))`;
  const exact = shared(sql`abs(${x})`, (size) =>
    // This many places make a whole number of from 53 to 63 bits.
    shared(sql`CAST(floor((62 - log2(${size})) / ${bits}) AS INT)`, (places) => {
      const half = sql`(${places} DIV 2)`;
      const scaled = sql`${size} * pow(${radix}, ${half}) * pow(${radix}, ${places} - ${half})`;
      return shared(digits(scaled), (all) =>
        sharedAll([sql`rtrim('0', ${all})`, sql`length(${all}) - ${places}`], withPoint),
      );
    }),
  );
  if (![2, 4, 8, 16, 32].includes(radix)) site.refuse("in a radix that is not a power of two");
  return sql`CASE WHEN abs(${x}) >= ${INFINITY} THEN CAST(${x} AS STRING) WHEN ${x} = 0 THEN '0' ELSE concat(${signOf(x)}, ${exact}) END`;
}

const parseInteger: Operation = ([value, given], site) => {
  const radix = isAbsent(given)
    ? 0
    : given.known === undefined
      ? site.refuse("in a computed radix")
      : Number(given.known.value) | 0;
  if (![0, 10, 16].includes(radix)) site.refuse("in a radix other than 10 or 16");
  return shared(sql`ltrim(${SPACES}, ${textOf(value, site).term})`, (s) => {
    const hex = ofHexDigits(sql`regexp_extract(${s}, ${"\\A[+-]?(?:0[xX])?+(\\p{XDigit}+)"}, 1)`);
    const decimal = sql`try_cast(regexp_extract(${s}, ${"\\A[+-]?(\\d+)"}, 1) AS DOUBLE)`;
    const size =
      radix === 0
        ? sql`CASE WHEN ${s} RLIKE ${"\\A[+-]?0[xX]"} THEN ${hex} ELSE ${decimal} END`
        : radix === 16
          ? hex
          : decimal;
    return sql`coalesce(CASE WHEN startswith(${s}, '-') THEN -1D ELSE 1D END * ${size}, ${NAN})`;
  });
};

export const NUMERAL_OPERATIONS: Operations = {
  toFixed,
  toExponential: inDigits("toExponential", 1, withExponent),
  toPrecision: inDigits(
    "toPrecision",
    0,
    (digits, point) =>
      sql`CASE WHEN ${point} > length(${digits}) OR ${point} < -5 THEN ${withExponent(digits, point)} ELSE ${withPoint(digits, point)} END`,
  ),
  toString: ([value, radix]: Parameters<Operation>[0], site: Site) => {
    if (isAbsent(radix) || radix.known?.value === 10 || value.type.kind === "string") return textOf(value, site).term;
    if (radix.known === undefined || !isFloating(value.type)) return site.refuse("in this radix");
    return inRadix(numberOf(value, site), Number(radix.known.value), site);
  },
  toJSON: ([value], site) => textOf(value, site).term,
  parseInt: parseInteger,
  parseFloat: ([value], site) =>
    sql`coalesce(try_cast(regexp_extract(ltrim(${SPACES}, ${textOf(value, site).term}), ${`\\A${DECIMAL_NUMBER}`}, 0) AS DOUBLE), ${NAN})`,
};
