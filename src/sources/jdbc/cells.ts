/** Between a driver's cells and a source's values. */
import { type DataType, isIntegral, typeSql } from "../../core/data-types.js";
import { Decimal } from "../../core/decimal.js";
import { FiresteelError } from "../../core/errors.js";
import { type TimeZone, timeZoneOf } from "../../core/time-zone.js";
import { toWide } from "../../core/wide.js";
import { formatDate, formatTimestamp, parseDate, parseTimestamp, splitMicros } from "../../text/datetimes.js";
import { parseDouble } from "../../text/numbers.js";
import type { Cell, DatabaseColumn } from "./dialect.js";
import { bufferOf } from "./drivers.js";

const UTC = timeZoneOf("UTC");
const MILLIS_PER_DAY = 86_400_000;
const BOOLEANS = new Map(Object.entries({ t: true, true: true, f: false, false: false }));
const BITS: Partial<Record<DataType["kind"], number>> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

type Present = NonNullable<Cell>;

/** Reads the column's cells as values of `type`. `zone` is that of times that have none. */
export function cellReader(column: DatabaseColumn, type: DataType, zone: TimeZone): (cell: Cell) => unknown {
  const read = presentReader(column.type, type, zone);
  return (cell) => {
    const value = cell === null ? null : read(cell);
    if (value !== undefined) return value;
    const detail = `The column \`${column.name}\` holds ${String(cell).slice(0, 80)}, which is no ${typeSql(type)}. Give it another type with the option customSchema, or convert it in the option query.`;
    throw new FiresteelError("CAST_INVALID_INPUT", detail);
  };
}

/** The reader gives `undefined` for a cell that is not of the type. */
function presentReader(stored: DataType, type: DataType, zone: TimeZone): (cell: Present) => unknown {
  switch (type.kind) {
    case "boolean":
      return (cell) => {
        if (cell instanceof Uint8Array) return cell.some((byte) => byte !== 0);
        const value = BOOLEANS.get(String(cell)) ?? numberOf(cell);
        return value === undefined || Number.isNaN(value) ? undefined : Boolean(value);
      };
    case "float":
    case "double":
      return numberOf;
    case "decimal": {
      const limit = 10n ** BigInt(type.precision);
      return (cell) => {
        const value = /^-?\.?\d[\d.]*(e[-+]?\d+)?$/.test(String(cell))
          ? Decimal.from(String(cell)).round(type.scale)
          : undefined;
        return value !== undefined && value.abs().unscaled < limit ? value : undefined;
      };
    }
    case "string":
      return (cell) => (cell instanceof Uint8Array ? bufferOf(cell).toString() : String(cell));
    case "binary":
      if (stored.kind !== "binary") return (cell) => Buffer.from(String(cell));
      // PostgreSQL sends hexadecimal digits after `\x`.
      return (cell) => (typeof cell === "string" ? Buffer.from(cell.slice(2), "hex") : cell);
    case "date":
      return (cell) => {
        const text = isoYear(String(cell));
        const instant = stored.kind === "timestamp" ? parseTimestamp(text, UTC) : undefined;
        const days = instant === undefined ? parseDate(text) : splitMicros(zone.toLocal(instant)).days;
        return days === undefined ? undefined : new Date(days * MILLIS_PER_DAY);
      };
    case "timestamp":
    case "timestamp_ntz": {
      const isInstant = stored.kind === "timestamp";
      const from = isInstant || type.kind === "timestamp_ntz" ? UTC : zone;
      const to = isInstant && type.kind === "timestamp_ntz" ? zone : UTC;
      return (cell) => {
        const micros = parseTimestamp(isoYear(String(cell)), from);
        return micros === undefined ? undefined : BigInt(to === UTC ? micros : to.toLocal(micros));
      };
    }
    case "array": {
      const read = presentReader(stored.kind === "array" ? stored.element : stored, type.element, zone);
      return (cell) => {
        const items = arrayItems(String(cell))?.map((item) => (item === null ? null : read(item)));
        return items?.includes(undefined) ? undefined : items;
      };
    }
    default:
      return isIntegral(type) ? integerReader(BITS[type.kind] as number) : () => undefined;
  }
}

/** `Number` alone would take blank text for 0, and `0x10` for 16. */
function numberOf(cell: Present): number | undefined {
  return typeof cell === "number" || typeof cell === "boolean" ? Number(cell) : parseDouble(String(cell));
}

function integerReader(bits: number): (cell: Present) => number | bigint | undefined {
  const limit = Math.min(2 ** (bits - 1), Number.MAX_SAFE_INTEGER);
  return (cell) => {
    const digits = typeof cell === "number" ? cell : /^(-?\d+)(\.0*)?$/.exec(String(cell))?.[1];
    const value = Number(digits);
    if (!Number.isInteger(value)) return undefined;
    if (value >= -limit && value < limit) return value;
    const wide = BigInt(digits as string | number);
    return BigInt.asIntN(bits, wide) === wide ? wide : undefined;
  };
}

/** PostgreSQL counts years before 1 as BC, and has two infinities. */
function isoYear(text: string): string {
  if (text.endsWith("infinity")) return text[0] === "-" ? "0001-01-01 00:00:00" : "9999-12-31 23:59:59.999999";
  if (!text.endsWith(" BC")) return text;
  return text.slice(0, -3).replace(/^\d+/, (year) => `-${String(Number(year) - 1).padStart(4, "0")}`);
}

function databaseYear(text: string): string {
  const [, year, rest] = /^([-+]?\d+)(.*)$/.exec(text) as RegExpExecArray;
  return Number(year) > 0 ? text.replace("+", "") : `${String(1 - Number(year)).padStart(4, "0")}${rest} BC`;
}

/** The items of PostgreSQL's text for an array, if it has one dimension. */
function arrayItems(text: string): (string | null)[] | undefined {
  const inside = /^(?:\[[-\d:]+\]=)?\{(?!\{)(.*)\}$/s.exec(text)?.[1];
  if (inside === undefined) return undefined;
  return [...inside.matchAll(/"((?:[^"\\]|\\.)*)"|[^,]+/gs)].map(
    ([bare, quoted]) => quoted?.replace(/\\(.)/gs, "$1") ?? (bare === "NULL" ? null : bare),
  );
}

/** Turns values of `type` into cells for a column of type `stored`. Gives nothing if no cell can hold one. */
export function cellWriter(type: DataType, stored: DataType, zone: TimeZone): ((value: unknown) => Cell) | undefined {
  const write = presentWriter(type, stored, zone);
  return write && ((value) => (value === null ? null : write(value as never)));
}

function presentWriter(type: DataType, stored: DataType, zone: TimeZone): ((value: never) => Cell) | undefined {
  switch (type.kind) {
    case "void":
    case "boolean":
    case "float":
    case "double":
    case "string":
    case "binary":
      return (value) => value;
    case "date":
      if (stored.kind === "timestamp")
        return (value: Date) => databaseYear(formatTimestamp(zone.toInstant(toWide(BigInt(value.getTime()) * 1000n))));
      return (value: Date) => databaseYear(formatDate(value.getTime() / MILLIS_PER_DAY));
    case "timestamp":
    case "timestamp_ntz":
      return (value: bigint) => {
        const micros = toWide(value);
        if ((type.kind === "timestamp") === (stored.kind === "timestamp")) return databaseYear(formatTimestamp(micros));
        return databaseYear(formatTimestamp(type.kind === "timestamp" ? zone.toLocal(micros) : zone.toInstant(micros)));
      };
    case "array": {
      if (stored.kind !== "array" || type.element.kind === "array") return undefined;
      const write = cellWriter(type.element, stored.element, zone);
      const item = (cell: Cell): string => (cell === null ? "NULL" : `"${textOf(cell).replace(/["\\]/g, "\\$&")}"`);
      return write && ((values: unknown[]) => `{${values.map((value) => item(write(value))).join()}}`);
    }
    default:
      return isIntegral(type) || type.kind === "decimal" ? String : undefined;
  }
}

/** A cell as PostgreSQL reads it. */
export function textOf(cell: Present): string {
  if (cell instanceof Uint8Array) return `\\x${bufferOf(cell).toString("hex")}`;
  return Object.is(cell, -0) ? "-0" : String(cell);
}
