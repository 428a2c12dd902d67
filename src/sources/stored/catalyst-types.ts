/** Avro and ORC lack some of Spark's types. Spark stores them as integers, and names the type in a property. */
import { type DataType, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { intervalType } from "../../text/ddl.js";

export const CATALYST_TYPE = "spark.sql.catalyst.type";

/** The type that `property` names, if `stored` is the integer that holds it. Otherwise `stored`. */
export function catalystType(stored: DataType, property: unknown): DataType {
  if (stored.kind === "bigint" && property === "timestamp_ntz") return TIMESTAMP_NTZ;
  const match = /^interval (\w+)(?: to (\w+))?$/.exec(String(property));
  const interval = match && intervalType(match[1], match[2] ?? match[1]);
  return interval && stored.kind === (interval.kind === "year_month_interval" ? "int" : "bigint") ? interval : stored;
}
