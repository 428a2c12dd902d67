import { type DataType, isFloating, typeSql } from "../../core/data-types.js";
import { type Datum, representationOf } from "../../core/datum.js";
import { FiresteelError, invalidArgument, notImplemented } from "../../core/errors.js";
import { divideHalfUp, powerOfTen, type Wide } from "../../core/wide.js";
import { fitDecimal, formatDecimal } from "../../text/numbers.js";
import { cachedByPattern } from "../../text/pattern-cache.js";
import { absWide, bitsOf } from "../arithmetic/exact.js";
import { decimalOfDouble } from "../cast/to-number.js";
import { checkLength } from "../strings/size-limit.js";
import { groupDigits } from "./decimal-pattern.js";

/** One `%` of a format of Java's `Formatter`. */
interface Specifier {
  readonly written: string;
  /** Counted from 0. */
  readonly argument: number;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

/** The type of an argument, and how `%s` shows it. */
export interface Formatted {
  readonly type: DataType;
  show(value: Datum): string;
}

/** The flags that each conversion takes. */
const FLAGS: Readonly<Record<string, string>> = {
  s: "-",
  b: "-",
  c: "-",
  d: "-+ 0,(",
  o: "-#0",
  x: "-#0",
  e: "-#+ 0(",
  f: "-#+ 0,(",
  g: "-+ 0,(",
  "%": "-",
  n: "",
};

function isWellFormed({ flags, width, precision, conversion }: Specifier): boolean {
  const allowed = FLAGS[conversion.toLowerCase()];
  if (allowed === undefined || /[DOFN]/.test(conversion) || [...flags].some((flag) => !allowed.includes(flag)))
    return false;
  if (/(.).*\1|-.*0|0.*-|\+.* | .*\+/.test(flags) || (width === 0 && /[-0]/.test(flags))) return false;
  return precision === undefined || /[sbefg]/i.test(conversion);
}

const partsOf = cachedByPattern((format): (string | Specifier)[] => {
  let [next, argument] = [0, -1];
  return Array.from(format.matchAll(/[^%]+|%(?:(\d+)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?(.?)/gs), (match) => {
    const [written, index, flags, width, precision, conversion] = match;
    if (conversion === undefined) return written;
    if (index === "0")
      throw new FiresteelError(
        "INVALID_PARAMETER_VALUE.ZERO_INDEX",
        `In '${format}', the first argument is %1$, not %0$.`,
      );
    if (/[aht]/i.test(conversion)) throw notImplemented(`%${conversion} in \`format_string\``);
    if (!/[%n]/.test(conversion) && !flags.includes("<")) argument = index === undefined ? next++ : Number(index) - 1;
    const specifier = {
      written,
      argument,
      flags: flags.replace("<", ""),
      width: checkLength("format_string", Number(width)),
      precision: precision === undefined ? undefined : checkLength("format_string", Number(precision)),
      conversion,
    };
    if (isWellFormed(specifier)) return specifier;
    throw invalidArgument(`In the format '${format}', ${written} has no meaning. For a plain %, write %%.`);
  });
});

/** Puts the sign, the separators and any zeros around digits. */
function signed(digits: string, isNegative: boolean, { flags, width }: Specifier, radixMark = ""): string {
  const [open, close] = !isNegative
    ? [/[+ ]/.exec(flags)?.[0] ?? radixMark, ""]
    : flags.includes("(")
      ? ["(", ")"]
      : ["-", ""];
  const body = flags.includes(",") ? digits.replace(/^\d+/, (whole) => groupDigits(whole, 3)) : digits;
  return (
    open +
    (flags.includes("0") && digits !== "Infinity" ? body.padStart(width - open.length - close.length, "0") : body) +
    close
  );
}

function formatInteger(value: Wide, type: DataType, specifier: Specifier): string {
  if (specifier.conversion === "d") return signed(String(absWide(value)), value < 0, specifier);
  const [radix, mark] = specifier.conversion === "o" ? [8, "0"] : [16, "0x"];
  return signed(
    BigInt.asUintN(bitsOf(type), BigInt(value)).toString(radix),
    false,
    specifier,
    specifier.flags.includes("#") ? mark : "",
  );
}

/** A number's first digits, rounded half up from its shortest form, and the power of ten of the first. */
function significant(size: number, count: number): [digits: string, exponent: number] {
  const [mantissa, exponent] = size.toExponential().replace(".", "").split("e");
  const kept = Math.min(count, mantissa.length);
  const digits = String(divideHalfUp(BigInt(mantissa), powerOfTen(mantissa.length - kept)));
  return [digits.slice(0, count).padEnd(count, "0"), Number(exponent) + digits.length - kept];
}

function floatingDigits(size: number, conversion: string, precision: number, keepsPoint: boolean): string {
  const point = precision > 0 || keepsPoint ? "." : "";
  if (conversion === "f") {
    const value = decimalOfDouble(size);
    const scale = Math.min(precision, value.scale);
    const [whole, fraction = ""] = formatDecimal(fitDecimal(value, 400, scale) as Wide, scale).split(".");
    return whole + point + fraction.padEnd(precision, "0");
  }
  const [digits, exponent] = significant(size, conversion === "e" ? precision + 1 : precision || 1);
  if (conversion === "e") {
    return `${digits[0]}${point}${digits.slice(1)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  }
  const isPlain = exponent >= -4 && exponent < digits.length;
  return floatingDigits(size, isPlain ? "f" : "e", digits.length - 1 - (isPlain ? exponent : 0), false);
}

function formatFloating(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return "NaN";
  const { conversion, precision = 6, flags } = specifier;
  const size = Math.abs(value);
  const digits = Number.isFinite(size)
    ? floatingDigits(size, conversion.toLowerCase(), precision, flags.includes("#"))
    : "Infinity";
  return signed(digits, value < 0 || Object.is(value, -0), specifier);
}

function convert(value: Datum, { type, show }: Formatted, specifier: Specifier): string {
  const conversion = specifier.conversion.toLowerCase();
  if (conversion === "b") return String(value !== null && value !== false).slice(0, specifier.precision);
  if (conversion === "s" || value === null) {
    return (value === null ? "null" : show(value)).slice(0, specifier.precision).replace(/\p{Surrogate}/u, "?");
  }
  if ("efg".includes(conversion) && isFloating(type)) return formatFloating(value as number, specifier);
  if ("dox".includes(conversion) && isHeldAsInteger(type)) return formatInteger(value as Wide, type, specifier);
  const isCodePoint = representationOf(type) === "int32" && (value as number) >= 0 && (value as number) <= 0x10ffff;
  if (conversion === "c" && isCodePoint) return String.fromCodePoint(value as number).replace(/\p{Surrogate}/u, "?");
  throw invalidArgument(
    `\`format_string\` cannot show this ${typeSql(type)} with ${specifier.written}. Cast it, or use %s.`,
  );
}

/** Spark formats a date, a timestamp or an interval as the number that it is held as. */
export function isHeldAsInteger(type: DataType): boolean {
  return type.kind !== "decimal" && ["int32", "wide"].includes(representationOf(type));
}

export function printf(format: string, values: readonly Datum[], args: readonly Formatted[]): string {
  const fill = (specifier: Specifier): string => {
    const { argument, conversion, flags, width } = specifier;
    if (conversion === "n") return "\n";
    if (conversion !== "%" && args[argument] === undefined) {
      throw invalidArgument(`The format '${format}' has no argument for ${specifier.written}. Pass one more.`);
    }
    const text = conversion === "%" ? "%" : convert(values[argument], args[argument], specifier);
    const cased = conversion === conversion.toLowerCase() ? text : text.toUpperCase();
    return flags.includes("-") ? cased.padEnd(width) : cased.padStart(width);
  };
  return partsOf(format)
    .map((part) => (typeof part === "string" ? part : fill(part)))
    .join("");
}
