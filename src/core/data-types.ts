/** Spark's data types, as plain data that can be sent to a thread. */
export type DataType =
  | { readonly kind: SimpleKind }
  | DecimalType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | ArrayType
  | MapType
  | StructType;

/** `void` is the type of a bare NULL. `object` holds JavaScript values that have no encoding, on the main thread. */
export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "interval"
  | "object";

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export type YearMonthField = "year" | "month";
export type DayTimeField = "day" | "hour" | "minute" | "second";

export interface YearMonthIntervalType {
  readonly kind: "year_month_interval";
  readonly start: YearMonthField;
  readonly end: YearMonthField;
}

export interface DayTimeIntervalType {
  readonly kind: "day_time_interval";
  readonly start: DayTimeField;
  readonly end: DayTimeField;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

/** A column of a table, or a field of a struct. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
}

export const VOID: DataType = { kind: "void" };
export const BOOLEAN: DataType = { kind: "boolean" };
export const TINYINT: DataType = { kind: "tinyint" };
export const SMALLINT: DataType = { kind: "smallint" };
export const INT: DataType = { kind: "int" };
export const BIGINT: DataType = { kind: "bigint" };
export const FLOAT: DataType = { kind: "float" };
export const DOUBLE: DataType = { kind: "double" };
export const STRING: DataType = { kind: "string" };
export const BINARY: DataType = { kind: "binary" };
export const DATE: DataType = { kind: "date" };
export const TIMESTAMP: DataType = { kind: "timestamp" };
export const TIMESTAMP_NTZ: DataType = { kind: "timestamp_ntz" };
export const CALENDAR_INTERVAL: DataType = { kind: "interval" };
export const YEAR_TO_MONTH: DataType = { kind: "year_month_interval", start: "year", end: "month" };
export const DAY_TO_SECOND: DataType = { kind: "day_time_interval", start: "day", end: "second" };
export const OBJECT: DataType = { kind: "object" };

export const MAX_PRECISION = 38;

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: "decimal", precision, scale };
}

export function arrayType(element: DataType, containsNull = true): ArrayType {
  return { kind: "array", element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: "map", key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: "struct", fields };
}

export function field(name: string, type: DataType, nullable = true): Field {
  return { name, type, nullable };
}

export function isIntegral({ kind }: DataType): boolean {
  return kind === "tinyint" || kind === "smallint" || kind === "int" || kind === "bigint";
}

export function isFloating({ kind }: DataType): boolean {
  return kind === "float" || kind === "double";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isNested({ kind }: DataType): boolean {
  return kind === "array" || kind === "map" || kind === "struct";
}

export function isDatetime({ kind }: DataType): boolean {
  return kind === "date" || kind === "timestamp" || kind === "timestamp_ntz";
}

/** The types directly inside a nested type. */
export function childTypes(type: DataType): DataType[] {
  if (type.kind === "array") return [type.element];
  if (type.kind === "map") return [type.key, type.value];
  return type.kind === "struct" ? type.fields.map((child) => child.type) : [];
}

/** Whether `type`, or any type inside it, is of the given kind. */
export function containsKind(type: DataType, kind: DataType["kind"]): boolean {
  return type.kind === kind || childTypes(type).some((child) => containsKind(child, kind));
}

/** Whether values of the type can be sorted and compared. */
export function isOrderable(type: DataType): boolean {
  return !containsKind(type, "map") && !containsKind(type, "interval") && !containsKind(type, "object");
}

/** The type with NULL allowed in every element, value and field. */
export function withNulls(type: DataType): DataType {
  if (type.kind === "array") return arrayType(withNulls(type.element));
  if (type.kind === "map") return mapType(withNulls(type.key), withNulls(type.value));
  return type.kind === "struct" ? structType(type.fields.map((f) => field(f.name, withNulls(f.type)))) : type;
}

/** Equality that ignores nullability. */
export function sameType(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && typeName(a) === typeName(b));
}

/** Spark's `simpleString`: `int`, `decimal(10,2)`, `struct<a:array<string>>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "year_month_interval":
    case "day_time_interval":
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "map":
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((child) => `${child.name}:${typeName(child.type)}`).join(",")}>`;
    default:
      return type.kind;
  }
}

/** A name as SQL must spell it: in backticks, unless it is a plain word. */
export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** The type as SQL and error messages spell it: `INT`, `STRUCT<a: ARRAY<STRING>>`. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeSql(type.element)}>`;
    case "map":
      return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
    case "struct": {
      const fields = type.fields.map(
        (f) => `${quoteIfNeeded(f.name)}: ${typeSql(f.type)}${f.nullable ? "" : " NOT NULL"}`,
      );
      return `STRUCT<${fields.join(", ")}>`;
    }
    default:
      return typeName(type).toUpperCase();
  }
}
