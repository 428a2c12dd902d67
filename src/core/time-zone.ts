import { existsSync, readlinkSync } from "node:fs";
import { DAYS_PER_400_YEARS, daysFromCivil, MICROS_PER_SECOND, SECONDS_PER_DAY } from "./calendar.js";
import { FiresteelError } from "./errors.js";
import { addWide, floorDivide, type Wide } from "./wide.js";

/** Converts between instants and wall-clock times, both as microseconds from 1970-01-01 00:00. */
export class TimeZone {
  constructor(
    /** As `java.time` spells it: `Europe/Paris`, `+01:00`, `UTC+01:00`, `Z`. */
    readonly id: string,
    /** The offset in seconds, if it never changes. */
    readonly fixedOffset: number | undefined,
    private readonly offsetAt: (epochSeconds: number) => number,
  ) {}

  /** How far the wall clock is ahead of UTC at an instant. */
  offsetSeconds(micros: Wide): number {
    return this.fixedOffset ?? this.offsetAt(secondsOf(micros));
  }

  toLocal(micros: Wide): Wide {
    return addWide(micros, this.offsetSeconds(micros) * MICROS_PER_SECOND);
  }

  /** A time that the clocks skipped moves later by the gap's length; one that came twice is the earlier. */
  toInstant(localMicros: Wide): Wide {
    const offset = this.fixedOffset ?? this.offsetOfLocal(secondsOf(localMicros));
    return addWide(localMicros, -offset * MICROS_PER_SECOND);
  }

  private offsetOfLocal(seconds: number): number {
    const before = this.offsetAt(seconds - SECONDS_PER_DAY);
    const after = this.offsetAt(seconds + SECONDS_PER_DAY);
    if (before === after || this.offsetAt(seconds - before) === before) return before;
    return this.offsetAt(seconds - after) === after ? after : before;
  }
}

/** The plain division is exact enough for every safe integer, and much faster than a remainder. */
function secondsOf(micros: Wide): number {
  if (typeof micros === "number") return Math.floor(micros / MICROS_PER_SECOND);
  return floorDivide(micros, MICROS_PER_SECOND) as number;
}

const zones = new Map<string, TimeZone>();

let machineZone: string | undefined;

export function machineTimeZone(): string {
  machineZone ??= systemZone() ?? intlZone();
  return machineZone;
}

const intlZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";

/** The zone that `TZ` or /etc/localtime plainly names. The first use of `Intl` takes half as long as Node's start. */
function systemZone(): string | undefined {
  try {
    const name = process.env.TZ ?? readlinkSync("/etc/localtime").replace(/^.*\/zoneinfo\//, "");
    if (/^(Etc\/)?UTC$/.test(name)) return "UTC";
    return /^[A-Z][a-z]+\/[\w/+-]+$/.test(name) && existsSync(`/usr/share/zoneinfo/${name}`) ? name : undefined;
  } catch {
    return undefined;
  }
}

export function timeZoneOf(id: string): TimeZone {
  const zone = findTimeZone(id);
  if (zone !== undefined) return zone;
  throw new FiresteelError(
    "INVALID_TIMEZONE",
    `There is no time zone "${id}". Give a region such as America/Los_Angeles, or an offset from -18:00 to +18:00.`,
  );
}

/** Like `timeZoneOf`, with `undefined` for an unknown id. */
export function findTimeZone(id: string): TimeZone | undefined {
  let zone = zones.get(id);
  if (zone === undefined) {
    zone = offsetZone(id) ?? regionZone(id);
    // The system may know a zone that is newer than Node's data.
    if (zone === undefined && id === machineTimeZone()) zone = regionZone(intlZone()) ?? offsetZone("UTC");
    if (zone !== undefined) zones.set(id, zone);
  }
  return zone;
}

/** `+05:30`, with seconds only if there are any. */
export function formatOffset(seconds: number): string {
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60].slice(0, size % 60 === 0 ? 2 : 3);
  return (seconds < 0 ? "-" : "+") + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

const OFFSET = /^(UTC|GMT|UT)?(?:([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?))?$/;

function offsetZone(id: string): TimeZone | undefined {
  if (id === "Z") return new TimeZone(id, 0, () => 0);
  const match = OFFSET.exec(id);
  if (match === null || id === "") return undefined;
  const [hours, minutes, seconds] = [3, 4, 5].map((group) => Number(match[group] ?? match[group + 3] ?? 0));
  const size = 3600 * hours + 60 * minutes + seconds;
  if (minutes > 59 || seconds > 59 || size > 18 * 3600) return undefined;
  const offset = match[2] === "-" ? 0 - size : size;
  return new TimeZone((match[1] ?? "") + (offset === 0 ? "" : formatOffset(offset)) || "Z", offset, () => offset);
}

function regionZone(id: string): TimeZone | undefined {
  if (!/^[A-Za-z][\w/+-]+$/.test(id)) return undefined;
  try {
    const format = new Intl.DateTimeFormat("en-US", { timeZone: id, timeZoneName: "longOffset", year: "numeric" });
    const canonical = format.resolvedOptions().timeZone;
    return new TimeZone(id, canonical === "UTC" ? 0 : undefined, offsetTable(format));
  } catch {
    return undefined;
  }
}

/** About three days: no zone has changed its offset twice in that time. */
const SPAN_SECONDS = 2 ** 18;
/** Offsets are constant before the first of these, and repeat with the calendar after the second. */
const FIRST_SECOND = daysFromCivil(1800, 1, 1) * SECONDS_PER_DAY;
const LAST_SECOND = daysFromCivil(2500, 1, 1) * SECONDS_PER_DAY;
const CYCLE_SECONDS = DAYS_PER_400_YEARS * SECONDS_PER_DAY;

interface Span {
  readonly before: number;
  readonly changesAt: number;
  readonly after: number;
}

/** `Intl` takes over a microsecond a call, so each span of time is asked about once. */
function offsetTable(format: Intl.DateTimeFormat): (epochSeconds: number) => number {
  const spans = new Map<number, Span>();
  // For a span with no change, its offset plus a day; else 0. This is several times faster than the map.
  const steady = new Int32Array(Math.ceil((LAST_SECOND - FIRST_SECOND) / SPAN_SECONDS));

  function ask(seconds: number): number {
    const [, sign, h = 0, m = 0, s = 0] = /GMT(?:(.)(\d+):(\d+)(?::(\d+))?)?/.exec(format.format(1000 * seconds)) ?? [];
    const size = 3600 * Number(h) + 60 * Number(m) + Number(s);
    return sign === "+" ? size : 0 - size;
  }

  function measure(index: number): Span {
    let low = FIRST_SECOND + index * SPAN_SECONDS;
    let high = low + SPAN_SECONDS;
    const [before, after] = [ask(low), ask(high)];
    while (before !== after && high - low > 1) {
      const middle = (low + high) / 2;
      if (ask(middle) === before) low = middle;
      else high = middle;
    }
    const span = { before, changesAt: high, after };
    if (before === after) steady[index] = before + SECONDS_PER_DAY;
    else spans.set(index, span);
    return span;
  }

  return (epochSeconds) => {
    const seconds =
      epochSeconds < LAST_SECOND
        ? Math.max(epochSeconds, FIRST_SECOND)
        : LAST_SECOND - CYCLE_SECONDS + ((epochSeconds - LAST_SECOND) % CYCLE_SECONDS);
    const index = ((seconds - FIRST_SECOND) / SPAN_SECONDS) | 0;
    if (steady[index] !== 0) return steady[index] - SECONDS_PER_DAY;
    const span = spans.get(index) ?? measure(index);
    return seconds < span.changesAt ? span.before : span.after;
  };
}
