import { and, conjuncts, passThrough } from "../plan/build-expression.js";
import { join, project } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { isVolatile, mayFailStrictly, referencesOf } from "../plan/expression-properties.js";
import type { Join, LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";

/**
 * Inner joins give the same rows in any order. They keep the order in which they were written, except that an input
 * with no key in common with those before it waits for one that has, so `FROM a, b, c` makes no needless cross product.
 */
export const reorderJoins: Rule = { name: "ReorderJoins", apply: reorder };

/** A conjunct, and the positions of the inputs that it reads. */
interface Link {
  readonly condition: Expression;
  readonly inputs: readonly number[];
  /** The inputs that it can look up by hash. */
  readonly keyed: readonly number[];
}

function isMovable(plan: LogicalPlan): plan is Join {
  return (
    plan.kind === "Join" && plan.joinType === "inner" && !isVolatile(plan.condition) && !mayFailStrictly(plan.condition)
  );
}

function reorder(plan: LogicalPlan): LogicalPlan {
  if (!isMovable(plan)) return mapChildren(plan, reorder);
  const joins: Join[] = [];
  for (let step: LogicalPlan = plan; isMovable(step); step = step.left) joins.push(step);
  joins.reverse();
  const written = [joins[0].left, ...joins.map(({ right }) => right)];
  const inputs = written.map(reorder);
  let links = linksOf(
    joins.flatMap(({ condition }) => conjuncts(condition)),
    inputs,
  );
  const order = connectedOrder(inputs.length, links);
  if (order.every((input, i) => input === i)) {
    if (inputs.every((input, i) => input === written[i])) return plan;
    return joins.reduce((left, { condition }, i) => join(left, inputs[i + 1], "inner", condition), inputs[0]);
  }
  const joined = new Set([order[0]]);
  const reordered = order.slice(1).reduce((left, input) => {
    joined.add(input);
    const isReady = (link: Link): boolean => link.inputs.every((each) => joined.has(each));
    const condition = and(links.filter(isReady).map((link) => link.condition));
    links = links.filter((link) => !isReady(link));
    return join(left, inputs[input], "inner", condition);
  }, inputs[order[0]]);
  return project(reordered, plan.output.map(passThrough));
}

function linksOf(conditions: readonly Expression[], inputs: readonly LogicalPlan[]): Link[] {
  const owners = new Map(inputs.flatMap(({ output }, input) => output.map(({ id }) => [id, input] as const)));
  const inputsOf = (e: Expression): number[] => [
    ...new Set([...referencesOf(e)].map((id) => owners.get(id) as number)),
  ];
  return conditions.map((condition) => {
    const isEquality = condition.kind === "Compare" && (condition.operator === "=" || condition.operator === "<=>");
    const sides = isEquality ? condition.args.map(inputsOf) : [];
    const keyed = sides.filter(
      (side, i) => side.length === 1 && sides[1 - i].length > 0 && !sides[1 - i].includes(side[0]),
    );
    return { condition, inputs: inputsOf(condition), keyed: keyed.flat() };
  });
}

/** Each time, the first input that has a key to those taken, or else any condition with them, or else the first. */
function connectedOrder(count: number, links: readonly Link[]): number[] {
  const taken = new Set([0]);
  for (let first = 1; taken.size < count; ) {
    while (taken.has(first)) first++;
    let [byKey, byCondition] = [count, count];
    for (const { inputs, keyed } of links) {
      const missing = inputs.filter((input) => !taken.has(input));
      if (missing.length !== 1 || inputs.length < 2) continue;
      if (keyed.includes(missing[0])) byKey = Math.min(byKey, missing[0]);
      byCondition = Math.min(byCondition, missing[0]);
    }
    taken.add([byKey, byCondition].find((input) => input < count) ?? first);
  }
  return [...taken];
}
