import { DATE, type DataType, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { Wide } from "../core/wide.js";
import { casterOf } from "../functions/cast/caster.js";
import { specialDatetime } from "../functions/cast/to-datetime.js";
import { literal } from "../plan/build-expression.js";
import type { ParsedDatetimeLiteral } from "../plan/parsed-expression.js";
import { formatJavaDecimal } from "../text/numbers.js";
import { valueFormatter } from "../text/values.js";
import type { Resolved } from "./resolved.js";

export function resolveLiteral(value: Datum, type: DataType, settings: Settings): Resolved {
  return { expression: literal(value, type), text: () => literalText(value, type, settings.timeZone) };
}

export function resolveDatetimeLiteral({ keyword, text }: ParsedDatetimeLiteral, settings: Settings): Resolved {
  const type = keyword === "DATE" ? DATE : keyword === "TIMESTAMP_NTZ" ? TIMESTAMP_NTZ : TIMESTAMP;
  const value = specialDatetime(text, type, settings) ?? casterOf(STRING, type, "try", settings.timeZone)(text);
  if (value !== null) return resolveLiteral(value, type, settings);
  const example = keyword === "DATE" ? "2024-02-29" : "2024-02-29 13:05:00";
  throw new FiresteelError("INVALID_TYPED_LITERAL", `'${text}' is not a ${keyword}. Write one like '${example}'.`);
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
      return formatJavaDecimal(value as Wide, type.scale);
    case "array":
      return `ARRAY(${(value as Datum[]).map((element) => literalText(element, type.element, timeZone)).join(", ")})`;
    default:
      return text;
  }
}
