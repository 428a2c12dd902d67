import { BIGINT } from "../../core/data-types.js";
import { conjuncts, newAttribute } from "../../plan/build-expression.js";
import type { Attribute } from "../../plan/expression.js";
import { isConstant } from "../../plan/expression-properties.js";
import type { JoinType, LogicalPlan, Sort } from "../../plan/logical-plan.js";
import { lower, lowerCondition } from "../javascript/lower.js";
import { Obstacle } from "../javascript/obstacle.js";
import type { Relation, Term } from "../protocol/messages.js";
import { aggregateRelation, windowRelation } from "./aggregates.js";
import { as, nameOf, projected, reference } from "./attributes.js";
import { localRelation } from "./local-rows.js";
import { pushableHint } from "./pushable.js";
import { RemoteTable } from "./remote-table.js";
import { alias, balanced, call, sortOrder } from "./terms.js";
import { JOIN_TYPES, limited } from "./untyped-relations.js";

/** An optimized plan as a relation with its output's names. It throws an `Obstacle` if Spark cannot compute it exactly. */
export function relationOfPlan(plan: LogicalPlan): Relation {
  const source = plan.kind === "Limit" ? plan.child : plan;
  if (
    source.kind === "SourceScan" &&
    source.table instanceof RemoteTable &&
    source.output.length === source.table.schema.length
  )
    return plan.kind === "Limit" ? limited(source.table.relation, plan.rows, plan.offset) : source.table.relation;
  return projected(
    relationOf(plan),
    plan.output.map((attribute) => alias(reference(attribute), attribute.name)),
  );
}

/** The relation has a column for each of the plan's attributes, and may have others. */
function relationOf(plan: LogicalPlan): Relation {
  const renamed = (input: Relation, names: readonly string[]): Relation => ({ to_df: { input, column_names: names } });
  switch (plan.kind) {
    case "SourceScan": {
      const { relation, schema } = plan.table as RemoteTable;
      const read = new Map(plan.scan.columns.map((position, i) => [position, plan.output[i]]));
      return renamed(
        relation,
        schema.map((field, i) => nameOf(read.get(i) ?? newAttribute(field))),
      );
    }
    case "LocalRelation": {
      const batches = plan.batches.map(({ length, columns }) => ({
        length,
        columns: plan.columns.map((i) => columns[i]),
      }));
      return renamed(localRelation(plan.output, batches), plan.output.map(nameOf));
    }
    case "Project":
      return projected(
        relationOf(plan.child),
        plan.items.map(({ attribute, expression }) => as(lower(expression, { pinsThrows: true }), attribute)),
      );
    case "Filter": {
      const tests = conjuncts(plan.condition);
      const hints = plan.child.kind === "SourceScan" ? tests.flatMap((test) => pushableHint(test) ?? []) : [];
      const condition = balanced("and", [
        ...hints.map((hint) => lower(hint)),
        lowerCondition(tests, { pinsThrows: true }),
      ]);
      return { filter: { input: relationOf(plan.child), condition } };
    }
    case "Generate": {
      const { child, element, position, outer } = plan;
      const name = `${position ? "pos" : ""}explode${outer ? "_outer" : ""}`;
      const generated = alias(
        call(name, lower(plan.array, { pinsThrows: true })),
        ...[position ?? [], element].flat().map(nameOf),
      );
      return projected(relationOf(child), [...child.output.map(reference), generated]);
    }
    case "Aggregate":
      return aggregateRelation(plan, relationOf(plan.child));
    case "Window":
      return windowRelation(plan, relationOf(plan.child));
    case "Join": {
      const [left, right] = [plan.left, plan.right].map(relationOf);
      const join_condition = lowerCondition(conjuncts(plan.condition), { pinsThrows: false });
      return { join: { left, right, join_type: JOIN_TYPES[plan.joinType as JoinType], join_condition } };
    }
    case "Sort":
      return sorted(plan);
    case "Limit":
      return limited(relationOf(plan.child), plan.rows, plan.offset);
    case "Union":
      return plan.inputs
        .map((input) =>
          projected(
            relationOf(input),
            input.output.map((own, i) => as(reference(own), plan.output[i])),
          ),
        )
        .reduce((left_input, right_input) => ({
          set_op: { left_input, right_input, set_op_type: "union", is_all: true },
        }));
    default:
      throw new Obstacle(plan.kind === "MapBatches" ? plan : undefined, "it runs in Node");
  }
}

/** Whether the plan's rows come in an order that the program can rely on. */
function isOrdered(plan: LogicalPlan): boolean {
  if (plan.kind === "Aggregate" || plan.kind === "Join") return false;
  return plan.kind === "Sort" || !("child" in plan) || isOrdered(plan.child);
}

/** Spark's sort is not stable, so a row's position is its last key. */
function sorted({ child, keys }: Sort): Relation {
  const order = keys.filter((key) => !isConstant(key.expression)).map((key) => sortOrder(lower(key.expression), key));
  const input = relationOf(child);
  if (order.length === 0) return input;
  if (!isOrdered(child)) return { sort: { input, order, is_global: true } };
  const position: Attribute = newAttribute({ name: "position", type: BIGINT, nullable: false });
  const numbered: Term[] = [...child.output.map(reference), as(call("monotonically_increasing_id"), position)];
  const last = sortOrder(reference(position), { descending: false, nullsFirst: true });
  return { sort: { input: projected(input, numbered), order: [...order, last], is_global: true } };
}
