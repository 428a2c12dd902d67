import { conjuncts, isPassThrough } from "../../plan/build-expression.js";
import type { Expression, Named } from "../../plan/expression.js";
import { isVolatile, mayFailStrictly, referencesOf, treeSize } from "../../plan/expression-properties.js";
import { substituting } from "../../plan/expression-tree.js";
import type { Join, JoinStrategy, LogicalPlan } from "../../plan/logical-plan.js";

/** A table, or any plan that is joined as a whole. */
export interface JoinInput {
  readonly plan: LogicalPlan;
  readonly strategy?: JoinStrategy;
  /** Present if it is the right side of such a join, to which any left side with the condition's columns will do. */
  readonly attachment?: { readonly joinType: "left" | "semi" | "anti" | "first"; readonly condition: Expression };
}

/** Joins that give the same rows in any order, with the filters and projections between them. */
export interface JoinGraph {
  readonly inputs: readonly JoinInput[];
  /** In the order in which they were tested. */
  readonly conditions: readonly Expression[];
  /** The position of the input that gives each column. */
  readonly owners: ReadonlyMap<number, number>;
  /** The result, from the columns of the inputs. */
  readonly items: readonly Named[];
}

/** A projection whose items would grow past this size stays where it is. */
const MAX_ITEM_SIZE = 200;

/** A lambda's exception must see just the rows that it did, and so must a volatile function. */
const isMovable = (expression: Expression): boolean => !isVolatile(expression) && !mayFailStrictly(expression);

/** Whether the plan is a join that can be taken apart, or steps that can move over one. */
export function isJoinTree(plan: LogicalPlan): boolean {
  switch (plan.kind) {
    case "Join":
      return plan.joinType !== "full" && plan.joinType !== "single" && isMovable(plan.condition);
    case "Filter":
      return isMovable(plan.condition) && isJoinTree(plan.child);
    case "Project":
      return plan.items.every(canRise) && isJoinTree(plan.child);
    default:
      return false;
  }
}

function canRise({ attribute, expression }: Named): boolean {
  return isMovable(expression) && (attribute.nullable || !expression.nullable);
}

/** `undefined` if the projections are too large to merge, or if two parts share a column, as copies of a plan do. */
export function joinGraphOf(root: LogicalPlan): JoinGraph | undefined {
  const inputs: JoinInput[] = [];
  const conditions: Expression[] = [];
  const definitions = new Map<number, Expression>();
  const restate = (expression: Expression): Expression =>
    [...referencesOf(expression)].some((id) => definitions.has(id))
      ? substituting(definitions)(expression)
      : expression;
  let isTooLarge = false;

  const visit = (plan: LogicalPlan, strategy?: JoinStrategy): void => {
    if (strategy !== undefined || !isJoinTree(plan)) inputs.push({ plan, strategy });
    else if (plan.kind === "Join") visitJoin(plan);
    else if (plan.kind === "Filter") {
      visit(plan.child);
      conditions.push(...conjuncts(restate(plan.condition)));
    } else if (plan.kind === "Project") {
      visit(plan.child);
      const items = plan.items.filter((item) => !isPassThrough(item));
      for (const [i, definition] of items.map(({ expression }) => restate(expression)).entries()) {
        isTooLarge ||= treeSize(definition) > Math.max(MAX_ITEM_SIZE, treeSize(items[i].expression));
        if (!isTooLarge) definitions.set(items[i].attribute.id, definition);
      }
    }
  };

  const visitJoin = (plan: Join): void => {
    const [first, second] = plan.joinType === "right" ? (["right", "left"] as const) : (["left", "right"] as const);
    const strategyOf = (side: string): JoinStrategy | undefined =>
      plan.hint?.side === side ? plan.hint.strategy : undefined;
    visit(plan[first], strategyOf(first));
    if (plan.joinType === "inner") {
      visit(plan.right, strategyOf("right"));
      conditions.push(...conjuncts(restate(plan.condition)));
      return;
    }
    const joinType = plan.joinType === "right" ? "left" : (plan.joinType as "left" | "semi" | "anti" | "first");
    const attachment = { joinType, condition: restate(plan.condition) };
    inputs.push({ plan: plan[second], strategy: strategyOf(second), attachment });
  };

  visit(root);
  const items = root.output.map((attribute) => ({ attribute, expression: restate(attribute) }));
  const owners = isTooLarge ? undefined : ownersOf(inputs, definitions);
  return owners && { inputs, conditions, owners, items };
}

function ownersOf(
  inputs: readonly JoinInput[],
  defined: ReadonlyMap<number, unknown>,
): Map<number, number> | undefined {
  const owners = new Map<number, number>();
  const isOnlyTested = ({ attachment }: JoinInput): boolean =>
    attachment?.joinType === "semi" || attachment?.joinType === "anti";
  for (const [i, input] of inputs.entries()) {
    if (!isOnlyTested(input)) for (const { id } of input.plan.output) owners.set(id, i);
  }
  const isDistinct = inputs.every(({ plan }, i) =>
    plan.output.every(({ id }) => (owners.get(id) ?? i) === i && !defined.has(id)),
  );
  return isDistinct ? owners : undefined;
}
