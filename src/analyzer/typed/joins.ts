import type { Linker } from "../../lambda/linker.js";
import { lowerPredicate } from "../../lambda/lower.js";
import { ifElse, isNull, literal, named, passThrough, TRUE } from "../../plan/build-expression.js";
import { join, keepsUnmatched, project } from "../../plan/build-plan.js";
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

export function resolveJoinWith(
  { joinType, predicate }: TypedJoin,
  left: Analyzed,
  right: Analyzed,
  linker: Linker,
): Analyzed {
  const condition = lowerPredicate(linker, predicate, [rowOf(left), rowOf(right)]);
  if (joinType === "semi" || joinType === "anti")
    return { plan: join(left.plan, right.plan, joinType, condition), shape: left.shape };
  const sideOf = (side: Analyzed, other: "left" | "right"): Valued =>
    keepsUnmatched(joinType, other) ? marked(side) : { plan: side.plan, value: rowOf(side) };
  const [a, b] = [sideOf(left, "right"), sideOf(right, "left")];
  const plan = join(a.plan, b.plan, joinType, condition);
  return rowsFrom({ plan, value: tupleOf([a.value, b.value]) });
}
