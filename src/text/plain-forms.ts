import { type DataType, isFloating, isIntegral } from "../core/data-types.js";
import { type TimeZone, timeZoneOf } from "../core/time-zone.js";
import { INTEGER_BOUNDS } from "./value-parsers.js";
import type { ValueStyle } from "./value-style.js";

/** The forms that are read straight from bytes. kernels/columns.ts has the same numbers. */
export const FORMS = { NONE: 0, TEXT: 1, SCALED: 2, FLOATING: 3, DATE: 4, TIMESTAMP: 5, BOOLEAN: 6 } as const;

/** The usual spelling of a column's values. */
export interface PlainSpelling {
  readonly form: number;
  /** The code of the decimal mark. */
  readonly mark: number;
  readonly scale: number;
  /** The size that an integer, or a decimal's digits, must stay below. */
  readonly bound: number;
  readonly zone: TimeZone | undefined;
}

function formOf(type: DataType, style: ValueStyle): number {
  const { NONE, TEXT, SCALED, FLOATING, DATE, TIMESTAMP, BOOLEAN } = FORMS;
  if (type.kind === "string") return TEXT;
  if (type.kind === "boolean") return BOOLEAN;
  if (isIntegral(type) || type.kind === "decimal") return SCALED;
  if (isFloating(type)) return /\d/.test(style.nan + style.positiveInfinity + style.negativeInfinity) ? NONE : FLOATING;
  if (style.dateFormat !== undefined && style.dateFormat !== "yyyy-MM-dd") return NONE;
  if (type.kind === "date") return DATE;
  if (type.kind === "timestamp") return style.timestampFormat === undefined ? TIMESTAMP : NONE;
  return type.kind === "timestamp_ntz" && style.timestampNtzFormat === undefined ? TIMESTAMP : NONE;
}

export function plainSpellingOf(type: DataType, style: ValueStyle): PlainSpelling {
  return {
    form: formOf(type, style),
    mark: (style.decimalMark ?? ".").charCodeAt(0),
    scale: type.kind === "decimal" ? type.scale : 0,
    bound: type.kind === "decimal" ? Number(`1e${type.precision}`) : (INTEGER_BOUNDS[type.kind] ?? 2 ** 63),
    zone: type.kind === "timestamp" ? timeZoneOf(style.timeZone) : undefined,
  };
}
