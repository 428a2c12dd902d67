import type { Batch } from "../../columnar/vector.js";
import { named, passThrough } from "../../plan/build-expression.js";
import { project } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import { readsOnly } from "../../plan/expression-properties.js";
import { bottomUp, containing } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { expressionsOf, mapChildren, mapExpressions, outputIds, transformUp } from "../../plan/plan-tree.js";

const hasBatchCall = containing((expression) => expression.kind === "Invoke" && expression.overBatch !== undefined);

/** Makes each call of a batch UDF a step of its own, below the node that uses it. So it sees every row of that input. */
export function extractBatchCalls(root: LogicalPlan): LogicalPlan {
  return transformUp(root, (plan) => {
    if (!("child" in plan) || !expressionsOf(plan).some(hasBatchCall)) return plan;
    let input = plan.child;
    const extract = bottomUp((call): Expression => {
      if (call.kind !== "Invoke" || call.overBatch === undefined || !readsOnly(call, outputIds(input))) return call;
      const { overBatch, label } = call;
      const { attribute } = named("result", call);
      const width = input.output.length;
      async function* run({ length, columns }: Batch): AsyncGenerator<Batch> {
        yield {
          length,
          columns: [...columns.slice(0, width), await overBatch({ length, columns: columns.slice(width) })],
        };
      }
      const child = project(input, [
        ...input.output.map(passThrough),
        ...call.args.map((arg) => named("argument", arg)),
      ]);
      input = { kind: "MapBatches", output: [...input.output, attribute], child, label, run };
      return attribute;
    });
    const rewritten = mapChildren(mapExpressions(plan, extract), () => input);
    return rewritten.output.length === plan.output.length
      ? rewritten
      : project(rewritten, plan.output.map(passThrough));
  });
}
