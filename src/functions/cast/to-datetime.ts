import { MICROS_PER_MILLI, MICROS_PER_SECOND } from "../../core/calendar.js";
import { BIGINT, type DataType, isFloating } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { type TimeZone, timeZoneOf } from "../../core/time-zone.js";
import { multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import type { CastMode } from "../../plan/expression.js";
import {
  joinMicros,
  parseDate,
  parseTimestamp,
  parseTimestampNtz,
  splitMicros,
  timestampInRange,
} from "../../text/datetimes.js";
import { rangeOf, truncateDivide, wrapTo } from "../arithmetic/exact.js";
import type { Conversion } from "./conversion.js";
import { numberConversion } from "./to-number.js";

/** A conversion to a DATE, a TIMESTAMP or a TIMESTAMP_NTZ. */
export function datetimeConversion(from: DataType, to: DataType, mode: CastMode, zone: TimeZone): Conversion {
  const fromLocal = localConversion(to, zone);
  switch (from.kind) {
    case "string":
      if (to.kind === "timestamp") return (text: string) => parseTimestamp(text, zone);
      return to.kind === "date" ? parseDate : parseTimestampNtz;
    case "date":
      return (days: number) => fromLocal(joinMicros(days, 0));
    case "timestamp":
      return (micros: Wide) => fromLocal(zone.toLocal(micros));
    case "timestamp_ntz":
      return fromLocal;
    default:
      return secondsToTimestamp(from, mode);
  }
}

function localConversion(to: DataType, zone: TimeZone): (localMicros: Wide) => Wide | undefined {
  if (to.kind === "date") return (local) => splitMicros(local).days;
  return to.kind === "timestamp" ? (local) => timestampInRange(zone.toInstant(local)) : timestampInRange;
}

function secondsToTimestamp(from: DataType, mode: CastMode): Conversion {
  if (from.kind === "boolean") return Number;
  if (from.kind === "decimal") {
    const divisor = powerOfTen(from.scale);
    return (unscaled: Wide) => wrapTo(BIGINT, truncateDivide(multiplyWide(unscaled, MICROS_PER_SECOND), divisor));
  }
  if (isFloating(from)) {
    const toBigint = numberConversion(from, BIGINT, mode);
    return (seconds: number) =>
      Number.isFinite(seconds) ? toBigint((seconds * MICROS_PER_SECOND) as never) : undefined;
  }
  const { min, max } = rangeOf(BIGINT);
  return (seconds: Wide) => timestampInRange(multiplyWide(seconds, MICROS_PER_SECOND)) ?? (seconds < 0 ? min : max);
}

const DAYS_FROM_TODAY: ReadonlyMap<string, number> = new Map([
  ["yesterday", -1],
  ["today", 0],
  ["tomorrow", 1],
]);

/** The value of `epoch`, `now`, `today`, `yesterday` or `tomorrow`, which Spark knows in constants alone. */
export function specialDatetime(text: string, to: DataType, settings: Settings): Wide | undefined {
  const word = text.trim().toLowerCase();
  if (word === "epoch") return 0;
  const [zone, instant] = [timeZoneOf(settings.timeZone), settings.startedAt * MICROS_PER_MILLI];
  const now = zone.toLocal(instant);
  if (word === "now") return to.kind === "timestamp" ? instant : localConversion(to, zone)(now);
  const days = DAYS_FROM_TODAY.get(word);
  return days === undefined ? undefined : localConversion(to, zone)(joinMicros(splitMicros(now).days + days, 0));
}
