import { aggregate, filter, generate, join, limit, project, sort } from "./build-plan.js";
import type { Expression, Named } from "./expression.js";
import { mapArgs, mapUnlessSame } from "./expression-tree.js";
import type { LogicalPlan } from "./logical-plan.js";
import { window } from "./windows.js";

export function childrenOf(plan: LogicalPlan): readonly LogicalPlan[] {
  if (plan.kind === "Join") return [plan.left, plan.right];
  if (plan.kind === "Union") return plan.inputs;
  return "child" in plan ? [plan.child] : [];
}

/** The node over other children, or the node itself if none changed. */
export function mapChildren(plan: LogicalPlan, change: (child: LogicalPlan) => LogicalPlan): LogicalPlan {
  const before = childrenOf(plan);
  const after = mapUnlessSame(before, change);
  if (after === before) return plan;
  switch (plan.kind) {
    case "Project":
    case "Aggregate":
    case "MapBatches":
      return { ...plan, child: after[0] };
    case "Filter":
      return filter(after[0], plan.condition);
    case "Window":
      return window(after[0], plan.calls);
    case "Generate":
      return generate(after[0], plan);
    case "Sort":
      return sort(after[0], plan.keys);
    case "Limit":
      return limit(after[0], plan.rows, plan.offset);
    case "Join":
      return join(after[0], after[1], plan.joinType, plan.condition, plan.hint);
    case "Union":
      return { ...plan, inputs: after };
    case "FileScan":
    case "SourceScan":
    case "LocalRelation":
    case "CachedRelation":
    case "Range":
      return plan;
  }
}

/** The node with each of its own expressions changed. Of an aggregate or window call, only the arguments are. */
export function mapExpressions(plan: LogicalPlan, change: (expression: Expression) => Expression): LogicalPlan {
  const changeHolder = <H extends { readonly expression: Expression }>(holder: H): H => {
    const expression = change(holder.expression);
    return expression === holder.expression ? holder : { ...holder, expression };
  };
  const changeCall = <Call extends Expression>(item: Named<Call>): Named<Call> => {
    const expression = mapArgs(item.expression, change);
    return expression === item.expression ? item : { ...item, expression };
  };
  switch (plan.kind) {
    case "Project": {
      const items = mapUnlessSame(plan.items, changeHolder);
      return items === plan.items ? plan : project(plan.child, items);
    }
    case "Filter":
    case "Join": {
      const condition = change(plan.condition);
      return condition === plan.condition ? plan : { ...plan, condition };
    }
    case "Window": {
      const calls = mapUnlessSame(plan.calls, changeCall);
      return calls === plan.calls ? plan : { ...plan, calls };
    }
    case "Generate": {
      const array = change(plan.array);
      return array === plan.array ? plan : { ...plan, array };
    }
    case "Aggregate": {
      const keys = mapUnlessSame(plan.keys, changeHolder);
      const aggregates = mapUnlessSame(plan.aggregates, changeCall);
      return keys === plan.keys && aggregates === plan.aggregates ? plan : aggregate(plan.child, keys, aggregates);
    }
    case "Sort": {
      const keys = mapUnlessSame(plan.keys, changeHolder);
      return keys === plan.keys ? plan : sort(plan.child, keys);
    }
    case "FileScan":
    case "SourceScan":
    case "LocalRelation":
    case "CachedRelation":
    case "Range":
    case "Limit":
    case "MapBatches":
    case "Union":
      return plan;
  }
}

export function expressionsOf(plan: LogicalPlan): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(plan, (expression) => {
    expressions.push(expression);
    return expression;
  });
  return expressions;
}

export function outputIds(plan: LogicalPlan): Set<number> {
  return new Set(plan.output.map(({ id }) => id));
}

/** Applies `change` to every node, children first. */
export function transformUp(plan: LogicalPlan, change: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
  return change(mapChildren(plan, (child) => transformUp(child, change)));
}

/** Applies `change` to every node, then to the children of what it gave. */
export function transformDown(plan: LogicalPlan, change: (plan: LogicalPlan) => LogicalPlan): LogicalPlan {
  return mapChildren(change(plan), (child) => transformDown(child, change));
}
