/**
 * ORC's TIMESTAMP is a wall-clock time, stored as seconds from the start of 2015 in the writer's zone, and nanoseconds.
 * Spark writes and reads it in the zone of the machine, whatever the session's zone is.
 */
import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../core/calendar.js";
import { machineTimeZone, type TimeZone, timeZoneOf } from "../../core/time-zone.js";
import { addWide, fitsInt64, floorDivide, multiplyWide, subtractWide, type Wide } from "../../core/wide.js";
import { FIRST_SHARED_INSTANT, fromJulianDays } from "../stored/julian.js";
import type { OrcFile } from "./tail.js";

const START_OF_2015 = daysFromCivil(2015, 1, 1) * MICROS_PER_DAY;

function baseSeconds(zone: TimeZone): number {
  return (zone.toInstant(START_OF_2015) as number) / MICROS_PER_SECOND;
}

/** Java's old classes give a zone its present standard offset for all times before 1900. */
function earlyOffset(zone: TimeZone): number {
  const offsets = [1, 7].map((month) => zone.offsetSeconds(daysFromCivil(2025, month, 1) * MICROS_PER_DAY));
  return Math.min(...offsets) * MICROS_PER_SECOND;
}

/** `writer` is `undefined` for a column of instants. The low three bits of `nanos` count the zeros dropped from it. */
export function timestampDecoder(writer: TimeZone | undefined, file: OrcFile): (seconds: Wide, nanos: number) => Wide {
  const [from, to] = writer ? [writer, timeZoneOf(machineTimeZone())] : [timeZoneOf("UTC"), timeZoneOf("UTC")];
  const [base, early] = [baseSeconds(from), earlyOffset(from)];
  return (stored, packed) => {
    const zeros = packed & 7;
    const nanos = Math.floor(packed / 8) * (zeros === 0 ? 1 : 10 ** (zeros + 1));
    const seconds = addWide(stored, base);
    // Writers round the seconds towards zero, from milliseconds.
    const borrowed = seconds < 0 && nanos > 999_999 ? MICROS_PER_SECOND : 0;
    const micros = addWide(multiplyWide(seconds, MICROS_PER_SECOND), Math.floor(nanos / 1000) - borrowed);
    if (!fitsInt64(micros) || !(Math.abs(nanos) < 1e9)) throw new Error("a timestamp is out of range");
    if (micros >= FIRST_SHARED_INSTANT || !file.isFromJava)
      return from === to ? micros : to.toInstant(from.toLocal(micros));
    const local = addWide(micros, early);
    const days = floorDivide(local, MICROS_PER_DAY) as number;
    return to.toInstant(file.isJulian ? addWide(local, (fromJulianDays(days) - days) * MICROS_PER_DAY) : local);
  };
}

export function timestampEncoder(write: (seconds: Wide, nanos: number) => void): (micros: Wide) => void {
  const zone = timeZoneOf(machineTimeZone());
  const [base, early] = [baseSeconds(zone), earlyOffset(zone)];
  return (instant) => {
    const micros = instant >= FIRST_SHARED_INSTANT ? instant : subtractWide(zone.toLocal(instant), early);
    let seconds = floorDivide(micros, MICROS_PER_SECOND) as number;
    let nanos = 1000 * (subtractWide(micros, multiplyWide(seconds, MICROS_PER_SECOND)) as number);
    // In the last second of 1969, only the nanoseconds can carry the sign.
    if (seconds < 0 && nanos > 999_999 && ++seconds === 0) nanos -= 1e9;
    let zeros = 0;
    for (; nanos !== 0 && nanos % 10 === 0 && zeros < 8; zeros++) nanos /= 10;
    write(seconds - base, 8 * nanos + Math.max(0, zeros - 1));
  };
}
