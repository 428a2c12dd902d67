import { representationOf } from "../core/datum.js";
import { conjuncts } from "../plan/build-expression.js";
import { filter } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { unchecked } from "../plan/expression-properties.js";
import type { FileScan, SourceScan } from "../plan/logical-plan.js";
import { rule } from "../plan/rule.js";
import type { SourceFilter } from "../plan/scan.js";

/** Tells a scan what the filter above it wants, so that it can skip data. The filter stays. */
export const pushFiltersIntoScans = rule("PushFiltersIntoScans", (plan) => {
  if (plan.kind !== "Filter" || (plan.child.kind !== "FileScan" && plan.child.kind !== "SourceScan")) return plan;
  const source = plan.child;
  const filters = conjuncts(plan.condition).flatMap((condition) => implied(condition, source) ?? []);
  return filters.length === 0 ? plan : filter(withFilters(source, filters), plan.condition);
});

function withFilters<S extends FileScan | SourceScan>(source: S, filters: readonly SourceFilter[]): S {
  return { ...source, scan: { ...source.scan, filters } };
}

type Comparison = Extract<SourceFilter, { kind: "Compare" }>;

/** A filter that holds wherever `condition` is true. For a single test it must mean the same: limits rely on that. */
function implied(condition: Expression, source: FileScan | SourceScan): SourceFilter | undefined {
  const { args } = condition;
  const columnOf = (expression: Expression): string | undefined => {
    const column = unchecked(expression);
    const index = column.kind === "Attribute" ? source.output.findIndex(({ id }) => id === column.id) : -1;
    return index < 0 ? undefined : source.scan.schema[source.scan.columns[index]].name;
  };
  const comparison = (
    operator: Comparison["operator"],
    values: Comparison["values"],
    value = args[0],
  ): SourceFilter | undefined => {
    const column = columnOf(value);
    if (column === undefined || values.includes(null) || representationOf(value.type) === "nested") return undefined;
    const reportsNulls = !value.nullable && unchecked(value).nullable;
    return { kind: "Compare", column, type: value.type, operator, values, reportsNulls };
  };
  const withConstant = (operator: Comparison["operator"]): SourceFilter | undefined =>
    args[1].kind === "Literal" ? comparison(operator, [args[1].value]) : undefined;
  const nullTest = (kind: "IsNull" | "IsNotNull", value: Expression): SourceFilter | undefined => {
    const column = columnOf(value);
    return column === undefined ? undefined : { kind, column };
  };
  switch (condition.kind) {
    case "And":
    case "Or": {
      const filters = args.flatMap((arg) => implied(arg, source) ?? []);
      if (filters.length === 0 || (condition.kind === "Or" && filters.length < args.length)) return undefined;
      return filters.length === 1 ? filters[0] : { kind: condition.kind, filters };
    }
    case "IsNull":
      return nullTest("IsNull", args[0]);
    case "Not":
      return args[0].kind === "IsNull" ? nullTest("IsNotNull", args[0].args[0]) : comparison("=", [false]);
    case "Attribute":
    case "Check":
      return comparison("=", [true], condition);
    case "Compare":
      return withConstant(condition.operator === "<=>" ? "=" : condition.operator);
    case "In":
      return comparison("in", condition.values);
    case "Call":
      return condition.name === "startswith" && args[0].type.kind === "string" ? withConstant("startsWith") : undefined;
    default:
      return undefined;
  }
}
