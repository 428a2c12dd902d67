import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { timeZoneOf } from "../../core/time-zone.js";
import type { Wide } from "../../core/wide.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { ANY, optional, text } from "../parameters.js";
import { checkedDatetime } from "./shift.js";

function utcShift(name: string, method: "toLocal" | "toInstant", summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { timestamp: TIMESTAMP, zone: text(STRING) },
    returns: TIMESTAMP,
    failure: "sql",
    evaluate: () => (micros: Wide, zone: string) => checkedDatetime(timeZoneOf(zone)[method](micros), TIMESTAMP, name),
    examples: [[`${name}('2024-02-29 12:00:00', 'Asia/Tokyo')`, result]],
  });
}

const betweenZones = defineFunction({
  name: "convert_timezone",
  internal: true,
  summary: "A wall-clock time in one zone as that in another.",
  parameters: { from: STRING, to: STRING, timestamp: TIMESTAMP_NTZ },
  returns: TIMESTAMP_NTZ,
  failure: "sql",
  evaluate: () => (from: string, to: string, local: Wide) =>
    checkedDatetime(timeZoneOf(to).toLocal(timeZoneOf(from).toInstant(local)), TIMESTAMP_NTZ, "convert_timezone"),
});

const convertTimezone = defineFunction({
  name: "convert_timezone",
  summary:
    "A wall-clock time in another zone. It takes the zone to convert from (the session's if left out), the zone to convert to, and the time.",
  parameters: { zone: STRING, zoneOrTimestamp: ANY, timestamp: optional(ANY) },
  display: (call) =>
    asCalled(call.texts.length === 3 ? call : { ...call, texts: ["current_timezone()", ...call.texts] }),
  rewrite: (written, { name, settings, apply }) => {
    const all = written.length === 3 ? written : [apply("current_timezone"), ...written];
    const args = all.map((arg, i) => implicitCast(arg, [i === 2 ? TIMESTAMP_NTZ : STRING], settings, name, i));
    return buildCall(betweenZones, args, settings);
  },
  examples: [["convert_timezone('Europe/Paris', 'Asia/Tokyo', '2024-02-29 12:00:00')", "2024-02-29 20:00:00"]],
});

export const zoneFunctions: readonly SqlFunction[] = [
  utcShift("from_utc_timestamp", "toLocal", "A timestamp moved on by a zone's offset from UTC.", "2024-02-29 21:00:00"),
  utcShift("to_utc_timestamp", "toInstant", "A timestamp moved back by a zone's offset.", "2024-02-29 03:00:00"),
  convertTimezone,
  betweenZones,
];
