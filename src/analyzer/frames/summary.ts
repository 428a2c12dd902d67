import { vectorOf } from "../../columnar/builders.js";
import { DOUBLE, field, INT, isNumeric, STRING } from "../../core/data-types.js";
import { invalidArgument } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { resolveCast } from "../../functions/cast/resolve-cast.js";
import { resolveCall } from "../../functions/registry.js";
import { type Branch, caseWhen, compare, literal, named, passThrough, TRUE } from "../../plan/build-expression.js";
import { aggregateResults, join, localRelation, project, sort } from "../../plan/build-plan.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import type { ParsedSummary } from "../../plan/frame-plan.js";
import { type Relation, relationOf, visibleColumns } from "../relation.js";

const OF_VALUES = ["count", "count_distinct", "approx_count_distinct", "min", "max"];
const OF_NUMBERS = ["mean", "stddev"];

/** One pass computes every cell, as one wide row, which a join with the statistics' names then folds. */
export function resolveSummary({ statistics }: ParsedSummary, input: Relation, settings: Settings): Relation {
  const columns = visibleColumns(input)
    .map(({ attribute }) => attribute)
    .filter(({ type }) => isNumeric(type) || type.kind === "string");
  const calls = statistics.map((statistic) => statisticCall(statistic, settings));
  const cells = columns.flatMap((column) => calls.map((call) => resolveCast(call(column), STRING, "ansi")));
  const totals = aggregateResults(input.plan, [], cells);
  const labels = localRelation(
    [field("summary", STRING), field("position", INT, false)],
    [{ length: statistics.length, columns: [vectorOf(STRING, statistics), vectorOf(INT, [...statistics.keys()])] }],
  );
  const [label, position] = labels.output;
  const items = columns.map(({ name }, column) => {
    const branches = statistics.map(
      (_, row): Branch => [compare("=", position, literal(row, INT)), totals.results[column * statistics.length + row]],
    );
    return named(name, caseWhen(branches, literal(null, STRING)));
  });
  const rows = columns.length === 0 ? labels : join(labels, totals.plan, "inner", TRUE);
  const ordered = sort(rows, [{ expression: position, descending: false, nullsFirst: true }]);
  return relationOf(project(ordered, [passThrough(label), ...items]));
}

function statisticCall(statistic: string, settings: Settings): (column: Attribute) => Expression {
  const name = statistic.toLowerCase();
  const number = (column: Attribute): Expression =>
    column.type.kind === "string" ? resolveCast(column, DOUBLE, "try") : column;
  if (name === "count_distinct") return (column) => resolveCall("count", [column], settings, { distinct: true });
  if (OF_VALUES.includes(name)) return (column) => resolveCall(name, [column], settings);
  if (OF_NUMBERS.includes(name)) return (column) => resolveCall(name, [number(column)], settings);
  const percent = /^\d+(\.\d+)?%$/.test(name) ? Number.parseFloat(name) : Number.NaN;
  if (percent <= 100) {
    return (column) => resolveCall("approx_percentile", [number(column), literal(percent / 100, DOUBLE)], settings);
  }
  const known = [...OF_VALUES, ...OF_NUMBERS].join(", ");
  throw invalidArgument(`There is no statistic "${statistic}". Use ${known}, or a percentile such as "75%".`);
}
