import { FiresteelError } from "../core/errors.js";
import { isGenerator } from "../functions/generators/index.js";
import { isAggregateFunction } from "../functions/registry.js";
import type { ParsedName } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedWithColumns } from "../plan/parsed-plan.js";
import { type ParsedPart, partsOf } from "../plan/parsed-tree.js";
import { select } from "./aggregates.js";
import { allColumns } from "./column-operators.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { generatorItems } from "./generators.js";
import { quoted } from "./lookup.js";
import type { Relation } from "./relation.js";
import { nameOf, type Resolved, renamed, type Scope } from "./resolved.js";
import { scopeOf } from "./scopes.js";
import { isTimeWindow, withTimeWindow } from "./time-windows.js";

const ROW_WISE = new Set<ParsedPart["kind"]>(["Name", "Literal", "Case", "Cast", "Extract", "Shorthand"]);

/** A run of steps that do not read each other's columns is one projection, so its cost does not grow with its square. */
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
  const find = (name: ParsedName): Resolved | undefined =>
    columns.find(positions.has(name.origin) ? { ...name, origin: child } : name);
  const scope = { ...columns, find, isSelectList: true };

  const added = new Map<string, Resolved>();
  const madeAt = new Map<string, number>();
  for (const [i, step] of steps.entries()) {
    for (const [key, item] of resolveStep(step, scope, { ...environment, site: step.site ?? environment.site })) {
      added.set(key, item);
      madeAt.set(key, i);
    }
  }
  const items = allColumns(input).map((item) => added.get(nameOf(item).toLowerCase()) ?? item);
  const present = new Set(items);
  const result = select(input, [...items, ...[...added.values()].filter((item) => !present.has(item))]);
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

/** `last`, and as many of the steps before it as make no column that a later one reads, the earliest first. */
export function independentSteps(last: ParsedWithColumns, { context }: Environment): ParsedWithColumns[] {
  const steps: ParsedWithColumns[] = [];
  const read = new Set<string>();
  for (let step: ParsedPlan = last; step.kind === "WithColumns"; step = step.child) {
    const { child, columns } = step;
    const parts = partsOf(step, (part) => part === child).slice(1);
    const isRead = columns.some(([name]) => read.has(name.toLowerCase()));
    if (isRead || !parts.every(isRowWise) || (step !== last && context.cacheOf(step))) break;
    steps.push(step);
    for (const part of parts) if (part.kind === "Name") for (const word of part.parts) read.add(word.toLowerCase());
  }
  return steps.length === 0 ? [last] : steps.reverse();
}

function isRowWise(part: ParsedPart): boolean {
  if (part.kind !== "Call") return ROW_WISE.has(part.kind);
  const name = part.name.toLowerCase();
  return !isAggregateFunction(name) && !isGenerator(name) && !isTimeWindow(part);
}
