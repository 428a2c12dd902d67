import { encodeUtf8 } from "../columnar/utf8.js";
import { type DataType, isDatetime, isNumeric, typeSql } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { notImplemented } from "../core/errors.js";
import { timeZoneOf } from "../core/time-zone.js";
import { fitsInt64, multiplyWide, powerOfTen, type Wide } from "../core/wide.js";
import { datetimeParser } from "./datetime-pattern-parse.js";
import { parseDate, parseTimestamp, parseTimestampNtz } from "./datetimes.js";
import { exactParser } from "./exact-parsers.js";
import { parseAnsiInterval, parseCalendarInterval } from "./intervals.js";
import { fitDecimal, parseDecimal, parseDouble, parseInteger } from "./numbers.js";
import { marksOf, patternsOfAmbiguousDate, respellDatetime, respellNumber } from "./spellings.js";
import type { ValueStyle } from "./value-style.js";

/** Gives `undefined` for text that is no value of the type. */
export type ValueParser = (text: string) => Exclude<Datum, null> | undefined;

/** An integer type holds values from minus its bound up to, but not including, the bound. */
export const INTEGER_BOUNDS: Readonly<Partial<Record<DataType["kind"], number>>> = {
  tinyint: 2 ** 7,
  smallint: 2 ** 15,
  int: 2 ** 31,
};

/** Parses a CSV field, or the text of a JSON scalar, as a type that is not nested. */
export function valueParser(type: DataType, style: ValueStyle): ValueParser {
  if (type.kind === "string") return (text) => text;
  if (type.kind === "binary") return encodeUtf8;
  const parse = trimmedParser(type, style);
  return style.isExact ? exactParser(type, style, parse) : (text) => parse(text.trim());
}

function trimmedParser(type: DataType, style: ValueStyle): ValueParser {
  switch (type.kind) {
    case "void":
      return () => undefined;
    case "boolean":
      return (text) => (/^(?:true|false)$/i.test(text) ? text.length === 4 : undefined);
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint": {
      const bound = INTEGER_BOUNDS[type.kind] ?? Number.POSITIVE_INFINITY;
      return (text) => {
        const value = integerOf(respellNumber(text, style.decimalMark) ?? "", style.takesWholeFractions);
        return value !== undefined && value >= -bound && value < bound && fitsInt64(value) ? value : undefined;
      };
    }
    case "float":
    case "double":
      return (text) => {
        const value = doubleOf(text, style);
        return type.kind === "float" && value !== undefined ? Math.fround(value) : value;
      };
    case "decimal":
      return (text) => {
        const value = parseDecimal(respellNumber(text, style.decimalMark) ?? "");
        return value && fitDecimal(value, type.precision, type.scale);
      };
    case "date":
      if (style.dateFormat !== undefined) return datetimeParser(style.dateFormat).date;
      return (text) => parseDate(standardDatetime(text, style));
    case "timestamp":
    case "timestamp_ntz":
      return timestampParser(type.kind === "timestamp", style);
    case "year_month_interval":
    case "day_time_interval":
      return (text) => parseAnsiInterval(text, type);
    default:
      if (type.kind === "interval" && style.isExact) return parseCalendarInterval;
      throw notImplemented(`reading ${typeSql(type)} from CSV or JSON`, "Read it as a STRING, and cast that.");
  }
}

function integerOf(text: string, takesWholeFractions: boolean): Wide | undefined {
  const decimal = takesWholeFractions ? parseDecimal(text) : undefined;
  if (decimal === undefined) return parseInteger(text);
  const whole = fitDecimal(decimal, 19, 0);
  return whole !== undefined && multiplyWide(whole, powerOfTen(decimal.scale)) === decimal.unscaled ? whole : undefined;
}

function doubleOf(text: string, style: ValueStyle): number | undefined {
  if (text === style.nan) return Number.NaN;
  if (text === style.positiveInfinity) return Number.POSITIVE_INFINITY;
  if (text === style.negativeInfinity) return Number.NEGATIVE_INFINITY;
  const plain = respellNumber(text, style.decimalMark);
  if (plain !== undefined) return Number(plain);
  return /\d/.test(text) ? undefined : parseDouble(text);
}

/** A cast would take a spreadsheet's day number, 45123, for a year, and a time alone for one of today. */
function standardDatetime(text: string, style: ValueStyle): string {
  return respellDatetime(text, style.dateOrder) ?? (/^(?:\d{4}$|[+-]?\d{4,}-)/.test(text) ? text : "");
}

/** With no pattern of its own, a timestamp column also takes dates in `dateFormat`: a row type's dates are such. */
function timestampParser(isInstant: boolean, style: ValueStyle): ValueParser {
  const zone = timeZoneOf(isInstant ? style.timeZone : "Z");
  const pattern = isInstant ? style.timestampFormat : style.timestampNtzFormat;
  if (pattern !== undefined) {
    const parser = datetimeParser(pattern);
    return isInstant ? (text) => parser.timestamp(text, zone) : parser.timestampNtz;
  }
  const dates = style.dateFormat === undefined ? undefined : datetimeParser(style.dateFormat);
  return (text) => {
    const dated = dates?.timestampNtz(text);
    if (dated !== undefined) return isInstant ? dates?.timestamp(text, zone) : dated;
    const standard = standardDatetime(text, style);
    return isInstant ? parseTimestamp(standard, zone) : parseTimestampNtz(standard);
  };
}

/** A sentence, with a space before it, on the option that would make `text` a value of the type; or nothing. */
export function adviceOn(text: string, type: DataType): string {
  if (isDatetime(type)) {
    const option = { date: "dateFormat", timestamp: "timestampFormat" }[type.kind as string] ?? "timestampNTZFormat";
    const patterns = patternsOfAmbiguousDate(text.trim());
    if (patterns === undefined) return ` The option ${option} sets the pattern.`;
    return ` The day or the month could come first: set the option ${option} to "${patterns.join('" or "')}".`;
  }
  if (!isNumeric(type) || !/[,.].*[,.]|,/.test(text) || marksOf(text.trim()).length === 0) return "";
  return ' Set the option locale: "en-US" reads 1,234.5 and "de-DE" reads 1.234,5.';
}
