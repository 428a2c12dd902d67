import { INT } from "../core/data-types.js";
import { elementOf, explode } from "./build-plan.js";
import type { Expression, Generated } from "./expression.js";
import { hasGenerator } from "./expression-properties.js";
import { bottomUp } from "./expression-tree.js";
import type { Generate, LogicalPlan } from "./logical-plan.js";
import { windowResults } from "./windows.js";

/** What one call of a generator gives for each element of an array or a map. */
export function generated(array: Expression, generator: Generated["generator"]): Record<Generated["part"], Expression> {
  const { type, nullable } = elementOf(array);
  const node = { kind: "Generated", args: [array], generator } as const;
  return {
    element: { ...node, part: "element", type, nullable: nullable || generator.outer },
    position: { ...node, part: "position", type: INT, nullable: generator.outer },
  };
}

/** Runs the generators in `expressions` over `child`, and gives the expressions in terms of that plan's output. */
export function generatorResults(
  child: LogicalPlan,
  expressions: readonly Expression[],
): { plan: LogicalPlan; results: readonly Expression[] } {
  if (!expressions.some(hasGenerator)) return { plan: child, results: expressions };
  let plan = child;
  const steps = new Map<Generated["generator"], Generate>();
  const overOutput = bottomUp((expression) => {
    if (expression.kind !== "Generated") return expression;
    let step = steps.get(expression.generator);
    if (step === undefined) {
      const array = windowResults(plan, expression.args);
      step = explode(array.plan, array.results[0], expression.generator);
      steps.set(expression.generator, step);
      plan = step;
    }
    return step[expression.part] as Expression;
  });
  const results = expressions.map(overOutput);
  return { plan, results };
}
