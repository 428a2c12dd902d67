import * as types from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import { parseDataType, parseSchema } from "../text/ddl.js";
import { formatSchemaTree } from "../text/schema-tree.js";
import { dataTypeOf, type TypeOrDdl } from "./type-arguments.js";

/** A column of a schema, or a field of a struct. */
export class StructField implements types.Field {
  /** What it holds. */
  readonly type: types.DataType;

  constructor(
    /** Its name. */
    readonly name: string,
    type: TypeOrDdl,
    /** Whether it may be NULL. */
    readonly nullable = true,
  ) {
    if (typeof name !== "string") throw invalidArgument("A StructField takes a name, and then a type.");
    this.type = dataTypeOf(type);
  }

  /** `type`, under Spark's name for it. */
  get dataType(): types.DataType {
    return this.type;
  }

  /** `name TYPE`, with `NOT NULL` if that holds. */
  toDDL(): string {
    return `${types.quoteIfNeeded(this.name)} ${types.typeSql(this.type)}${this.nullable ? "" : " NOT NULL"}`;
  }
}

/** A schema, or the type of a struct. It never changes: `add` gives a new one. */
export class StructType implements types.StructType {
  /** Tells it from the other data types. */
  readonly kind = "struct";
  /** In order. */
  readonly fields: readonly StructField[];

  constructor(fields: readonly types.Field[] = []) {
    this.fields = fields.map(({ name, type, nullable }) => new StructField(name, type, nullable));
  }

  /** The schema that text such as `"name STRING, age INT NOT NULL"` states. */
  static fromDDL(ddl: string): StructType {
    return new StructType(parseSchema(ddl));
  }

  /** The fields' names. */
  get fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /** This schema with one more field. */
  add(name: string, type: TypeOrDdl, nullable?: boolean): StructType;
  add(field: StructField): StructType;
  add(first: string | StructField, type?: TypeOrDdl, nullable?: boolean): StructType {
    const field = typeof first === "string" ? new StructField(first, type as TypeOrDdl, nullable) : first;
    return new StructType([...this.fields, field]);
  }

  /** The text that `fromDDL` reads. */
  toDDL(): string {
    return this.fields.map((field) => field.toDDL()).join(",");
  }

  /** `struct<name:string,age:int>` */
  simpleString(): string {
    return types.typeName(this);
  }

  /** The tree that `printSchema()` prints. */
  treeString(): string {
    return `${formatSchemaTree(this.fields)}\n`;
  }
}

/** BOOLEAN */
export const BooleanType: types.DataType = types.BOOLEAN;
/** TINYINT */
export const ByteType: types.DataType = types.TINYINT;
/** SMALLINT */
export const ShortType: types.DataType = types.SMALLINT;
/** INT */
export const IntegerType: types.DataType = types.INT;
/** BIGINT */
export const LongType: types.DataType = types.BIGINT;
/** FLOAT */
export const FloatType: types.DataType = types.FLOAT;
/** DOUBLE */
export const DoubleType: types.DataType = types.DOUBLE;
/** STRING */
export const StringType: types.DataType = types.STRING;
/** BINARY */
export const BinaryType: types.DataType = types.BINARY;
/** DATE */
export const DateType: types.DataType = types.DATE;
/** TIMESTAMP: an instant. */
export const TimestampType: types.DataType = types.TIMESTAMP;
/** TIMESTAMP_NTZ: a date and a time of day, in no time zone. */
export const TimestampNTZType: types.DataType = types.TIMESTAMP_NTZ;
/** VOID, the type of a bare NULL. */
export const NullType: types.DataType = types.VOID;

/** DECIMAL, with `precision` digits of which `scale` follow the point. */
export function DecimalType(precision = 10, scale = 0): types.DataType {
  return parseDataType(`DECIMAL(${precision}, ${scale})`);
}

/** ARRAY */
export function ArrayType(element: TypeOrDdl, containsNull = true): types.DataType {
  return types.arrayType(dataTypeOf(element), containsNull);
}

/** MAP */
export function MapType(key: TypeOrDdl, value: TypeOrDdl, valueContainsNull = true): types.DataType {
  return types.mapType(dataTypeOf(key), dataTypeOf(value), valueContainsNull);
}
