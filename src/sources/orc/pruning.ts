import { MICROS_PER_DAY, MICROS_PER_MILLI } from "../../core/calendar.js";
import { type DecimalType, isFloating, sameType } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { addWide, multiplyWide, toWide, type Wide } from "../../core/wide.js";
import type { SourceFilter } from "../format.js";
import { mayLieWithin } from "../stored/bounds.js";
import { FIRST_SHARED_DAY, FIRST_SHARED_INSTANT } from "../stored/julian.js";
import { BOUNDS, STATISTICS } from "./metadata.js";
import type { OrcColumn } from "./orc-schema.js";
import type { Message } from "./protobuf.js";
import type { OrcFile } from "./tail.js";

/** The versions of the Java writer from which statistics are right: any, and those of decimals. */
const [SOUND_STATISTICS, SOUND_DECIMALS] = [1, 7];

export interface StripeStatistics {
  readonly file: OrcFile;
  readonly rows: number;
  /** By column id. */
  readonly columns: readonly Message[];
  find(name: string): OrcColumn | undefined;
}

/** False only if no row of the stripe can meet the filter. */
export function mayMatch(filter: SourceFilter, stripe: StripeStatistics): boolean {
  if ("filters" in filter)
    return filter.filters[filter.kind === "And" ? "every" : "some"]((part) => mayMatch(part, stripe));
  const column = stripe.find(filter.column);
  const statistics = column && stripe.columns[column.id];
  if (!column || !statistics?.bytes(STATISTICS.values) || stripe.file.writerVersion < SOUND_STATISTICS) return true;
  // A writer that was told to make no index leaves every count at zero.
  if (stripe.columns[0].count(STATISTICS.values) !== stripe.rows) return true;
  const values = statistics.count(STATISTICS.values);
  const hasNulls = values < stripe.rows || statistics.count(STATISTICS.hasNull) === 1;
  if (filter.kind !== "Compare") return filter.kind === "IsNull" ? hasNulls : values > 0;
  if (filter.reportsNulls && hasNulls) return true;
  if (values === 0 || !sameType(filter.type, column.type)) return values > 0;
  const bounds = boundsOf(column, statistics, stripe.file) as Datum[];
  if (bounds.length < 2 || bounds.some((bound) => bound === undefined || Number.isNaN(bound))) return true;
  // Writers leave NaN out of the bounds, but not out of the sum.
  const mayHoldNaN =
    isFloating(column.type) && Number.isNaN(statistics.messages(STATISTICS.double)[0].double(BOUNDS.sum) ?? Number.NaN);
  return compareDatums(bounds[0], bounds[1]) > 0 || mayLieWithin(filter, bounds, mayHoldNaN);
}

function boundsOf({ kind, type }: OrcColumn, statistics: Message, file: OrcFile): (Datum | undefined)[] {
  const read = <T>(field: number, bound: (message: Message, end: number) => T): T[] =>
    statistics.messages(field).flatMap((message) => [bound(message, BOUNDS.min), bound(message, BOUNDS.max)]);
  switch (kind) {
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return read(STATISTICS.integer, (message, end) => message.signed(end));
    case "float":
    case "double":
      return read(STATISTICS.double, (message, end) => message.double(end));
    case "string":
    case "varchar":
      return read(STATISTICS.string, (message, end) => message.bytes(end));
    case "date": {
      const days = read(STATISTICS.date, (message, end) => message.signed(end));
      return file.isJulian && (days[0] ?? 0) < FIRST_SHARED_DAY ? [] : days;
    }
    case "decimal":
      if (file.isFromJava && file.writerVersion < SOUND_DECIMALS) return [];
      return read(STATISTICS.decimal, (message, end) => unscaled(message.texts(end)[0], type as DecimalType));
    case "timestamp":
    case "instant":
      // These are in milliseconds, and in a zone that may be up to a day from ours.
      return read(STATISTICS.timestamp, (message, end) => {
        const millis = message.signed(end === BOUNDS.min ? BOUNDS.minMillis : BOUNDS.maxMillis);
        const micros = millis === undefined ? undefined : multiplyWide(millis, MICROS_PER_MILLI);
        if (micros === undefined || micros < FIRST_SHARED_INSTANT) return undefined;
        return addWide(micros, end === BOUNDS.min ? -MICROS_PER_DAY : MICROS_PER_DAY);
      });
    default:
      return [];
  }
}

function unscaled(text: string | undefined, { scale }: DecimalType): Wide | undefined {
  const [, whole, fraction = ""] = /^(-?\d{1,38})(?:\.(\d+))?$/.exec(text ?? "") ?? [];
  return whole === undefined || fraction.length > scale
    ? undefined
    : toWide(BigInt(whole + fraction.padEnd(scale, "0")));
}
