import { type DataType, typeName, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { coerceTo, commonType } from "../functions/coercion.js";
import { namedLike } from "../functions/predicates/comparisons.js";
import { and, compare, named, passThrough } from "../plan/build-expression.js";
import { join, project, union } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedPlan, ParsedSetOperation } from "../plan/parsed-plan.js";
import { numbered } from "../plan/windows.js";
import { distinct } from "./distinct.js";
import { type Environment, placed } from "./environment.js";
import { alignedByName } from "./frames/by-name.js";
import { type Relation, replacingAttributes, visiblePlan } from "./relation.js";
import { alikeSides, withComparable } from "./typed/set-operations.js";

export function resolveSetOperation(node: ParsedSetOperation, environment: Environment): Relation {
  if (node.byName !== undefined) return resolveUnionByName(node, node.byName.allowsMissing, environment);
  if (node.operation === "union") return resolveUnions(node, environment);
  const { settings, linker } = environment.context;
  const [first, other] = alikeSides(
    [node.left, node.right].map((side) => environment.resolve(side, environment)),
    linker,
  );
  const second = visiblePlan(other);
  const types = commonTypes(node, typesOf(visiblePlan(first)), second, settings);
  const [left, right] = [visiblePlan(first), second].map((side) => {
    const { plan, keys } = withComparable(widened(side, types, settings), first.shape);
    // Once the copies of a row are numbered, each has at most one equal on the other side.
    const counted = node.all ? numbered(plan, keys, []) : plan;
    return { plan: counted, keys: [...keys, ...counted.output.slice(plan.output.length)] };
  });
  const same = and(left.keys.map((key, i) => compare("<=>", key, right.keys[i])));
  const kept = join(left.plan, right.plan, node.operation === "intersect" ? "semi" : "anti", same);
  const rows = project(kept, kept.output.slice(0, types.length).map(passThrough));
  return replacingAttributes(first, node.all ? rows : distinct(rows, first.shape, settings));
}

function resolveUnionByName(node: ParsedSetOperation, allowsMissing: boolean, environment: Environment): Relation {
  const { settings } = environment.context;
  const left = environment.resolve(node.left, environment);
  const sides = alignedByName(left, environment.resolve(node.right, environment), allowsMissing, settings);
  const types = commonTypes(node, typesOf(sides[0].plan), sides[1].plan, settings);
  const inputs = sides.flatMap(({ plan }) => unionInputs(widened(plan, types, settings)));
  return replacingAttributes(sides[0], union(inputs), false);
}

/** The inputs of a union whose columns `plan` only passes on, so that a chain stays one union. Otherwise `plan`. */
function unionInputs(plan: LogicalPlan): readonly LogicalPlan[] {
  if (plan.kind !== "Project" || plan.child.kind !== "Union") return [plan];
  const { output, inputs } = plan.child;
  const isSame =
    plan.items.length === output.length && plan.items.every(({ expression }, i) => expression === output[i]);
  return isSame ? inputs : [plan];
}

/** A chain of unions becomes one, so that its length costs no depth. Types still widen a pair at a time. */
function resolveUnions(node: ParsedSetOperation, environment: Environment): Relation {
  const { context } = environment;
  const steps = [node];
  const continues = (plan: ParsedPlan): plan is ParsedSetOperation =>
    plan.kind === "SetOperation" &&
    plan.operation === "union" &&
    plan.all === node.all &&
    !plan.byName &&
    !context.cacheOf(plan);
  let start = node.left;
  for (; continues(start); start = start.left) steps.push(start);
  const sides = [start, ...steps.reverse().map(({ right }) => right)].map((side) =>
    environment.resolve(side, environment),
  );
  const [first, ...others] = alikeSides(sides, context.linker);
  let inputs = [visiblePlan(first)];
  for (const [i, step] of steps.entries()) {
    const next = visiblePlan(others[i]);
    try {
      const types = commonTypes(step, typesOf(inputs[0]), next, context.settings);
      if (widened(inputs[0], types, context.settings) !== inputs[0])
        inputs = inputs.map((input) => widened(input, types, context.settings));
      inputs.push(widened(next, types, context.settings));
    } catch (error) {
      throw placed(error, step.site ?? environment.site, step.span);
    }
  }
  return replacingAttributes(
    first,
    node.all ? union(inputs) : distinct(union(inputs), first.shape, context.settings),
    false,
  );
}

function typesOf({ output }: LogicalPlan): DataType[] {
  return output.map(({ type }) => type);
}

function commonTypes(
  node: ParsedSetOperation,
  types: readonly DataType[],
  { output }: LogicalPlan,
  settings: Settings,
): DataType[] {
  const operation = node.operation.toUpperCase();
  if (types.length !== output.length) {
    throw new FiresteelError(
      "NUM_COLUMNS_MISMATCH",
      `The sides of this ${operation} have ${types.length} and ${output.length} columns. Select the same number.`,
    );
  }
  return output.map(({ type }, i) => {
    const common =
      commonType([types[i], type], settings) ??
      (node.operation === "union" ? sameButForNames(types[i], type, settings) : undefined);
    if (common !== undefined) return common;
    const detail = `Column ${i + 1} of this ${operation} is ${typeSql(types[i])} on one side and ${typeSql(type)} on the other. Cast one.`;
    throw new FiresteelError("INCOMPATIBLE_COLUMN_TYPE", detail);
  });
}

/** Structs whose fields differ only in their names take those of the first. */
function sameButForNames(first: DataType, second: DataType, settings: Settings): DataType | undefined {
  const renamed = namedLike(second, first);
  return typeName(renamed) === typeName(first) ? commonType([first, renamed], settings) : undefined;
}

function widened(plan: LogicalPlan, types: readonly DataType[], settings: Settings): LogicalPlan {
  const values = plan.output.map((attribute, i) => coerceTo(attribute, types[i], settings));
  if (values.every((value, i) => value === plan.output[i])) return plan;
  return project(
    plan,
    plan.output.map((attribute, i) =>
      values[i] === attribute ? passThrough(attribute) : named(attribute.name, values[i]),
    ),
  );
}
