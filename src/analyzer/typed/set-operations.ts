import { containsKind } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Shape } from "../../core/shape.js";
import { decoderFor } from "../../encoders/decode.js";
import { shapeOfType } from "../../encoders/shape-types.js";
import { comparableOf } from "../../lambda/comparable.js";
import type { Linker } from "../../lambda/linker.js";
import { named, passThrough } from "../../plan/build-expression.js";
import { project } from "../../plan/build-plan.js";
import type { Attribute, Named } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { quoted } from "../lookup.js";
import { type Relation, relationOf, requireEncoded, visiblePlan } from "../relation.js";
import { inOneShape } from "./alike.js";
import { rowOf, rowsFrom } from "./rows.js";

/** The sides of a set operation on typed rows, with their fields matched by name. DataFrames match by position. */
export function alikeSides(sides: readonly Relation[], linker: Linker): readonly Relation[] {
  if (sides.some(({ shape }) => shape.kind === "row")) return sides;
  const rows = sides.map((side) => rowOf({ plan: visiblePlan(side), shape: side.shape }));
  const values = inOneShape(linker, rows);
  if (values === rows) return sides;
  return sides.map((side, i) => {
    const { plan, shape } = rowsFrom({ plan: side.plan, value: values[i] });
    return relationOf(plan, shape);
  });
}

/** SQL refuses to compare maps and JavaScript objects. Typed rows compare them by value. */
function standIn(column: Attribute, shape: Shape): Named | undefined {
  const { name, type } = column;
  if (!containsKind(type, "object") && !containsKind(type, "map")) return undefined;
  if (shape.kind !== "row")
    return named("key", comparableOf(column, "equality", decoderFor(shapeOfType(type, true), type, name)));
  requireEncoded(column);
  const detail = `Rows cannot be compared, because column ${quoted([name])} holds a MAP. Leave it out.`;
  throw new FiresteelError("UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE", detail);
}

/** A plan with what some of its columns are compared by: each itself, or a new column that stands for it. */
export function withComparable(
  plan: LogicalPlan,
  shape: Shape,
  columns: readonly Attribute[] = plan.output,
): { plan: LogicalPlan; keys: Attribute[] } {
  const items = columns.map((column) => standIn(column, shape));
  const added = items.filter((item) => item !== undefined);
  return {
    plan: added.length === 0 ? plan : project(plan, [...plan.output.map(passThrough), ...added]),
    keys: columns.map((column, i) => items[i]?.attribute ?? column),
  };
}
