import { childTypes, type DataType } from "../../src/core/data-types.js";
import type { Datum } from "../../src/core/datum.js";
import { valueFormatter } from "../../src/text/values.js";

/** A value as Spark's golden files print it. */
export function printValue(value: Datum, type: DataType, timeZone: string, isNested = false): string {
  if (value === null) return isNested ? "null" : "NULL";
  const items = value as Datum[];
  const print = (item: Datum, child: number) => printValue(item, childTypes(type)[child], timeZone, true);
  switch (type.kind) {
    case "string":
      return isNested ? `"${value}"` : (value as string);
    case "array":
      return `[${items.map((item) => print(item, 0))}]`;
    case "map":
      return `{${(items as Datum[][]).map(([key, item]) => `${print(key, 0)}:${print(item, 1)}`).sort()}}`;
    case "struct":
      return `{${items.map((item, i) => `"${type.fields[i].name}":${print(item, i)}`)}}`;
    case "year_month_interval":
      return printInFull(value, { ...type, start: "year", end: "month" });
    case "day_time_interval": {
      const [whole, fraction = ""] = printInFull(value, { ...type, start: "day", end: "second" }).split(".");
      return `${whole}.${fraction.padEnd(9, "0")}`;
    }
    default:
      return valueFormatter(type, timeZone, "cast")(value);
  }
}

/** What is between the quotes of an interval's literal. */
function printInFull(value: Datum, type: DataType) {
  return valueFormatter(type, "UTC", "cast")(value).split("'")[1];
}
