import type { DataType } from "../core/data-types.js";
import { timeZoneOf } from "../core/time-zone.js";
import { datetimeParser } from "./datetime-pattern-parse.js";
import { parseDate, parseTimestamp, parseTimestampNtz, parseTimestampParts } from "./datetimes.js";
import { parseDouble } from "./numbers.js";
import type { ValueParser } from "./value-parsers.js";
import type { ValueStyle } from "./value-style.js";

/**
 * Narrows `lenient`, which also reads what people and spreadsheets write, to the spellings that Spark takes.
 * It is given the text with its padding.
 */
export function exactParser(type: DataType, style: ValueStyle, lenient: ValueParser): ValueParser {
  switch (type.kind) {
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return (text) => (/^[+-]?\w+$/.test(text) ? lenient(text) : undefined);
    case "float":
    case "double":
      return (text) => {
        if ([style.nan, style.positiveInfinity, style.negativeInfinity].includes(text)) return lenient(text);
        const value = /\d|NaN|Infinity/.test(text) ? parseDouble(text) : undefined;
        return value !== undefined && type.kind === "float" ? Math.fround(value) : value;
      };
    case "decimal":
      return (text) =>
        /\s/.test(text) ? undefined : lenient(style.decimalMark === "," ? text : text.replaceAll(",", ""));
    case "date":
      return style.dateFormat === undefined ? parseDate : lenient;
    case "timestamp": {
      const zone = timeZoneOf(style.timeZone);
      return style.timestampFormat === undefined ? (text) => parseTimestamp(text, zone) : lenient;
    }
    case "timestamp_ntz":
      if (style.timestampNtzFormat !== undefined) return datetimeParser(style.timestampNtzFormat).timestampNtz;
      return (text) => (parseTimestampParts(text)?.zone === undefined ? parseTimestampNtz(text) : undefined);
    default:
      return lenient;
  }
}
