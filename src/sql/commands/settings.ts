import { defaultOf, SETTINGS } from "../../core/settings.js";
import { formatOffset } from "../../core/time-zone.js";
import type { TokenReader } from "../../text/token-reader.js";
import { readInterval } from "../intervals.js";
import type { Command } from "./command.js";
import { readSetVariables } from "./variables.js";

const MAX_OFFSET_SECONDS = 18 * 3600;

/** What follows SET. */
export function readSet(reader: TokenReader): Command {
  if (reader.accept("TIME", "ZONE")) return { kind: "Set", key: SETTINGS.timeZone.key, value: readTimeZone(reader) };
  if (reader.accept("-", "V")) return { kind: "DescribeSettings" };
  if (reader.peek(1).kind !== "end" && !/^[.=;]$/.test(reader.peek(1).key)) {
    if (reader.acceptOne("VAR", "VARIABLE")) return readSetVariables(reader);
    if (reader.accept("CATALOG"))
      return { kind: "SetCatalog", name: reader.atName() ? reader.name() : reader.string() };
  }
  const first = reader.peek();
  const setting = readSetting(reader);
  if (setting !== undefined) return { kind: "Set", ...setting };
  const detail = "Write SET key = value, with backticks around a key or value that has other signs.";
  throw reader.error("INVALID_SET_SYNTAX", detail, first);
}

/** What follows RESET. */
export function readReset(reader: TokenReader): Command {
  const first = reader.peek();
  const setting = readSetting(reader);
  if (setting !== undefined && setting.value === undefined) return { kind: "Reset", key: setting.key };
  throw reader.error("INVALID_RESET_COMMAND_FORMAT", "Write RESET alone, or with one key.", first);
}

function readTimeZone(reader: TokenReader): string | undefined {
  if (reader.accept("LOCAL")) return defaultOf(SETTINGS.timeZone.key);
  const first = reader.peek();
  const interval = reader.at("INTERVAL") ? readInterval(reader) : undefined;
  if (interval === undefined) return reader.string();
  const seconds = interval.type.kind === "day_time_interval" ? Number(interval.value) / 1e6 : Number.NaN;
  if (Number.isInteger(seconds) && Math.abs(seconds) <= MAX_OFFSET_SECONDS)
    return seconds === 0 ? "Z" : formatOffset(seconds);
  const detail = "A zone's offset is a whole number of seconds within 18 hours.";
  throw reader.error("INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE", detail, first);
}

/** A key and a value are plain text, not tokens: `SET a.b = Europe/Paris`. Either may be in backticks. */
function readSetting(reader: TokenReader): { key?: string; value?: string } | undefined {
  const text = reader.takeRest();
  if (text === "") return {};
  const match = /^(?:`([^`]+)`|([\w.:]+))\s*(?:=\s*(?:`([^`]*)`|([^;]*)))?$/.exec(text);
  return match === null ? undefined : { key: match[1] ?? match[2], value: match[3] ?? match[4] };
}
