import { childTypes, type DataType, isNested, typeSql } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { notImplemented } from "../core/errors.js";
import { formatOffset, timeZoneOf } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { datetimeFormatter } from "./datetime-pattern-format.js";
import { formatDate, padDigits, splitMicros } from "./datetimes.js";
import { formatAnsiInterval } from "./intervals.js";
import { formatDecimal, formatDouble, formatFloat, formatJavaDecimal } from "./numbers.js";
import type { ValueStyle } from "./value-style.js";
import { valueFormatter } from "./values.js";

/** The datum is not NULL. */
export type ValuePrinter = (datum: Datum) => string;

/** The text of a value in CSV and JSON, before any quoting, for a type that is neither nested nor BINARY. */
export function valuePrinter(type: DataType, style: ValueStyle): ValuePrinter {
  switch (type.kind) {
    case "void":
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "string":
      return String;
    case "float":
      return formatFloat as ValuePrinter;
    case "double":
      return formatDouble as ValuePrinter;
    case "decimal":
      return (datum) => (style.isExact ? formatJavaDecimal : formatDecimal)(datum as Wide, type.scale);
    case "date":
      return (style.dateFormat === undefined ? formatDate : datetimeFormatter(style.dateFormat).date) as ValuePrinter;
    case "timestamp_ntz":
      if (style.timestampNtzFormat === undefined) return formatIso as ValuePrinter;
      return datetimeFormatter(style.timestampNtzFormat).timestampNtz as ValuePrinter;
    case "timestamp":
      return instantPrinter(style) as ValuePrinter;
    case "year_month_interval":
    case "day_time_interval":
      return (datum) => formatAnsiInterval(datum as Wide, type);
    default:
      if (style.isExact || style.printsAnyType) return nestedPrinter(type, style);
      throw notImplemented(`writing ${typeSql(type)} as text`, "Turn it into a STRING first, or write Parquet.");
  }
}

/** No file holds these types as text. A NULL inside one leaves a gap. */
function nestedPrinter(type: DataType, style: ValueStyle): ValuePrinter {
  if (!isNested(type)) return valueFormatter(type, style.timeZone, "show");
  const printers = childTypes(type).map((child) => valuePrinter(child, style));
  const after = (separator: string, part: Datum, print: ValuePrinter): string =>
    part === null ? separator.trimEnd() : separator + print(part);
  return (datum) => {
    const parts = (datum as Datum[]).map((part, i) => {
      const separator = i === 0 ? "" : ", ";
      if (type.kind !== "map") return after(separator, part, printers[i] ?? printers[0]);
      const [key, value] = part as Datum[];
      return after(`${separator}${printers[0](key)} -> `, value, printers[1]);
    });
    return type.kind === "array" ? `[${parts.join("")}]` : `{${parts.join("")}}`;
  };
}

function instantPrinter(style: ValueStyle): (micros: Wide) => string {
  const zone = timeZoneOf(style.timeZone);
  if (style.timestampFormat !== undefined) {
    const { timestamp } = datetimeFormatter(style.timestampFormat);
    return (micros) => timestamp(micros, zone);
  }
  const suffixes = new Map([[0, "Z"]]);
  return (micros) => {
    const offset = zone.offsetSeconds(micros);
    if (!suffixes.has(offset)) suffixes.set(offset, formatOffset(offset));
    return formatIso(zone.toLocal(micros)) + suffixes.get(offset);
  };
}

/** Spark's default pattern, except that microseconds are kept where there are any. */
function formatIso(localMicros: Wide): string {
  const { days, micros } = splitMicros(localMicros);
  const seconds = Math.floor(micros / 1e6);
  const fraction = micros - 1e6 * seconds;
  const hours = padDigits(Math.floor(seconds / 3600), 2);
  const clock = `${hours}:${padDigits(Math.floor(seconds / 60) % 60, 2)}:${padDigits(seconds % 60, 2)}`;
  return `${formatDate(days)}T${clock}.${fraction % 1000 === 0 ? padDigits(fraction / 1000, 3) : padDigits(fraction, 6)}`;
}
