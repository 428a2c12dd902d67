import type { Table } from "apache-arrow";
import { fromArrow, isArrowTable } from "../columnar/from-arrow.js";
import type { Field } from "../core/data-types.js";
import { FiresteelError, invalidArgument, refusePromise } from "../core/errors.js";
import { ROW_SHAPE } from "../core/shape.js";
import { encodeBatches } from "../encoders/encode.js";
import { structEncoder } from "../encoders/encode-by-type.js";
import { inferColumns } from "../encoders/infer-types.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { fieldsOf, type SchemaOrDdl } from "./type-arguments.js";

/** Objects, tuples or `Row`s, or an Arrow table. */
export type LocalData = Iterable<object> | Table;

/** The plan of `createDataFrame`. */
export function localDataPlan(
  data: LocalData,
  schema: SchemaOrDdl | readonly string[] | undefined,
  batchRows: number,
): ParsedPlan {
  if (Array.isArray(schema))
    return { kind: "ToDataFrame", names: [...schema], child: localDataPlan(data, undefined, batchRows) };
  const given = schema === undefined ? undefined : fieldsOf(schema as SchemaOrDdl);
  if (isArrowTable(data)) {
    const rows: ParsedPlan = { kind: "Rows", shape: ROW_SHAPE, ...fromArrow(data, batchRows) };
    return given === undefined ? rows : castByPosition(rows, given);
  }
  if (typeof data !== "object" || typeof data?.[Symbol.iterator] !== "function") {
    refusePromise(data, "What createDataFrame() was given");
    throw invalidArgument("createDataFrame() takes an array or another iterable of rows, or an Arrow table.");
  }
  const rows = Array.isArray(data) ? data : [...data];
  if (given === undefined && rows.length === 0) {
    throw new FiresteelError(
      "CANNOT_INFER_EMPTY_SCHEMA",
      'There are no rows to take types from. Pass a schema such as "a INT".',
    );
  }
  const fields = given ?? inferColumns(rows).fields;
  const batches = encodeBatches(rows, fields, structEncoder({ fields }, ""), batchRows);
  return { kind: "Rows", shape: ROW_SHAPE, schema: fields, batches };
}

function castByPosition(rows: ParsedPlan, fields: readonly Field[]): ParsedPlan {
  const names = fields.map((_, i) => String(i));
  const items = fields.map(({ name, type }, i): ParsedExpression => {
    const child: ParsedExpression = { kind: "Cast", child: { kind: "Name", parts: [names[i]] }, type, isTry: false };
    return { kind: "Alias", child, name };
  });
  return { kind: "Select", items, child: { kind: "ToDataFrame", child: rows, names } };
}
