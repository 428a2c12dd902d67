import { and, coalesce, ifElse, isNull, literal, named, passThrough, TRUE } from "../../plan/build-expression.js";
import { aggregate, join, noRows, project } from "../../plan/build-plan.js";
import type { AggregateCall, Expression, Named } from "../../plan/expression.js";
import type { Aggregate, LogicalPlan } from "../../plan/logical-plan.js";
import { joinOneMatch } from "./one-match.js";
import type { Independent } from "./outer-references.js";

/** The accumulators that are known to give NULL for no rows. */
const NULL_WHEN_EMPTY = new Set(["sum", "min", "max", "first", "last"]);

/**
 * Adds to each outer row the one row of an aggregate that has no keys. Where `groups` has none for it, the values
 * are those of an aggregate over no rows: a count is 0, not NULL.
 */
export function joinTotals(
  outer: LogicalPlan,
  totals: Aggregate,
  groups: Independent,
  bind: (expression: Expression) => Expression,
): LogicalPlan {
  const { plan, values, marker } = joinOneMatch(
    outer,
    groups.plan,
    "first",
    and(groups.conditions.map(bind)),
    totals.output,
  );
  const overNoRows: Named<AggregateCall>[] = [];
  const items = totals.aggregates.map(({ attribute, expression: call }, i): Named => {
    if (NULL_WHEN_EMPTY.has(call.name) && call.nullable) return { attribute, expression: values[i] };
    if (call.name === "count") return { attribute, expression: coalesce([values[i], literal(0, call.type)]) };
    overNoRows.push(named(attribute.name, { ...call, args: call.args.map(bind) }));
    return { attribute, expression: ifElse(isNull(marker), overNoRows[overNoRows.length - 1].attribute, values[i]) };
  });
  const empty = aggregate(noRows([...totals.child.output, ...outer.output]), [], overNoRows);
  const input = overNoRows.length === 0 ? plan : join(plan, empty, "first", TRUE);
  return project(input, [...outer.output.map(passThrough), ...items]);
}
