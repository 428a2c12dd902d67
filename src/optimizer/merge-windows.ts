import { passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { isVolatile, readsOnly } from "../plan/expression-properties.js";
import { mapArgs } from "../plan/expression-tree.js";
import { expressionsOf, outputIds } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";
import { sortingOf, window } from "../plan/windows.js";
import { inliner } from "./inlining.js";

/** Windows that sort alike share one sort, if the later does not read what the earlier gives. */
export const mergeWindows = rule("MergeWindows", (plan) => {
  if (plan.kind !== "Window") return plan;
  const { child } = plan;
  const earlier = child.kind === "Project" ? child.child : child;
  if (earlier.kind !== "Window" || [plan, child, earlier].flatMap(expressionsOf).some(isVolatile)) return plan;
  const items = child.kind === "Project" ? child.items : child.output.map(passThrough);
  const inline = inliner(items);
  const input = outputIds(earlier.child);
  let canMove = true;
  const calls = plan.calls.map(({ attribute, expression }) => ({
    attribute,
    expression: mapArgs(expression, (arg) => {
      const inlined = inline(arg);
      canMove &&= inlined !== undefined && readsOnly(inlined, input);
      return inlined ?? arg;
    }),
  }));
  const ids = new ExpressionIds();
  if (!canMove || sortingOf(calls[0].expression, ids) !== sortingOf(earlier.calls[0].expression, ids)) return plan;
  const merged = window(earlier.child, [...earlier.calls, ...calls]);
  return project(merged, [...items, ...calls.map(({ attribute }) => passThrough(attribute))]);
});
