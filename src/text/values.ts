import { decodeUtf8 } from "../columnar/utf8.js";
import { childTypes, type DataType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { timeZoneOf } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { formatDate, formatTimestamp } from "./datetimes.js";
import { formatAnsiInterval, formatCalendarInterval } from "./intervals.js";
import { formatDecimal, formatDouble, formatFloat, formatJavaDecimal } from "./numbers.js";

/**
 * `cast` is the text of `CAST(x AS STRING)`. `show` differs in having NULL in capitals and bytes in hexadecimal.
 * `legacy` is the cast outside ANSI mode, where a small DECIMAL has an exponent.
 */
type Manner = "cast" | "legacy" | "show";

/** Prints datums of a type, NULL included, as Spark does. */
export function valueFormatter(type: DataType, timeZone: string, style: Manner): (datum: Datum) => string {
  const format = formatterOfPresent(type, timeZone, style);
  const nullText = style === "show" ? "NULL" : "null";
  return (datum) => (datum === null ? nullText : format(datum as never));
}

function formatterOfPresent(type: DataType, timeZone: string, style: Manner): (datum: never) => string {
  const children = childTypes(type).map((child) => valueFormatter(child, timeZone, style));
  switch (type.kind) {
    case "float":
      return formatFloat;
    case "double":
      return formatDouble;
    case "decimal":
      return (unscaled: Wide) => (style === "legacy" ? formatJavaDecimal : formatDecimal)(unscaled, type.scale);
    case "binary":
      return style === "show" ? formatBytes : (bytes: Uint8Array) => decodeUtf8(bytes, 0, bytes.length);
    case "date":
      return formatDate;
    case "timestamp": {
      const zone = timeZoneOf(timeZone);
      return (micros: Wide) => formatTimestamp(zone.toLocal(micros));
    }
    case "timestamp_ntz":
      return formatTimestamp;
    case "year_month_interval":
    case "day_time_interval":
      return (value: Wide) => formatAnsiInterval(value, type);
    case "interval":
      return formatCalendarInterval;
    case "array":
      return (elements: readonly Datum[]) => `[${elements.map(children[0]).join(", ")}]`;
    case "map":
      return (entries: readonly (readonly Datum[])[]) =>
        `{${entries.map(([key, value]) => `${children[0](key)} -> ${children[1](value)}`).join(", ")}}`;
    case "struct":
      return (fields: readonly Datum[]) => `{${fields.map((value, i) => children[i](value)).join(", ")}}`;
    default:
      return String;
  }
}

function formatBytes(bytes: Uint8Array): string {
  return `[${Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ")}]`;
}
