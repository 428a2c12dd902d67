import { MICROS_PER_MILLI } from "../core/calendar.js";
import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { type TimeZone, timeZoneOf } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { literal } from "../plan/build-expression.js";
import type { ParsedDatetimeLiteral } from "../plan/parsed-expression.js";
import { joinMicros, parseDate, parseTimestamp, parseTimestampNtz, splitMicros } from "../text/datetimes.js";
import { valueFormatter } from "../text/values.js";
import type { Resolved } from "./resolved.js";

const DAYS_FROM_TODAY: ReadonlyMap<string, number> = new Map([
  ["yesterday", -1],
  ["today", 0],
  ["tomorrow", 1],
]);

export function resolveLiteral(value: Datum, type: DataType, settings: Settings): Resolved {
  return { expression: literal(value, type), text: () => literalText(value, type, settings.timeZone) };
}

export function resolveDatetimeLiteral({ keyword, text }: ParsedDatetimeLiteral, settings: Settings): Resolved {
  const zone = timeZoneOf(settings.timeZone);
  const word = text.trim().toLowerCase();
  const special = specialLocalTime(word, zone);
  const instant = (): Wide | undefined => {
    if (special === undefined) return parseTimestamp(text, zone);
    return word === "epoch" ? 0 : zone.toInstant(special);
  };
  const [type, value] =
    keyword === "DATE"
      ? [DATE, special === undefined ? parseDate(text) : splitMicros(special).days]
      : keyword === "TIMESTAMP_NTZ"
        ? [TIMESTAMP_NTZ, special ?? parseTimestampNtz(text)]
        : [TIMESTAMP, instant()];
  if (value !== undefined) return resolveLiteral(value, type, settings);
  const example = keyword === "DATE" ? "2024-02-29" : "2024-02-29 13:05:00";
  throw new FiresteelError("INVALID_TYPED_LITERAL", `'${text}' is not a ${keyword}. Write one like '${example}'.`);
}

function specialLocalTime(word: string, zone: TimeZone): Wide | undefined {
  if (word === "epoch") return 0;
  const now = zone.toLocal(Date.now() * MICROS_PER_MILLI);
  if (word === "now") return now;
  const days = DAYS_FROM_TODAY.get(word);
  return days === undefined ? undefined : joinMicros(splitMicros(now).days + days, 0);
}

/** A literal as a generated column name shows it. */
function literalText(value: Datum, type: DataType, timeZone: string): string {
  if (value === null) return "NULL";
  const text = valueFormatter(type, timeZone, "cast")(value);
  switch (type.kind) {
    case "binary":
      return `X'${Buffer.from(value as Uint8Array)
        .toString("hex")
        .toUpperCase()}'`;
    case "date":
    case "timestamp":
    case "timestamp_ntz":
    case "interval":
      return `${type.kind.toUpperCase()} '${text}'`;
    case "decimal":
      return withExponentIfTiny(text);
    case "array":
      return `ARRAY(${(value as Datum[]).map((element) => literalText(element, type.element, timeZone)).join(", ")})`;
    default:
      return text;
  }
}

/** Java's `BigDecimal` writes 0.00000012 as 1.2E-7. */
function withExponentIfTiny(plain: string): string {
  const [, sign, zeros, lead, rest] = /^(-?)0\.(0{6,})(\d)(\d*)$/.exec(plain) ?? [];
  return zeros === undefined ? plain : `${sign}${lead}${rest && `.${rest}`}E-${zeros.length + 1}`;
}
