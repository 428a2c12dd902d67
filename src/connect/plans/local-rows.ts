import * as arrow from "apache-arrow";
import { arrowSchema } from "../../columnar/arrow/arrow-types.js";
import { toRecordBatch } from "../../columnar/arrow/to-arrow.js";
import type { Batch } from "../../columnar/vector.js";
import * as types from "../../core/data-types.js";
import { sql } from "../javascript/template.js";
import type { Relation, Term } from "../protocol/messages.js";
import { noSchema } from "../protocol/types.js";
import { projected } from "./attributes.js";
import { alias, call, cast, column, fieldOf, lambda, struct } from "./terms.js";

/** The type as it travels. Fields are named by position, since Arrow libraries confuse two that share a name. */
function carried(type: types.DataType): types.DataType {
  switch (type.kind) {
    case "object":
      throw noSchema();
    case "void":
      return types.BOOLEAN;
    case "array":
      return types.arrayType(carried(type.element));
    case "map":
      return types.mapType(carried(type.key), carried(type.value));
    case "struct":
      return types.structType(type.fields.map((field, i) => types.field(`_${i}`, carried(field.type))));
    default:
      return type;
  }
}

/** Rows of the program's, as Arrow. */
export function localRelation(fields: readonly types.Field[], batches: readonly Batch[]): Relation {
  const sent = (carried(types.structType(fields)) as types.StructType).fields;
  const schema = arrowSchema(sent);
  const writer = new arrow.RecordBatchStreamWriter().reset(undefined, schema);
  for (const batch of batches) if (batch.length > 0) writer.write(toRecordBatch(batch, schema));
  const local = { local_relation: { data: writer.finish().toUint8Array(true) } };
  return projected(
    local,
    fields.map(({ name, type }, i) => alias(restored(column(sent[i].name), type), name)),
  );
}

function restored(value: Term, type: types.DataType): Term {
  if (type.kind === "void") return sql`NULL`;
  if (type.kind === "year_month_interval") return cast(sql`make_ym_interval(0, ${value})`, type);
  if (type.kind === "day_time_interval") return cast(sql`${value} * INTERVAL '0.000001' SECOND`, type);
  const isPlain = (["void", "year_month_interval", "day_time_interval"] as const).every(
    (kind) => !types.containsKind(type, kind),
  );
  if (isPlain) return types.containsKind(type, "struct") ? cast(value, type) : value;
  if (type.kind === "array")
    return call(
      "transform",
      value,
      lambda((item) => restored(item, type.element)),
    );
  if (type.kind === "map") {
    const entries = lambda((entry) =>
      call("struct", restored(fieldOf(entry, "key"), type.key), restored(fieldOf(entry, "value"), type.value)),
    );
    return sql`map_from_entries(transform(map_entries(${value}), ${entries}))`;
  }
  const { fields } = type as types.StructType;
  const whole = struct(
    fields.map(({ name }) => name),
    fields.map((field, i) => restored(fieldOf(value, `_${i}`), field.type)),
  );
  return sql`CASE WHEN ${value} IS NOT NULL THEN ${whole} END`;
}
