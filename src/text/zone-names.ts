import { civilFromDays, daysFromCivil } from "../core/calendar.js";
import { findTimeZone, type TimeZone, timeZoneOf } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { joinMicros, splitMicros } from "./datetimes.js";

/** `Intl` has an abbreviation only in the locales of the places that use it. */
const LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-CA", "en-ZA", "en-SG", "en-HK", "ja-JP"];

/** The abbreviations that `Intl` has in none of them, by the long name. */
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  "Argentina Standard Time": "ART",
  "Brasilia Standard Time": "BRT",
  "China Standard Time": "CST",
  "Indochina Time": "ICT",
  "Israel Daylight Time": "IDT",
  "Israel Standard Time": "IST",
  "Korean Standard Time": "KST",
  "Moscow Standard Time": "MSK",
  "Pakistan Standard Time": "PKT",
  "Western Indonesia Time": "WIB",
};

const NAMING_YEAR = 2020;
const names = new Map<string, string>();

/** An instant in the year's standard time, and one in its summer time if it has any. */
function seasonsOf(zone: TimeZone, year: number): Wide[] {
  const [january, july] = [1, 7].map((month) => joinMicros(daysFromCivil(year, month, 1), 0));
  return zone.offsetSeconds(january) > zone.offsetSeconds(july) ? [july, january] : [january, july];
}

/** `PST` or `Pacific Standard Time`: as in Java, the name of our own time. A zone with no known name gives its id. */
export function zoneName(zone: TimeZone, instant: Wide, length: "short" | "long"): string {
  if (!/^(?!UTC?[+-]|GMT[+-])[A-Za-z]{3}/.test(zone.id)) return zone.id;
  const [standard] = seasonsOf(zone, civilFromDays(splitMicros(instant).days).year);
  const season = Number(zone.offsetSeconds(instant) > zone.offsetSeconds(standard));
  const key = `${zone.id} ${season} ${length}`;
  const name = names.get(key) ?? askName(zone.id, Number(seasonsOf(zone, NAMING_YEAR)[season]) / 1000, length);
  names.set(key, name);
  return name;
}

function askName(timeZone: string, epochMillis: number, timeZoneName: "short" | "long"): string {
  if (timeZone === "GMT") return timeZoneName === "short" ? timeZone : "Greenwich Mean Time";
  for (const locale of timeZoneName === "short" ? LOCALES : LOCALES.slice(0, 1)) {
    const parts = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }).formatToParts(epochMillis);
    const name = parts.find((part) => part.type === "timeZoneName")?.value;
    if (name !== undefined && !/\d/.test(name)) return name;
  }
  return (timeZoneName === "short" && ABBREVIATIONS[askName(timeZone, epochMillis, "long")]) || timeZone;
}

/** The regions whose names are understood. Of two that share a name, the later has it. */
const NAMED_REGIONS = [
  ...["Asia/Kolkata", "Asia/Tokyo", "Asia/Shanghai", "Australia/Sydney", "Pacific/Auckland", "Pacific/Honolulu"],
  ...["Asia/Seoul", "Europe/Moscow", "America/Sao_Paulo"],
  ...["Europe/Athens", "Europe/Paris", "Europe/Lisbon", "Europe/London", "America/Anchorage", "America/Halifax"],
  ...["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "GMT", "UTC"],
];

let zonesByName: ReadonlyMap<string, TimeZone> | undefined;

/** The zone that a name, an id or an offset stands for. */
export function zoneOfName(name: string): TimeZone | undefined {
  if (/[/\d]|^(?:Z|UTC|GMT)$/.test(name)) return findTimeZone(name);
  zonesByName ??= new Map(
    NAMED_REGIONS.map(timeZoneOf).flatMap((zone) =>
      seasonsOf(zone, NAMING_YEAR).flatMap((instant) =>
        (["short", "long"] as const).map((length) => [zoneName(zone, instant, length).toLowerCase(), zone] as const),
      ),
    ),
  );
  return zonesByName.get(name.toLowerCase()) ?? findTimeZone(name);
}
