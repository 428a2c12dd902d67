import { findTimeZone, type TimeZone, timeZoneOf } from "../core/time-zone.js";

/** `Intl` has an abbreviation only in the locales of the places that use it. */
const LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-CA", "en-ZA", "en-SG", "en-HK", "ja-JP"];

const names = new Map<string, string>();

/** `PST` or `Pacific Standard Time`. A zone with no known name gives its id. */
export function zoneName(zone: TimeZone, epochMillis: number, length: "short" | "long"): string {
  if (!/^(?!UTC?[+-]|GMT[+-])[A-Za-z]{3}/.test(zone.id)) return zone.id;
  const key = `${zone.id} ${zone.offsetSeconds(1000 * epochMillis)} ${length}`;
  const name = names.get(key) ?? askName(zone.id, epochMillis, length);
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
  return timeZone;
}

/** The regions whose names are understood. Of two that share a name, the later has it. */
const NAMED_REGIONS = [
  ...["Asia/Kolkata", "Asia/Tokyo", "Asia/Shanghai", "Australia/Sydney", "Pacific/Auckland", "Pacific/Honolulu"],
  ...["Europe/Athens", "Europe/Paris", "Europe/Lisbon", "Europe/London", "America/Anchorage", "America/Halifax"],
  ...["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "GMT", "UTC"],
];

let zonesByName: ReadonlyMap<string, TimeZone> | undefined;

/** The zone that a name, an id or an offset stands for. */
export function zoneOfName(name: string): TimeZone | undefined {
  if (/[/\d]|^(?:Z|UTC|GMT)$/.test(name)) return findTimeZone(name);
  zonesByName ??= new Map(
    NAMED_REGIONS.map(timeZoneOf).flatMap((zone) =>
      [Date.UTC(2020, 0), Date.UTC(2020, 6)].flatMap((millis) =>
        (["short", "long"] as const).map((length) => [zoneName(zone, millis, length).toLowerCase(), zone] as const),
      ),
    ),
  );
  return zonesByName.get(name.toLowerCase()) ?? findTimeZone(name);
}
