import type { Vector as ArrowVector } from "apache-arrow";
import { concatBatches } from "../../columnar/concat.js";
import { fromArrow } from "../../columnar/from-arrow.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { withPlace } from "../../core/call-site.js";
import { type DataType, type Field, sameType, typeSql } from "../../core/data-types.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import { encodeBatches } from "../../encoders/encode.js";
import { structEncoder } from "../../encoders/encode-by-type.js";
import { lambdaFailure } from "../../functions/javascript/failure.js";
import type { Linker } from "../../lambda/linker.js";
import type { Expression } from "../../plan/expression.js";
import type { Udf } from "../../plan/typed-plan.js";

/** What a batch UDF gave, as a column of `length` rows. */
async function vectorOf(result: unknown, field: Field, length: number): Promise<Vector> {
  const arrow = await import("apache-arrow");
  const given = Object(result).length;
  if (given !== length || typeof result !== "object") {
    const detail = `A batch UDF must give a vector or an array with a value for each of its ${length} rows, not ${given ?? typeof result}.`;
    throw new FiresteelError("FIRESTEEL_INVALID_LAMBDA", detail);
  }
  if (!Object(result).data || !Object(result).type) {
    const encode = structEncoder({ fields: [field] }, "");
    return encodeBatches(Array.from(result as ArrayLike<unknown>), [field], (value) => encode([value]), length)[0]
      .columns[0];
  }
  const { schema, batches } = fromArrow(new arrow.Table({ value: result as ArrowVector }), length);
  if (sameType(schema[0].type, field.type)) return concatBatches(batches).columns[0];
  throw new FiresteelError(
    "INVALID_EXTERNAL_TYPE",
    `A batch UDF gave a vector of ${typeSql(schema[0].type)}, and not ${typeSql(field.type)}.`,
  );
}

/** A call that is given whole columns. The planner takes it out of its expression. */
export function batchCall({ user, name, returnType }: Udf, args: readonly Expression[], linker: Linker): Expression {
  const place = linker.placeOf(user);
  const field = { name, type: returnType as DataType, nullable: true };
  const inputs = args.map(({ type, nullable }, i) => ({ name: `_${i + 1}`, type, nullable }));
  const overBatch = async (batch: Batch): Promise<Vector> => {
    const { toTable } = await import("../../columnar/arrow/to-table.js");
    const table = await toTable(inputs, [batch]);
    let result: unknown;
    try {
      result = await Reflect.apply(
        user.fn,
        undefined,
        inputs.map((_, i) => table.getChildAt(i)),
      );
    } catch (thrown) {
      throw lambdaFailure(place, thrown);
    }
    return vectorOf(result, field, batch.length).catch((error) => Promise.reject(withPlace(error, place)));
  };
  const run = (): never => {
    throw notImplemented("a batch UDF in a join's condition or in a SQL lambda", "Make its result a column first.");
  };
  return { kind: "Invoke", type: field.type, nullable: true, args, label: `batch UDF ${place}`, run, overBatch };
}
