import { divideHalfUp, multiplyWide, powerOfTen, toWide, type Wide } from "../core/wide.js";
import { javaScientific } from "./java-digits.js";

/** The value `unscaled / 10^scale`. */
export interface ScaledInteger {
  readonly unscaled: Wide;
  readonly scale: number;
}

/** Java's `Double.toString`: `1.0`, `1.0E7`, `9.9E-4`, `NaN`. */
export function formatDouble(value: number): string {
  return formatLarge(value, 53) ?? formatShortest(value);
}

function formatLarge(value: number, bits: number): string | undefined {
  const size = Math.abs(value);
  return size >= 2 ** bits && Number.isFinite(size) ? (value < 0 ? "-" : "") + javaScientific(size, bits) : undefined;
}

function formatShortest(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

/** Java's `Float.toString`: the fewest digits, though at least two, that give the FLOAT back. */
export function formatFloat(value: number): string {
  const large = formatLarge(value, 24);
  if (large !== undefined) return large;
  for (let digits = 2; digits <= 9 && value !== 0; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) !== value) continue;
    // JavaScript rounds a half up, and Java to the even digit.
    const longer = value.toPrecision(digits + 1);
    return formatShortest(
      Number(longer) === value && /\.\d*[02468]5$/.test(longer) ? Number(longer.slice(0, -1)) : rounded,
    );
  }
  return formatShortest(value);
}

/** Plain notation, with exactly `scale` digits after the point. */
export function formatDecimal(unscaled: Wide, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Java's `BigDecimal.toString`, which gives a number below 0.000001 an exponent. */
export function formatJavaDecimal(unscaled: Wide, scale: number): string {
  const decimals = String(unscaled < 0 ? -unscaled : unscaled).length - 1;
  return scale - decimals > 6
    ? `${formatDecimal(unscaled, decimals)}E${decimals - scale}`
    : formatDecimal(unscaled, scale);
}

/** Removes what Spark's casts ignore at both ends: spaces and ASCII control characters. */
export function trimBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function isBlank(unit: number): boolean {
  return unit <= 0x20 || unit === 0x7f;
}

/** An integer of any size; the caller checks the range. Outside ANSI mode a cast `dropsFraction`: `1.9` is 1. */
export function parseInteger(text: string, dropsFraction = false): Wide | undefined {
  const trimmed = trimBlanks(text);
  if (/^[+-]?\d+$/.test(trimmed)) return wideOfDigits(trimmed);
  const match = dropsFraction ? /^([+-]?)(\d*)\.\d*$/.exec(trimmed) : null;
  return match === null ? undefined : wideOfDigits(`${match[1]}0${match[2]}`);
}

function wideOfDigits(digits: string): Wide {
  return digits.length <= 15 ? Number(digits) + 0 : toWide(BigInt(digits));
}

const SPECIAL_DOUBLES: ReadonlyMap<string, number> = new Map([
  ["nan", Number.NaN],
  ...["inf", "+inf", "infinity", "+infinity"].map((name) => [name, Number.POSITIVE_INFINITY] as const),
  ...["-inf", "-infinity"].map((name) => [name, Number.NEGATIVE_INFINITY] as const),
]);

/** Java's syntax, with its `d` and `f` suffixes and hexadecimal form, and `inf` and `nan` in any case. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimBlanks(text);
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[df]?$/i.test(trimmed)) return Number.parseFloat(trimmed);
  const hex = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(trimmed);
  if (hex === null) return /^[+-]NaN$/.test(trimmed) ? Number.NaN : SPECIAL_DOUBLES.get(trimmed.toLowerCase());
  const [, sign, whole, fraction = "", exponent] = hex;
  const digits = Number(BigInt(`0x${whole}${fraction}`));
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since the power alone may be out of range when the value is not.
  const size = digits === 0 ? 0 : digits * 2 ** Math.ceil(power / 2) * 2 ** Math.floor(power / 2);
  return sign === "-" ? -size : size;
}

/** Far enough that a number moved by it overflows every DECIMAL, or rounds to zero in all. */
const EXPONENT_MARGIN = 400;

/** Plain or scientific notation. The scale is never negative. */
export function parseDecimal(text: string): ScaledInteger | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(trimBlanks(text));
  if (match === null) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const limit = text.length + EXPONENT_MARGIN;
  const scale = fraction.length - Math.max(-limit, Math.min(limit, Number(exponent)));
  const unscaled = wideOfDigits(sign + whole + fraction);
  return scale >= 0 ? { unscaled, scale } : { unscaled: multiplyWide(unscaled, powerOfTen(-scale)), scale: 0 };
}

/** The datum of `value` as a DECIMAL(precision, scale), rounded half up, or `undefined` if it is too large. */
export function fitDecimal(value: ScaledInteger, precision: number, scale: number): Wide | undefined {
  const unscaled =
    scale >= value.scale
      ? multiplyWide(value.unscaled, powerOfTen(scale - value.scale))
      : divideHalfUp(value.unscaled, powerOfTen(value.scale - scale));
  return (unscaled < 0 ? -unscaled : unscaled) < powerOfTen(precision) ? unscaled : undefined;
}

export function parseBoolean(text: string): boolean | undefined {
  const trimmed = trimBlanks(text);
  if (/^(?:t|true|y|yes|1)$/i.test(trimmed)) return true;
  return /^(?:f|false|n|no|0)$/i.test(trimmed) ? false : undefined;
}
