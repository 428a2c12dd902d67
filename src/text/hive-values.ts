import { childTypes, DAY_TO_SECOND, type DataType, YEAR_TO_MONTH } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { Wide } from "../core/wide.js";
import { type AnsiIntervalType, formatAnsiInterval } from "./intervals.js";
import { valueFormatter } from "./values.js";

/** Prints datums as Spark does for Hive's clients: `[1,2]`, `{"a":1}`, `1-2` for an interval. */
export function hiveFormatter(type: DataType, timeZone: string, isNested = false): (datum: Datum) => string {
  const format = formatterOfPresent(type, timeZone, isNested);
  return (datum) => (datum !== null ? format(datum as never) : isNested ? "null" : "NULL");
}

function formatterOfPresent(type: DataType, timeZone: string, isNested: boolean): (datum: never) => string {
  const children = childTypes(type).map((child) => hiveFormatter(child, timeZone, true));
  switch (type.kind) {
    case "string":
      return isNested ? (text: string) => `"${text}"` : String;
    case "year_month_interval":
      return (months: number) => digitsOf(months, YEAR_TO_MONTH);
    case "day_time_interval":
      return (micros: Wide) => {
        const [whole, fraction = ""] = digitsOf(micros, DAY_TO_SECOND).split(".");
        return `${whole}.${fraction.padEnd(9, "0")}`;
      };
    case "array":
      return (elements: readonly Datum[]) => `[${elements.map(children[0]).join()}]`;
    case "map":
      return (entries: readonly (readonly Datum[])[]) => {
        const texts = entries.map(([key, value]) => `${children[0](key)}:${children[1](value)}`);
        return `{${texts.sort().join()}}`;
      };
    case "struct":
      return (values: readonly Datum[]) =>
        `{${values.map((value, i) => `"${type.fields[i].name}":${children[i](value)}`).join()}}`;
    default:
      return valueFormatter(type, timeZone, "cast");
  }
}

function digitsOf(value: Wide, type: DataType): string {
  return formatAnsiInterval(value, type as AnsiIntervalType).split("'")[1];
}
