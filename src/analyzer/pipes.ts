import { FiresteelError } from "../core/errors.js";
import type { PipeAggregate, PipePlan, PipeSet } from "../plan/parsed-pipe.js";
import { group, itemAt } from "./aggregates.js";
import type { Environment } from "./environment.js";
import { findColumn, unresolved } from "./lookup.js";
import { projection, resolveItems } from "./projection.js";
import { type Relation, visibleColumns } from "./relation.js";
import { nameOf, ofColumn, type Resolved, renamed } from "./resolved.js";

export function resolvePipe(node: PipePlan, input: Relation, environment: Environment): Relation {
  switch (node.kind) {
    case "PipeInput":
      return { plan: input.plan, shape: input.shape, columns: input.columns };
    case "PipeSelect":
      return { ...rowByRow(input, resolveItems(node.items, input, environment)), beneath: input };
    case "PipeSet":
      return resolveSet(node, input, environment);
    case "PipeAggregate":
      return resolvePipeAggregate(node, input, environment);
  }
}

function rowByRow(input: Relation, items: readonly Resolved[]): Relation {
  const total = items.find((item) => item.aggregates);
  if (total === undefined) return projection(input.plan, items);
  throw new FiresteelError(
    "PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION",
    `${total.text()} has an aggregate function in it, and this operator works row by row. Use |> AGGREGATE.`,
  );
}

function resolveSet({ column: name, to }: PipeSet, input: Relation, environment: Environment): Relation {
  const target = findColumn(input.columns, name)?.column;
  if (target === undefined) throw unresolved(name, input.columns);
  const [value] = resolveItems([to], input, environment);
  return rowByRow(
    input,
    visibleColumns(input).map((column) => (column === target ? renamed(value, name.parts[0]) : ofColumn(column))),
  );
}

function resolvePipeAggregate(node: PipeAggregate, input: Relation, environment: Environment): Relation {
  const keys = node.keys.flatMap((key) =>
    key.kind === "Ordinal"
      ? ofColumn(itemAt(key, visibleColumns(input), "GROUP", environment))
      : resolveItems([key], input, environment),
  );
  const total = keys.find((key) => key.aggregates);
  if (total !== undefined) {
    throw new FiresteelError("GROUP_BY_AGGREGATE", `Cannot group by ${total.text()}. Put it before GROUP BY.`);
  }
  const totals = resolveItems(node.aggregates, input, environment);
  const plain = totals.find((item) => !item.aggregates);
  if (plain === undefined) return group(input, keys, [...keys, ...totals]);
  throw new FiresteelError(
    "PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION",
    `${nameOf(plain)} has no aggregate function in it. Put it after GROUP BY, or compute it in |> EXTEND.`,
  );
}
