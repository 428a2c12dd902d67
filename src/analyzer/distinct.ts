import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import type { Shape } from "../core/shape.js";
import { resolveCall } from "../functions/registry.js";
import { comparableOf } from "../lambda/comparable.js";
import { named, passThrough } from "../plan/build-expression.js";
import { aggregate, aggregateResults, limit, project } from "../plan/build-plan.js";
import type { Attribute } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedDistinct } from "../plan/parsed-plan.js";
import { columnsNamed, quoted } from "./lookup.js";
import { type Relation, replacingAttributes, visibleColumns, visiblePlan } from "./relation.js";
import { withComparable } from "./typed/set-operations.js";

export function resolveDistinct({ columns: names }: ParsedDistinct, input: Relation, settings: Settings): Relation {
  const plan = visiblePlan(input);
  if (names === undefined) return replacingAttributes(input, distinct(plan, input.shape, settings));
  if (input.shape.kind === "any") {
    const key = named(
      "key",
      comparableOf(plan.output[0], "equality", (row) => names.map((name) => Object(row)[name])),
    );
    const keyed = project(plan, [...plan.output.map(passThrough), key]);
    return replacingAttributes(input, firstOfEach(keyed, [key.attribute], plan.output, settings));
  }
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
  const compared = withComparable(plan, input.shape, keys);
  return replacingAttributes(input, firstOfEach(compared.plan, compared.keys, plan.output, settings));
}

export function distinct(source: LogicalPlan, shape: Shape, settings: Settings): LogicalPlan {
  if (source.output.length === 0) return limit(source, 1);
  const { plan, keys } = withComparable(source, shape);
  if (plan !== source) return firstOfEach(plan, keys, source.output, settings);
  return aggregate(
    plan,
    keys.map((key) => named(key.name, key)),
    [],
  );
}

/** Some columns of the first row for each value of the keys. */
function firstOfEach(
  plan: LogicalPlan,
  keys: readonly Attribute[],
  columns: readonly Attribute[],
  settings: Settings,
): LogicalPlan {
  const grouped = aggregateResults(
    plan,
    keys,
    columns.map((column) => (keys.includes(column) ? column : resolveCall("first", [column], settings))),
  );
  return project(
    grouped.plan,
    grouped.results.map((value, i) => named(columns[i].name, value)),
  );
}
