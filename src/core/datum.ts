import type { DataType } from "./data-types.js";
import type { Wide } from "./wide.js";

/**
 * One value inside the engine: in a literal, in a loop's local variable, or as a function's argument.
 * Users never see one; encoders convert them.
 *
 * | Type | Datum |
 * | --- | --- |
 * | any NULL | `null` |
 * | BOOLEAN, STRING, BINARY | `boolean`, well-formed `string`, `Uint8Array` |
 * | TINYINT, SMALLINT, INT | `number`, never -0 |
 * | FLOAT, DOUBLE | `number`; a FLOAT has been through `Math.fround` |
 * | BIGINT; DECIMAL | `Wide`; the unscaled `Wide` |
 * | DATE; year-month interval | days since 1970; months |
 * | TIMESTAMP, TIMESTAMP_NTZ, day-time interval | microseconds, as a `Wide` |
 * | calendar interval | `[months, days, microseconds]` |
 * | ARRAY; STRUCT | an array of the elements; of the fields in order |
 * | MAP | an array of `[key, value]` pairs |
 */
export type Datum = null | boolean | Wide | string | Uint8Array | readonly Datum[];

/** How datums of a type are held. Code that only moves, compares or hashes values switches on this. */
export type Representation = "boolean" | "int32" | "float64" | "wide" | "string" | "binary" | "nested" | "object";

export function representationOf(type: DataType): Representation {
  switch (type.kind) {
    case "void":
    case "boolean":
      return "boolean";
    case "tinyint":
    case "smallint":
    case "int":
    case "date":
    case "year_month_interval":
      return "int32";
    case "float":
    case "double":
      return "float64";
    case "bigint":
    case "decimal":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return "wide";
    case "string":
    case "binary":
    case "object":
      return type.kind;
    case "interval":
    case "array":
    case "map":
    case "struct":
      return "nested";
  }
}

/**
 * Spark's order for two datums of one type: NULL first, NaN last and equal to itself, -0 equal to 0, strings by
 * code point, arrays and structs element by element.
 */
export function compareDatums(a: Datum, b: Datum): number {
  if (a === b) return 0;
  if (a === null) return -1;
  if (b === null) return 1;
  if (typeof a === "string") return compareStrings(a, b as string);
  if (typeof a === "object") return compareSequences(a, b as ArrayLike<Datum>);
  if ((a as Wide) < (b as Wide)) return -1;
  if ((a as Wide) > (b as Wide)) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Orders by code point, as UTF-8 bytes do. JavaScript's `<` differs: it puts astral characters before U+E000. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return x >= 0xd800 && y >= 0xd800 ? liftSurrogate(x) - liftSurrogate(y) : x - y;
  }
  return a.length - b.length;
}

function liftSurrogate(unit: number): number {
  return unit < 0xe000 ? unit + 0x2800 : unit;
}

function compareSequences(a: ArrayLike<Datum>, b: ArrayLike<Datum>): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const order = compareDatums(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Text that is the same for two datums of one type exactly when `compareDatums` finds them equal. */
export function datumKey(datum: Datum): string {
  if (typeof datum === "string") return JSON.stringify(datum);
  if (datum instanceof Uint8Array) return `<${datum.join()}>`;
  return Array.isArray(datum) ? `[${datum.map(datumKey).join()}]` : String(datum);
}

/** Like `datumKey`, for a key of a `Map` or `Set`. It makes no text where the datum itself will do. */
export function datumIdentity(datum: Datum): unknown {
  return typeof datum === "object" && datum !== null ? datumKey(datum) : datum;
}
