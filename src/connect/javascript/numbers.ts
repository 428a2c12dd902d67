import { isIntegral } from "../../core/data-types.js";
import { call, double, integer } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { INFINITY, MINUS_INFINITY, NAN, numberOf } from "./conversions.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll, sharing } from "./sharing.js";
import { sql } from "./template.js";

/** An operation on numbers. One that is absent is NaN. */
function numeric(use: (...numbers: Term[]) => Term): Operation {
  return (args, site) =>
    sharedAll(
      Array.from({ length: use.length }, (_, i) => numberOf(args[i], site)),
      use,
    );
}

const wrapped = (long: Term): Term => sql`CAST(shiftright(shiftleft(${long}, 32), 32) AS INT)`;
const unsigned = (int: Term): Term => sql`CAST(${int} AS BIGINT) & 4294967295`;

/** ToInt32. */
function int32Of(operand: Operand | undefined, site: Site): Term {
  if (operand === undefined || operand.known !== undefined) return integer(Number(operand?.known?.value) | 0);
  const { node, term } = operand;
  if (node.kind === "Cast" && node.args[0].type.kind === "int") return sql`CAST(${term} AS INT)`;
  return wrapped(sql`CAST(nanvl(${numberOf(operand, site)} % 4294967296D, 0D) AS BIGINT)`);
}

export const uint32Of = (operand: Operand | undefined, site: Site): Term => unsigned(int32Of(operand, site));

const bitwise =
  (use: (a: Term, b: Term) => Term): Operation =>
  ([a, b], site) =>
    use(int32Of(a, site), int32Of(b, site));

/** Spark's own `floor` gives a BIGINT. */
export const floor = sharing((x: Term) => sql`CASE WHEN rint(${x}) > ${x} THEN rint(${x}) - 1 ELSE rint(${x}) END`);
const ceil = (x: Term): Term => sql`-${floor(sql`-${x}`)}`;
export const trunc = sharing((x: Term) => sql`signum(${x}) * ${floor(sql`abs(${x})`)}`);

/** To Spark NaN is the greatest number, as `Math.max` wants, and the two zeros are equal. */
const max = sharing(
  (a: Term, b: Term) => sql`CASE WHEN ${a} = 0 AND ${b} = 0 THEN ${a} + ${b} ELSE greatest(${a}, ${b}) END`,
);

const greatest = (numbers: readonly Term[]): Term =>
  numbers.length === 0 ? MINUS_INFINITY : numbers.reduce((a, b) => max(a, b));

/** Spark's logarithms are NULL from the pole down. */
const logarithm = (name: string, pole: number): Operation =>
  numeric((x) => sql`coalesce(${call(name, x)}, CASE WHEN ${x} = ${pole} THEN ${MINUS_INFINITY} ELSE ${NAN} END)`);

const isNotZero = ({ known }: Operand): boolean => known !== undefined && Number(known.value) !== 0;

const isMinusZero = (x: Term): Term => sql`CAST(${x} AS STRING) = '-0.0'`;

/** V8 and Java round other powers differently. */
const power: Operation = ([base, exponent], site) =>
  shared(numberOf(base, site), (x) => {
    const exact = new Map([
      [0, double(1)],
      [1, x],
      [2, sql`${x} * ${x}`],
      [0.5, sql`CASE WHEN ${x} = ${MINUS_INFINITY} THEN ${INFINITY} ELSE sqrt(${x} + 0D) END`],
    ]);
    return exact.get(exponent?.known?.value as number) ?? site.refuse("with an exponent other than 0, 0.5, 1 or 2");
  });

/** A test that only a number can pass. */
const ofNumbers =
  (test: (x: Term) => Term): Operation =>
  ([value], site) =>
    value.type.kind === "double" && !isPassedAs(site) ? test(value.term) : sql`FALSE`;

const isPassedAs = ({ node }: Site): boolean =>
  (node.data as { passing?: unknown[] } | undefined)?.passing?.some((how) => how !== "datum") ?? false;

const isBounded = (x: Term): Term => sql`abs(${x}) < ${INFINITY}`;

/** Java computes these with the same algorithms as V8, to the last bit. */
const AS_IN_JAVA = ["abs", "sqrt", "expm1", "asin", "acos", "atan"];

export const NUMBER_OPERATIONS: Operations = {
  add: numeric((a, b) => sql`${a} + ${b}`),
  subtract: numeric((a, b) => sql`${a} - ${b}`),
  multiply: numeric((a, b) => sql`${a} * ${b}`),
  negate: numeric((a) => sql`-${a}`),
  divide: ([{ term: a }, b]) =>
    isNotZero(b) ? sql`${a} / ${b.term}` : sql`coalesce(try_divide(${a}, ${b.term}), ${a} * pow(${b.term}, -1D))`,
  remainder: ([{ term: a }, b]) =>
    isNotZero(b) ? sql`${a} % ${b.term}` : sql`coalesce(try_mod(${a}, ${b.term}), ${NAN})`,
  power,
  and: bitwise((a, b) => sql`${a} & ${b}`),
  or: bitwise((a, b) => sql`${a} | ${b}`),
  xor: bitwise((a, b) => sql`${a} ^ ${b}`),
  shiftLeft: bitwise((a, b) => sql`shiftleft(${a}, ${b})`),
  shiftRight: bitwise((a, b) => sql`shiftright(${a}, ${b})`),
  shiftRightUnsigned: bitwise((a, b) => sql`CAST(${unsigned(sql`shiftrightunsigned(${a}, ${b})`)} AS DOUBLE)`),
  isNotANumber: ([{ term }]) => sql`isnan(${term})`,

  ...Object.fromEntries(AS_IN_JAVA.map((name) => [`Math.${name}`, numeric((x) => call(name, x))])),
  "Math.floor": numeric((x) => floor(x)),
  "Math.ceil": numeric(ceil),
  "Math.trunc": numeric((x) => trunc(x)),
  "Math.round": numeric((x) => sql`CASE WHEN ${x} - rint(${x}) = 0.5D THEN rint(${x}) + 1 ELSE rint(${x}) END`),
  "Math.sign": numeric((x) => sql`signum(${x})`),
  "Math.fround": numeric((x) => sql`CAST(CAST(${x} AS FLOAT) AS DOUBLE)`),
  "Math.max": (args, site) => greatest(args.map((arg) => numberOf(arg, site))),
  "Math.min": (args, site) => sql`-${greatest(args.map((arg) => sql`-${numberOf(arg, site)}`))}`,
  "Math.pow": power,
  "Math.log": logarithm("ln", 0),
  "Math.log10": logarithm("log10", 0),
  "Math.log1p": logarithm("log1p", -1),
  "Math.imul": bitwise((a, b) => wrapped(sql`CAST(${a} AS BIGINT) * ${b}`)),
  "Math.clz32": ([x], site) => sql`32 - length(ltrim('0', bin(${uint32Of(x, site)})))`,
  "Math.exp": numeric((x) => sql`CASE WHEN ${x} = 1 THEN ${Math.exp(1)} ELSE exp(${x}) END`),
  "Math.hypot": (args, site) =>
    args.length !== 2
      ? site.refuse("of other than two numbers")
      : numeric((a, b) =>
          sharedAll(
            [
              sql`greatest(abs(${a}), abs(${b}))`,
              sql`try_divide(least(abs(${a}), abs(${b})), greatest(abs(${a}), abs(${b})))`,
            ],
            (most, ratio) =>
              sql`CASE WHEN ${INFINITY} IN (abs(${a}), abs(${b})) THEN ${INFINITY}
              ELSE coalesce(sqrt(1 + ${ratio} * ${ratio}) * ${most}, 0D) END`,
          ),
        )(args, site),

  Number: ([value], site) => numberOf(value, site),
  isNaN: numeric((x) => sql`isnan(${x})`),
  isFinite: numeric(isBounded),
  "Number.isFinite": ofNumbers(isBounded),
  "Number.isInteger": ofNumbers((x) => sql`${x} = rint(${x}) AND ${isBounded(x)}`),
  "Number.isSafeInteger": ofNumbers((x) => sql`${x} = rint(${x}) AND abs(${x}) < ${2 ** 53}`),
  "Object.is": ([a, b], site) => {
    if (b === undefined || [a, b].some(({ known }) => known !== undefined && (known.value ?? null) === null))
      return sql`FALSE`;
    if (isPassedAs(site) && !(isIntegral(a.type) && isIntegral(b.type))) return site.refuse("of objects");
    if (a.type.kind !== b.type.kind) return sql`FALSE`;
    const equal = sql`${a.term} = ${b.term}`;
    return a.type.kind === "double" ? sql`${equal} AND (${isMinusZero(a.term)}) = (${isMinusZero(b.term)})` : equal;
  },
};
