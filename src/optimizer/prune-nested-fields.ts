import { type DataType, structType } from "../core/data-types.js";
import { isPassThrough } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { childrenOf, expressionsOf, transformUp } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";

/** What is read of a value: all of it, or these of its fields, by position. */
interface Use {
  isWhole: boolean;
  readonly fields: Map<number, Use>;
}

/** A field of a struct that no expression reaches need not be read. The scan gives NULL for it, so no type changes. */
export const pruneNestedFields: Rule = {
  name: "PruneNestedFields",
  apply: (root) => {
    let uses: Use | undefined;
    return transformUp(root, (plan) => {
      if (
        plan.kind !== "FileScan" ||
        plan.format !== "parquet" ||
        !plan.output.some(({ type }) => type.kind === "struct")
      )
        return plan;
      uses ??= usesIn(root);
      const types = plan.output.map(({ id, type }) => narrowed(type, partOf(uses as Use, id)));
      const readTypes = new Map(plan.scan.columns.map((position, i) => [position, types[i]]));
      return types.every((type, i) => type === plan.output[i].type)
        ? plan
        : { ...plan, scan: { ...plan.scan, readTypes } };
    });
  },
};

function partOf({ fields }: Use, key: number): Use {
  if (!fields.has(key)) fields.set(key, { isWhole: false, fields: new Map() });
  return fields.get(key) as Use;
}

function narrowed(type: DataType, { isWhole, fields }: Use): DataType {
  if (isWhole || type.kind !== "struct") return type;
  return structType(
    type.fields.flatMap((field, i) =>
      fields.has(i) ? [{ ...field, type: narrowed(field.type, fields.get(i) as Use) }] : [],
    ),
  );
}

/** The use of each column, as the fields of one `Use` by attribute id. */
function usesIn(root: LogicalPlan): Use {
  const columns: Use = { isWhole: false, fields: new Map() };
  const pathTo = (e: Expression): Use | undefined => {
    if (e.kind === "Attribute") return partOf(columns, e.id);
    const struct = e.kind === "GetField" || e.kind === "Check" ? pathTo(e.args[0]) : undefined;
    return struct && e.kind === "GetField" ? partOf(struct, e.index) : struct;
  };
  const expressions = new Set<Expression>(root.output);
  const plans = [root];
  for (const plan of plans) {
    const children = childrenOf(plan);
    plans.push(...children);
    const own =
      plan.kind === "Project"
        ? plan.items.filter((item) => !isPassThrough(item)).map((item) => item.expression)
        : expressionsOf(plan);
    const byPosition =
      plan.kind === "Union" || plan.kind === "MapBatches" ? children.flatMap(({ output }) => output) : [];
    for (const expression of [...own, ...byPosition]) expressions.add(expression);
  }
  for (const expression of expressions) {
    const use = pathTo(expression);
    if (use !== undefined) use.isWhole = true;
    else if (expression.kind !== "IsNull" || pathTo(expression.args[0]) === undefined)
      for (const arg of expression.args) expressions.add(arg);
  }
  return columns;
}
