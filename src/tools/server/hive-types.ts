import type { DataType } from "../../core/data-types.js";
import type { Column } from "./protocol.js";

interface HiveType {
  /** The protocol's `TTypeId`. */
  readonly id: number;
  /** The constant of `java.sql.Types`. */
  readonly jdbc: number;
  /** The kind of column that carries it, if it does not go as text. */
  readonly column?: keyof Column;
  /** The most digits of a number. */
  readonly precision?: number;
  /** The bytes of a value, where that is fixed. */
  readonly size?: number;
}

const OTHER = 1111;
const TEXT = { id: 7, jdbc: 12 };
const TIMESTAMP = { id: 8, jdbc: 93, size: 8 };

/** What each type is to a client, as Spark's Thrift server has it. */
export const HIVE_TYPES: Readonly<Record<DataType["kind"], HiveType>> = {
  void: { id: 16, jdbc: 0, size: 1 },
  boolean: { id: 0, jdbc: 16, column: "bool", size: 1 },
  tinyint: { id: 1, jdbc: -6, column: "byte", precision: 3, size: 1 },
  smallint: { id: 2, jdbc: 5, column: "i16", precision: 5, size: 2 },
  int: { id: 3, jdbc: 4, column: "i32", precision: 10, size: 4 },
  bigint: { id: 4, jdbc: -5, column: "i64", precision: 19, size: 8 },
  float: { id: 5, jdbc: 6, column: "double", precision: 7, size: 4 },
  double: { id: 6, jdbc: 8, column: "double", precision: 15, size: 8 },
  string: TEXT,
  binary: { id: 9, jdbc: -2, column: "binary" },
  decimal: { id: 15, jdbc: 3, precision: 38 },
  date: { id: 17, jdbc: 91, size: 4 },
  timestamp: TIMESTAMP,
  array: { id: 10, jdbc: 2003 },
  map: { id: 11, jdbc: 2000 },
  struct: { id: 12, jdbc: 2002 },
  year_month_interval: { id: 20, jdbc: OTHER, size: 4 },
  day_time_interval: { id: 21, jdbc: OTHER, size: 8 },
  timestamp_ntz: TIMESTAMP,
  interval: { ...TEXT, jdbc: OTHER },
  object: { ...TEXT, jdbc: OTHER },
};
