import { containsKind, type DataType, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import { coerceTo, commonType } from "../functions/coercion.js";
import { resolveCall } from "../functions/registry.js";
import { and, compare, named, passThrough } from "../plan/build-expression.js";
import { aggregate, aggregateResults, join, limit, project, union } from "../plan/build-plan.js";
import type { Attribute } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedDistinct, ParsedPlan, ParsedSetOperation } from "../plan/parsed-plan.js";
import { numbered } from "../plan/windows.js";
import { type Environment, placed } from "./environment.js";
import { alignedByName } from "./frames/by-name.js";
import { columnsNamed, quoted } from "./lookup.js";
import { type Relation, replacingAttributes, requireEncoded, visibleColumns, visiblePlan } from "./relation.js";

export function resolveDistinct({ columns: names }: ParsedDistinct, input: Relation, settings: Settings): Relation {
  const plan = visiblePlan(input);
  if (names === undefined) return replacingAttributes(input, distinct(plan));
  const columns = visibleColumns(input);
  const keys = names.flatMap((name) => {
    const found = columnsNamed(columns, name).map(({ attribute }) => attribute);
    if (found.length > 0) return found;
    const hint = didYouMean(
      name,
      plan.output.map((attribute) => attribute.name),
    );
    throw new FiresteelError(
      "UNRESOLVED_COLUMN_AMONG_FIELD_NAMES",
      `There is no column named ${quoted([name])}.${hint}`,
    );
  });
  if (keys.length === 0) return { ...input, plan: limit(input.plan, 1) };
  keys.forEach(requireComparable);
  const values = columns.map(({ attribute }) =>
    keys.includes(attribute) ? attribute : resolveCall("first", [attribute], settings),
  );
  const grouped = aggregateResults(plan, keys, values);
  return replacingAttributes(
    input,
    project(
      grouped.plan,
      grouped.results.map((value, i) => named(columns[i].attribute.name, value)),
    ),
  );
}

export function resolveSetOperation(node: ParsedSetOperation, environment: Environment): Relation {
  if (node.byName !== undefined) return resolveUnionByName(node, node.byName.allowsMissing, environment);
  if (node.operation === "union") return resolveUnions(node, environment);
  const first = environment.resolve(node.left, environment);
  const second = visiblePlan(environment.resolve(node.right, environment));
  const { settings } = environment.context;
  const types = commonTypes(node, typesOf(visiblePlan(first)), second, settings);
  const sides = [visiblePlan(first), second].map((side) => widened(side, types, settings));
  sides[0].output.forEach(requireComparable);
  // Once the copies of a row are numbered, each has at most one equal on the other side.
  const [left, right] = node.all ? sides.map((side) => numbered(side, side.output, [])) : sides;
  const same = and(left.output.map((attribute, i) => compare("<=>", attribute, right.output[i])));
  const kept = join(left, right, node.operation === "intersect" ? "semi" : "anti", same);
  return replacingAttributes(first, node.all ? kept : distinct(kept));
}

function resolveUnionByName(node: ParsedSetOperation, allowsMissing: boolean, environment: Environment): Relation {
  const { settings } = environment.context;
  const [left, right] = [node.left, node.right].map((side) => environment.resolve(side, environment));
  const sides = alignedByName(left, right, allowsMissing, settings);
  const types = commonTypes(node, typesOf(sides[0].plan), sides[1].plan, settings);
  return replacingAttributes(sides[0], union(sides.map(({ plan }) => widened(plan, types, settings))), false);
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
  const first = environment.resolve(start, environment);
  let inputs = [visiblePlan(first)];
  for (const step of steps.reverse()) {
    const next = visiblePlan(environment.resolve(step.right, environment));
    try {
      const types = commonTypes(step, typesOf(inputs[0]), next, context.settings);
      if (widened(inputs[0], types, context.settings) !== inputs[0])
        inputs = inputs.map((input) => widened(input, types, context.settings));
      inputs.push(widened(next, types, context.settings));
    } catch (error) {
      throw placed(error, step.site ?? environment.site, step.span);
    }
  }
  return replacingAttributes(first, node.all ? union(inputs) : distinct(union(inputs)), false);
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
    const common = commonType([types[i], type], settings);
    if (common !== undefined) return common;
    const detail = `Column ${i + 1} of this ${operation} is ${typeSql(types[i])} on one side and ${typeSql(type)} on the other. Cast one.`;
    throw new FiresteelError("INCOMPATIBLE_COLUMN_TYPE", detail);
  });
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

function distinct(plan: LogicalPlan): LogicalPlan {
  plan.output.forEach(requireComparable);
  if (plan.output.length === 0) return limit(plan, 1);
  return aggregate(
    plan,
    plan.output.map((attribute) => named(attribute.name, attribute)),
    [],
  );
}

function requireComparable(attribute: Attribute): void {
  requireEncoded(attribute);
  if (!containsKind(attribute.type, "map")) return;
  const detail = `Rows cannot be compared, because column ${quoted([attribute.name])} holds a MAP. Leave it out.`;
  throw new FiresteelError("UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE", detail);
}
