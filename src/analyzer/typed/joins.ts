import { FiresteelError, invalidArgument } from "../../core/errors.js";
import { type Member, type Shape, spreadsIntoColumns } from "../../core/shape.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerPredicate } from "../../lambda/lower.js";
import { ifElse, isNull, literal, named, passThrough, TRUE } from "../../plan/build-expression.js";
import { join, keepsUnmatched, project } from "../../plan/build-plan.js";
import type { JoinType } from "../../plan/logical-plan.js";
import type { TypedJoin } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";
import { rowOf, rowsFrom, tupleOf, type Valued } from "./rows.js";

/** A side that may have no match gets a column that is NULL only then. */
function marked(side: Analyzed): Valued {
  const marker = named("matched", TRUE);
  const { shape, expression } = rowOf(side);
  const row = ifElse(isNull({ ...marker.attribute, nullable: true }), literal(null, expression.type), expression);
  return {
    plan: project(side.plan, [...side.plan.output.map(passThrough), marker]),
    value: { shape: { ...shape, missing: "null" }, expression: row },
  };
}

/** The fields that a side gives to a merged row. */
function membersFrom({ shape }: Analyzed, mayLackMatch: boolean): readonly Member[] {
  if (shape.kind !== "object" || !spreadsIntoColumns(shape)) {
    throw invalidArgument("join() with a function needs rows that are typed objects on both sides. Use joinWith().");
  }
  return shape.members.map(({ name, shape: field }) => ({
    name,
    shape: mayLackMatch && field.missing === "never" ? { ...field, missing: "null" } : field,
  }));
}

function mergedShape(left: Analyzed, right: Analyzed, joinType: JoinType): Shape {
  const own = membersFrom(left, keepsUnmatched(joinType, "right"));
  const other = membersFrom(right, keepsUnmatched(joinType, "left"));
  const shared = own.find(({ name }) => other.some((member) => member.name === name));
  if (shared === undefined) return { kind: "object", missing: "never", members: [...own, ...other] };
  throw new FiresteelError(
    "COLUMN_ALREADY_EXISTS",
    `Both sides of join() have the field \`${shared.name}\`. Rename it on one side, or use joinWith(), which gives pairs.`,
  );
}

export function resolveJoinWith(
  { joinType, predicate, merges }: TypedJoin,
  left: Analyzed,
  right: Analyzed,
  linker: Linker,
): Analyzed {
  const condition = lowerPredicate(linker, predicate, [rowOf(left), rowOf(right)]);
  if (joinType === "semi" || joinType === "anti")
    return { plan: join(left.plan, right.plan, joinType, condition), shape: left.shape };
  if (merges)
    return { plan: join(left.plan, right.plan, joinType, condition), shape: mergedShape(left, right, joinType) };
  const sideOf = (side: Analyzed, other: "left" | "right"): Valued =>
    keepsUnmatched(joinType, other) ? marked(side) : { plan: side.plan, value: rowOf(side) };
  const [a, b] = [sideOf(left, "right"), sideOf(right, "left")];
  const plan = join(a.plan, b.plan, joinType, condition);
  return rowsFrom({ plan, value: tupleOf([a.value, b.value]) });
}
