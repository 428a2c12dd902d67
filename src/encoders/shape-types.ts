import {
  arrayType,
  type DataType,
  type Field,
  field,
  mapType,
  OBJECT,
  STRING,
  structType,
} from "../core/data-types.js";
import { type Member, type ObjectShape, type Shape, spreadsIntoColumns, type TupleShape } from "../core/shape.js";

/** The members of an object, or a tuple's items under the names `_1`, `_2` and so on. */
export function membersOf(shape: ObjectShape | TupleShape): readonly Member[] {
  return shape.kind === "object" ? shape.members : shape.items.map((item, i) => ({ name: `_${i + 1}`, shape: item }));
}

function fieldOf({ name, shape }: Member): Field {
  return field(name, typeOfShape(shape), shape.missing !== "never");
}

/** The type of the column that encoding makes. A `Row` states no type, so it is held as an object. */
export function typeOfShape(shape: Shape): DataType {
  switch (shape.kind) {
    case "array":
      return arrayType(typeOfShape(shape.element), shape.element.missing !== "never");
    case "map":
    case "record": {
      const key = shape.kind === "map" ? typeOfShape(shape.key) : STRING;
      return mapType(key, typeOfShape(shape.value), shape.value.missing !== "never");
    }
    case "object":
    case "tuple":
      return structType(membersOf(shape).map(fieldOf));
    case "row":
    case "any":
      return OBJECT;
    default:
      return shape.type;
  }
}

/** The columns that encoding rows of this shape makes. */
export function schemaOfShape(shape: Shape): Field[] {
  const isSpread = spreadsIntoColumns(shape) && shape.kind !== "row";
  return (isSpread ? membersOf(shape) : [{ name: "value", shape }]).map(fieldOf);
}

/** How a `Row` sees a column. An interval is a count of months or of microseconds, or all three of its parts. */
export function shapeOfType(type: DataType, nullable: boolean): Shape {
  const missing = nullable ? "null" : "never";
  switch (type.kind) {
    case "void":
    case "boolean":
      return { kind: "boolean", missing, type };
    case "tinyint":
    case "smallint":
    case "int":
    case "float":
    case "double":
    case "year_month_interval":
      return { kind: "number", missing, type };
    case "bigint":
    case "day_time_interval":
      return { kind: "bigint", missing, type };
    case "decimal":
    case "string":
      return { kind: type.kind, missing, type };
    case "binary":
      return { kind: "bytes", missing, type };
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return { kind: "date", missing, type };
    case "array":
      return { kind: "array", missing, element: shapeOfType(type.element, type.containsNull) };
    case "map": {
      const value = shapeOfType(type.value, type.valueContainsNull);
      return { kind: "map", missing, key: shapeOfType(type.key, false), value };
    }
    case "interval":
    case "struct":
      return { kind: "row", missing };
    case "object":
      return { kind: "any", missing };
  }
}
