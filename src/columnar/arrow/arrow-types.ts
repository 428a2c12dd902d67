/** apache-arrow is slow to load, so this folder is only ever reached through a dynamic import. */
import * as arrow from "apache-arrow";
import { type DataType, type Field, typeSql } from "../../core/data-types.js";
import { notImplemented } from "../../core/errors.js";

/** Every field but a map's key is nullable. */
export function arrowSchema(fields: readonly Field[]): arrow.Schema {
  return new arrow.Schema(fields.map(({ name, type }) => arrowField(name, type)));
}

function arrowField(name: string, type: DataType, nullable = true): arrow.Field {
  return new arrow.Field(name, arrowType(type), nullable);
}

/** Intervals become the integers that hold them. The names inside lists and maps are those of Parquet. */
function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case "boolean":
      return new arrow.Bool();
    case "tinyint":
      return new arrow.Int8();
    case "smallint":
      return new arrow.Int16();
    case "int":
    case "year_month_interval":
      return new arrow.Int32();
    case "bigint":
    case "day_time_interval":
      return new arrow.Int64();
    case "float":
      return new arrow.Float32();
    case "double":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, 128);
    case "string":
      return new arrow.Utf8();
    case "binary":
      return new arrow.Binary();
    case "date":
      return new arrow.DateDay();
    case "timestamp":
      return new arrow.TimestampMicrosecond("UTC");
    case "timestamp_ntz":
      return new arrow.TimestampMicrosecond();
    case "array":
      return new arrow.List(arrowField("element", type.element));
    case "map": {
      const entry = new arrow.Struct([arrowField("key", type.key, false), arrowField("value", type.value)]);
      return new arrow.Map_(new arrow.Field("key_value", entry, false));
    }
    case "struct":
      return new arrow.Struct(arrowSchema(type.fields).fields);
    case "void":
    case "interval":
    case "object":
      throw notImplemented(`converting ${typeSql(type)} to Arrow`, "Cast the column to another type.");
  }
}
