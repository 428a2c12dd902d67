import { FiresteelError } from "../core/errors.js";
import { isGenerator } from "../functions/generators/index.js";
import { isAggregateFunction } from "../functions/registry.js";
import { named, passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { isVolatile, treeSize } from "../plan/expression-properties.js";
import { substituting } from "../plan/expression-tree.js";
import type { ParsedName } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedWithColumns } from "../plan/parsed-plan.js";
import { type ParsedPart, partsOf } from "../plan/parsed-tree.js";
import { select } from "./aggregates.js";
import { allColumns } from "./column-operators.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { generatorItems } from "./generators.js";
import { quoted } from "./lookup.js";
import { newColumn, type Relation } from "./relation.js";
import { nameOf, ofColumn, type Resolved, renamed, type Scope } from "./resolved.js";
import { scopeOf } from "./scopes.js";
import { isTimeWindow, withTimeWindow } from "./time-windows.js";

const ROW_WISE = new Set<ParsedPart["kind"]>(["Name", "Literal", "Case", "Cast", "Extract", "Shorthand"]);

/** A run ends once its steps would copy this many parts of each other's expressions. */
const MAX_COPIED_PARTS = 200;

/** A run of steps is one projection, so that the cost of a chain does not grow with its square. */
export function resolveWithColumns(
  steps: readonly ParsedWithColumns[],
  source: Relation,
  outer: Environment,
): Relation {
  const last = steps[steps.length - 1];
  const { child } = steps[0];
  const [input, environment] = withTimeWindow({ ...last, child }, source, outer);
  const positions = new Map<ParsedPlan | undefined, number>(steps.map((step, i) => [step, i]));
  const columns = scopeOf(input.columns, environment.context.settings);
  const added = new Map<string, Resolved>();
  const madeAt = new Map<string, number>();
  const definitions = new Map<number, Expression>();
  let { plan } = input;

  // An earlier step's column is typed as a column, and only then replaced with its expression, if that can be copied.
  const asColumn = (name: string, item: Resolved): Resolved => {
    const made = named(name, item.expression);
    if (isVolatile(item.expression) || treeSize(item.expression) > MAX_COPIED_PARTS) {
      plan = project(plan, [...plan.output.map(passThrough), made]);
      added.set(name.toLowerCase(), { ...item, expression: made.attribute });
    } else definitions.set(made.attribute.id, item.expression);
    return ofColumn(newColumn(made.attribute));
  };
  const find = (name: ParsedName): Resolved | undefined => {
    const earlier = added.get(name.parts[0].toLowerCase());
    if (earlier !== undefined) return asColumn(name.parts[0], earlier);
    return columns.find(positions.has(name.origin) ? { ...name, origin: child } : name);
  };
  const scope = { ...columns, find, isSelectList: true };
  const inline = substituting(definitions);

  for (const [i, step] of steps.entries()) {
    for (const [key, item] of resolveStep(step, scope, { ...environment, site: step.site ?? environment.site })) {
      added.set(key, definitions.size === 0 ? item : { ...item, expression: inline(item.expression) });
      madeAt.set(key, i);
    }
  }
  const items = allColumns(input).map((item) => added.get(nameOf(item).toLowerCase()) ?? item);
  const present = new Set(items);
  const result = select({ ...input, plan }, [...items, ...[...added.values()].filter((item) => !present.has(item))]);
  if (steps.length === 1) return result;
  const traced = result.columns.map((column, position) => {
    const first = madeAt.get(column.attribute.name.toLowerCase()) ?? 0;
    const standsFor = (plan: ParsedPlan): boolean => (positions.get(plan) ?? -1) >= first;
    return { ...column, lineage: { node: last, standsFor, position, previous: column.lineage } };
  });
  return { ...result, columns: traced };
}

/** The step's columns, by their names in lower case. */
function resolveStep(step: ParsedWithColumns, scope: Scope, environment: Environment): Map<string, Resolved> {
  const items = new Map<string, Resolved>();
  try {
    for (const [name, value] of step.columns) {
      if (items.has(name.toLowerCase())) {
        throw new FiresteelError("COLUMN_ALREADY_EXISTS", `Column ${quoted([name])} is given twice. Rename one.`);
      }
      const resolver = new ExpressionResolver(scope, environment);
      const generated = generatorItems({ kind: "Alias", child: value, name }, resolver, environment);
      items.set(name.toLowerCase(), generated?.[0] ?? renamed(resolver.resolve(value), name));
    }
  } catch (error) {
    throw placed(error, environment.site, undefined);
  }
  return items;
}

/** `last`, and as many of the steps before it as can be resolved with it, the earliest first. */
export function runOfSteps(last: ParsedWithColumns, { context }: Environment): ParsedWithColumns[] {
  const steps: ParsedWithColumns[] = [];
  const copies = new Map<string, number>();
  let copiedParts = 0;
  for (let step: ParsedPlan = last; step.kind === "WithColumns"; step = step.child) {
    const { child, columns } = step;
    const parts = partsOf(step, (part) => part === child).slice(1);
    const uses = columns.reduce((sum, [name]) => sum + (copies.get(name.toLowerCase()) ?? 0), 0);
    copiedParts += uses * parts.length;
    if (copiedParts > MAX_COPIED_PARTS || !parts.every(isRowWise) || (step !== last && context.cacheOf(step))) break;
    steps.push(step);
    for (const [name] of columns) copies.delete(name.toLowerCase());
    for (const part of parts) {
      if (part.kind !== "Name") continue;
      // Only a plain name is sure to mean the latest column that has it.
      const isPlain = part.parts.length === 1 && (part.origin ?? child) === child;
      const reads = isPlain ? Math.max(1, uses) : Number.POSITIVE_INFINITY;
      for (const word of part.parts) copies.set(word.toLowerCase(), (copies.get(word.toLowerCase()) ?? 0) + reads);
    }
  }
  return steps.length === 0 ? [last] : steps.reverse();
}

function isRowWise(part: ParsedPart): boolean {
  if (part.kind !== "Call") return ROW_WISE.has(part.kind);
  const name = part.name.toLowerCase();
  return !isAggregateFunction(name) && !isGenerator(name) && !isTimeWindow(part);
}
