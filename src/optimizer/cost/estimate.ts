import { countRows } from "../../columnar/vector.js";
import type { Expression, Named } from "../../plan/expression.js";
import type { Aggregate, CachedRelation, Filter, LogicalPlan } from "../../plan/logical-plan.js";
import { memoizedOnPlans } from "../../plan/plan-properties.js";
import { columnEstimate, type Estimate, lazyEstimate, type Origin, thinned, valuesOf } from "./column-estimate.js";
import { joined } from "./join-estimate.js";
import { filtered, selectivity } from "./selectivity.js";

/** The length of an array that is not a constant is taken to be this. */
const ARRAY_LENGTH = 4;

/** A sample in which fewer rows pass only shows that few do. */
const MIN_PASSED = 4;

/** With only the number of rows to go by, a group is taken to have this many. */
const ROWS_PER_GROUP = 4;

/** How many rows a plan gives, from the statistics on its leaves. It may be a fraction. */
export function estimatedRows(plan: LogicalPlan): number {
  return estimateOf(plan).rows;
}

export const estimateOf: (plan: LogicalPlan) => Estimate = memoizedOnPlans((plan) => {
  switch (plan.kind) {
    case "FileScan":
    case "SourceScan":
    case "LocalRelation":
    case "CachedRelation": {
      if (plan.kind === "CachedRelation" && plan.statistics === undefined) return ofUnfilled(plan);
      const origin = plan.statistics ?? { rows: plan.kind === "LocalRelation" ? countRows(plan.batches) : 0 };
      return lazyEstimate(origin.rows, (id) => {
        const attribute = plan.output.find((each) => each.id === id);
        return columnEstimate(origin, attribute && plan.statistics?.column(attribute), attribute?.type);
      });
    }
    case "Range": {
      const ends = [plan.start, plan.start + (plan.count - 1) * plan.step];
      const statistics = { distinct: plan.count, min: Math.min(...ends), max: Math.max(...ends) };
      return lazyEstimate(plan.count, () => columnEstimate({ rows: plan.count }, statistics));
    }
    case "Project": {
      const input = estimateOf(plan.child);
      const definitionOf = definitionsIn(plan.items);
      return lazyEstimate(input.rows, (id) => {
        const definition = definitionOf(id);
        return definition ? valuesOf(definition, input) : columnEstimate(input);
      });
    }
    case "Filter":
      return filtered(estimateOf(plan.child), plan.condition, sampledShare(plan));
    case "Aggregate":
      return grouped(plan, estimateOf(plan.child));
    case "Join":
      return joined(plan, estimateOf(plan.left), estimateOf(plan.right));
    case "Sort":
      return estimateOf(plan.child);
    case "Limit": {
      const input = estimateOf(plan.child);
      const rows = Math.min(plan.rows, Math.max(Math.min(1, input.rows), input.rows - plan.offset));
      return lazyEstimate(rows, (id) => thinned(input.column(id), input.rows, rows / Math.max(1, input.rows)));
    }
    case "Generate":
    case "Window":
    case "MapBatches": {
      const input = estimateOf(plan.child);
      const origin = { rows: input.rows * (plan.kind === "Generate" ? lengthOf(plan.array) : 1) };
      const isPassed = (id: number): boolean => plan.child.output.some((each) => each.id === id);
      return lazyEstimate(origin.rows, (id) => (isPassed(id) ? input.column(id) : columnEstimate(origin)));
    }
    case "Union": {
      const origin = { rows: plan.inputs.reduce((rows, input) => rows + estimatedRows(input), 0) };
      return lazyEstimate(origin.rows, (id) => {
        const position = plan.output.findIndex((each) => each.id === id);
        if (position < 0) return columnEstimate(origin);
        const columns = plan.inputs.map((input) => estimateOf(input).column(input.output[position].id));
        const widest = columns.reduce((a, b) => (b.domain > a.domain ? b : a));
        return { ...widest, distinct: Math.min(widest.domain, columns.length * widest.distinct), origin };
      });
    }
  }
});

function ofUnfilled({ table, output, columns }: CachedRelation): Estimate {
  const input = estimateOf(table.plan);
  const definitionOf = definitionsIn(
    output.map((attribute, i) => ({ attribute, expression: table.plan.output[columns[i]] })),
  );
  return lazyEstimate(input.rows, (id) => valuesOf(definitionOf(id) as Expression, input));
}

function definitionsIn(items: readonly Named[]): (id: number) => Expression | undefined {
  let definitions: Map<number, Expression> | undefined;
  return (id) => {
    definitions ??= new Map(items.map(({ attribute, expression }) => [attribute.id, expression]));
    return definitions.get(id);
  };
}

function lengthOf(array: Expression): number {
  return array.kind === "Literal" && Array.isArray(array.value) ? array.value.length : ARRAY_LENGTH;
}

/** A sample sees through patterns, functions and columns that go together. */
function sampledShare({ child, condition }: Filter): number | undefined {
  const trial = "statistics" in child ? child.statistics?.sample?.(condition) : undefined;
  if (trial === undefined) return undefined;
  const { tried, passed } = trial;
  if (passed >= MIN_PASSED || tried === estimatedRows(child)) return Math.max(0.5, passed) / Math.max(1, tried);
  return Math.min(Math.max(selectivity(estimateOf(child), condition), passed / 2 / tried), (passed + 1) / tried);
}

function grouped(plan: Aggregate, input: Estimate): Estimate {
  // The columns of one table have no more combinations than it has rows.
  const combinations = new Map<Origin, number>();
  let isGuess = false;
  for (const { expression } of plan.keys) {
    const { origin, distinct, isCounted, domain } = valuesOf(expression, input);
    combinations.set(origin, Math.min(origin.rows, (combinations.get(origin) ?? 1) * distinct));
    isGuess ||= !isCounted && 2 * domain > origin.rows && 2 * distinct > input.rows && origin.rows >= input.rows;
  }
  const most = [...combinations.values()].reduce((product, count) => product * count, 1);
  const rows = plan.keys.length === 0 ? 1 : Math.min(most, isGuess ? input.rows / ROWS_PER_GROUP : input.rows);
  const definitionOf = definitionsIn(plan.keys);
  const origin = { rows };
  return lazyEstimate(rows, (id) => {
    const key = definitionOf(id);
    if (key) return valuesOf(key, input);
    const name = plan.aggregates.find(({ attribute }) => attribute.id === id)?.expression.name;
    return { ...columnEstimate(origin), isExtreme: name === "min" || name === "max" };
  });
}
