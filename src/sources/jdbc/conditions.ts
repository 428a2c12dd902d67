/** Filters as WHERE conditions. One is sent only if the database keeps every row that the engine would. */
import { MICROS_PER_DAY } from "../../core/calendar.js";
import { type DataType, isDatetime, isIntegral, sameType } from "../../core/data-types.js";
import type { TimeZone } from "../../core/time-zone.js";
import { toWide } from "../../core/wide.js";
import type { FilterValue, ScanFilter } from "../data-source.js";
import { cellWriter } from "./cells.js";
import type { Condition, DatabaseColumn, Dialect, Operator } from "./dialect.js";
import { comparison, joined, sql } from "./sql-text.js";

/** A column, and the type that it is read as. */
export interface ReadColumn {
  readonly stored: DatabaseColumn;
  readonly type: DataType;
}

export interface Target {
  readonly dialect: Dialect;
  readonly columns: ReadonlyMap<string, ReadColumn>;
  readonly zone: TimeZone;
}

/** Every database has these years, and infinite dates read as later or earlier ones. */
const [EARLIEST, LATEST] = [Date.parse("0002-01-01"), Date.parse("9999-01-01")];

/** No zone has moved its clocks by as much. */
const MARGIN = 2n * BigInt(MICROS_PER_DAY);

export function conditionOf(filter: ScanFilter, target: Target): Condition | undefined {
  if ("filters" in filter) {
    const parts = filter.filters.flatMap((each) => conditionOf(each, target) ?? []);
    const isWhole = parts.length === filter.filters.length;
    if (parts.length === 0 || (filter.op === "or" && !isWhole)) return undefined;
    const all = joined(
      parts.map((part) => part.sql),
      ` ${filter.op.toUpperCase()} `,
    );
    return { sql: sql`(${all})`, isExact: isWhole && parts.every(({ isExact }) => isExact) };
  }
  const column = target.columns.get(filter.column);
  if (column === undefined || !isReadFaithfully(column)) return undefined;
  if ("value" in filter) return compare(column, filter.op, [filter.value], target);
  if ("values" in filter) return filter.values.length > 0 ? compare(column, "in", filter.values, target) : undefined;
  const test = filter.op === "isNull" ? "IS NULL" : "IS NOT NULL";
  return { sql: [`${target.dialect.quote(column.stored.name)} ${test}`], isExact: true };
}

function isReadFaithfully({ stored, type }: ReadColumn): boolean {
  const isSame = sameType(stored.type, type) || (isIntegral(stored.type) && isIntegral(type));
  return stored.isComparable && (isSame || (stored.type.kind === "timestamp_ntz" && type.kind === "timestamp"));
}

function compare(
  { stored, type }: ReadColumn,
  operator: Operator,
  values: readonly FilterValue[],
  { dialect, zone }: Target,
): Condition | undefined {
  const name = dialect.quote(stored.name);
  if (type.kind === "string") return dialect.compareText(name, operator, values as string[]);
  if (operator === "startsWith" || !values.every((value) => isPortable(value, type))) return undefined;
  const write = cellWriter(type, stored.type, zone);
  if (write === undefined) return undefined;
  const test = (operands: readonly FilterValue[]): Condition["sql"] =>
    comparison(
      // A TINYINT(1) is true for any number but 0.
      stored.native === "tinyint(1)" ? `(${name} <> 0)` : name,
      operator,
      operands.map((value) => dialect.operand(stored, write(value))),
    );
  const isZoned = stored.type.kind === "timestamp_ntz" && type.kind === "timestamp";
  if (!isZoned || values.every((value) => isSteady(zone, value as bigint))) return { sql: test(values), isExact: true };
  // Near a change of the clocks, wall-clock times are not in the order of their instants.
  if (!/[<>]/.test(operator)) return undefined;
  return { sql: test([(values[0] as bigint) + (operator[0] === "<" ? MARGIN : -MARGIN)]), isExact: false };
}

function isPortable(value: FilterValue, type: DataType): boolean {
  if (!isDatetime(type)) return typeof value !== "number" || Number.isFinite(value);
  const millis = value instanceof Date ? value.getTime() : Number(value) / 1000;
  return millis >= EARLIEST && millis < LATEST;
}

function isSteady(zone: TimeZone, micros: bigint): boolean {
  return [-MARGIN, MARGIN].every(
    (by) => zone.offsetSeconds(toWide(micros + by)) === zone.offsetSeconds(toWide(micros)),
  );
}
