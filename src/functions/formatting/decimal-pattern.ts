import { invalidArgument } from "../../core/errors.js";
import { multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import { formatDecimal, parseDecimal, type ScaledInteger } from "../../text/numbers.js";
import { cachedByPattern } from "../../text/pattern-cache.js";
import { absWide } from "../arithmetic/exact.js";
import { decimalOfDouble } from "../cast/to-number.js";
import { divideHalfEven } from "../math/rounding.js";

type Affixes = readonly [prefix: string, suffix: string];

/** A pattern of Java's `DecimalFormat`, such as `#,##0.00;(#)`. */
export interface DecimalPattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly multiplier: number;
  readonly minWhole: number;
  readonly maxWhole: number;
  /** 0 for no separators. */
  readonly groupSize: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly keepsPoint: boolean;
  /** 0 for plain notation. */
  readonly exponentDigits: number;
}

// The lookaheads leave one way to match each part, so a bad pattern fails in linear time.
const AFFIX = "((?:'[^']*'|[^'#0,.;])*)(?![^#0,.;])";
const NUMBER = "([#0,.]*)(?![#0,.])";
const PATTERN = new RegExp(
  `^${AFFIX}${NUMBER}(?:E(0+)(?!0))?${AFFIX}${NUMBER}${AFFIX}(?:;${AFFIX}${NUMBER}(?:E0+)?${AFFIX})?$`,
);

function unquoted(affix: string): string {
  return affix.replace(/'((?:[^']|'')*)'|\u00a4\u00a4?/g, (all, quoted?: string) =>
    quoted === undefined ? (all === "¤" ? "$" : "USD") : quoted.replaceAll("''", "'") || "'",
  );
}

export const decimalPatternOf: (pattern: string) => DecimalPattern = cachedByPattern((pattern) => {
  const [matched, prefix, early, exponent = "", middle, late, end, minusPrefix = "", , minusSuffix = ""] =
    PATTERN.exec(pattern) ?? [];
  const number = early + late;
  if (matched === undefined || !/^[#,]*(?:0[0,]*)?(?<!,)(?:\.0*#*)?$/.test(number)) {
    throw invalidArgument(`'${pattern}' is not a pattern for \`format_number\`. Write one such as '#,##0.00'.`);
  }
  const [whole, fraction] = number.split(".");
  const bare = (prefix + middle + end).replace(/'[^']*'/g, "");
  const positive: Affixes = [unquoted(prefix), unquoted(middle + end)];
  const negative: Affixes = [unquoted(minusPrefix), unquoted(minusSuffix)];
  // With a point and no 0, the digit next to the point is always shown.
  const impliesZero = fraction !== undefined && !number.includes("0");
  return {
    positive,
    negative:
      negative.join("") === "" || negative.join() === positive.join() ? [`-${positive[0]}`, positive[1]] : negative,
    multiplier: bare.includes("%") ? 100 : bare.includes("‰") ? 1000 : 1,
    minWhole: impliesZero && whole !== "" ? 1 : whole.replace(/[#,]/g, "").length,
    maxWhole: whole.replaceAll(",", "").length,
    groupSize: whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0,
    minFraction: impliesZero && whole === "" && fraction !== "" ? 1 : (fraction ?? "").replaceAll("#", "").length,
    maxFraction: fraction?.length ?? 0,
    keepsPoint: fraction === "" || (whole === "" && fraction !== undefined),
    exponentDigits: exponent.length,
  };
});

export function groupDigits(digits: string, size: number): string {
  const first = size === 0 ? digits.length : digits.length % size || size;
  let text = digits.slice(0, first);
  for (let at = first; at < digits.length; at += size) text += `,${digits.slice(at, at + size)}`;
  return text;
}

function rounded({ unscaled, scale }: ScaledInteger, digits: number): Wide {
  return digits >= scale
    ? multiplyWide(unscaled, powerOfTen(digits - scale))
    : divideHalfEven(unscaled, powerOfTen(scale - digits));
}

function plain(value: ScaledInteger, pattern: DecimalPattern): string {
  const scale = Math.min(pattern.maxFraction, Math.max(value.scale, 0));
  const [before, after = ""] = formatDecimal(rounded(value, scale), scale).split(".");
  const fraction = after.replace(/0+$/, "").padEnd(pattern.minFraction, "0");
  const whole = groupDigits(before.replace(/^0/, "").padStart(pattern.minWhole, "0"), pattern.groupSize);
  return fraction === "" ? (whole || "0") + (pattern.keepsPoint ? "." : "") : `${whole}.${fraction}`;
}

function scientific(value: ScaledInteger, pattern: DecimalPattern): string {
  const { minWhole, maxWhole, maxFraction } = pattern;
  const excess = Math.max(0, String(value.unscaled).length - maxWhole - maxFraction);
  const digits = divideHalfEven(value.unscaled, powerOfTen(excess));
  const magnitude = digits === 0 ? 1 : String(digits).length + excess - value.scale;
  const isEngineering = maxWhole > 1 && maxWhole > minWhole;
  const exponent =
    digits === 0 ? 0 : isEngineering ? Math.floor((magnitude - 1) / maxWhole) * maxWhole : magnitude - minWhole;
  const wholeDigits = isEngineering ? magnitude - exponent : minWhole;
  const mantissa = plain(
    { unscaled: digits, scale: value.scale - excess + exponent },
    {
      ...pattern,
      groupSize: 0,
      minWhole: wholeDigits,
      minFraction: minWhole + pattern.minFraction - wholeDigits,
      maxFraction: maxWhole + maxFraction,
    },
  );
  return `${mantissa}E${exponent < 0 ? "-" : ""}${String(Math.abs(exponent)).padStart(pattern.exponentDigits, "0")}`;
}

function written(size: ScaledInteger, pattern: DecimalPattern): string {
  return (pattern.exponentDigits > 0 ? scientific : plain)(size, pattern);
}

/** Rounds half to even. */
export function formatExact({ unscaled, scale }: ScaledInteger, pattern: DecimalPattern): string {
  const [prefix, suffix] = unscaled < 0 ? pattern.negative : pattern.positive;
  return prefix + written({ unscaled: multiplyWide(absWide(unscaled), pattern.multiplier), scale }, pattern) + suffix;
}

/** Shows the shortest digits of the double. Where they end in a half, its exact value decides the rounding. */
export function formatFloating(value: number, pattern: DecimalPattern): string {
  if (Number.isNaN(value)) return "NaN";
  const [prefix, suffix] = value < 0 || Object.is(value, -0) ? pattern.negative : pattern.positive;
  const size = Math.abs(value * pattern.multiplier);
  if (size === Number.POSITIVE_INFINITY) return `${prefix}∞${suffix}`;
  const shortest = decimalOfDouble(size);
  const isHalf = shortest.scale === pattern.maxFraction + 1 && String(shortest.unscaled).endsWith("5");
  return prefix + written(isHalf ? (parseDecimal(size.toPrecision(100)) as ScaledInteger) : shortest, pattern) + suffix;
}
