import { ROW_SHAPE } from "../core/shape.js";
import { named, passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { Named } from "../plan/expression.js";
import { generatorResults } from "../plan/generators.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import { windowResults } from "../plan/windows.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { generatorItems } from "./generators.js";
import { type Column, newColumn, type Relation } from "./relation.js";
import { nameOf, type Resolved } from "./resolved.js";
import { firstOf, lateralAliases, scopeOf } from "./scopes.js";

/** A select list with its stars expanded. */
export function resolveItems(
  nodes: readonly ParsedExpression[],
  input: Relation,
  environment: Environment,
): Resolved[] {
  const { settings } = environment.context;
  const aliases = new Map<string, Resolved[]>();
  const aliasUses = { count: 0 };
  const scope = {
    ...firstOf([scopeOf(input.columns, settings), lateralAliases(aliases, aliasUses, settings)]),
    isSelectList: true,
    aliasUses,
  };
  return nodes.flatMap((node) => {
    const usesBefore = aliasUses.count;
    const resolver = new ExpressionResolver(scope, environment);
    const generated = generatorItems(node, resolver, environment);
    const items = generated ?? resolver.expand(node);
    for (const item of node.kind === "Alias" || generated ? items : []) {
      const key = nameOf(item).toLowerCase();
      aliases.set(key, [...(aliases.get(key) ?? []), item]);
    }
    return aliasUses.count === usesBefore ? items : items.map((item) => ({ ...item, usesAlias: true }));
  });
}

/** Computes `items` over `plan`. A column keeps its attribute, unless it is respelt or selected again. */
export function projection(input: LogicalPlan, items: readonly Resolved[]): Relation {
  const generated = generatorResults(
    input,
    items.map((item) => item.expression),
  );
  const { plan, results } = windowResults(generated.plan, generated.results);
  const used = new Set<number>();
  const outputs = items.map((item, i): Named => {
    const expression = results[i];
    const name = nameOf(item);
    const passes = expression === item.column?.attribute && expression.name === name && !used.has(expression.id);
    if (passes) used.add(expression.id);
    return passes ? passThrough(expression) : named(name, expression);
  });
  const columns = outputs.map(({ attribute }, i): Column => {
    const { column, charLength } = items[i];
    return column === undefined ? { ...newColumn(attribute), charLength } : { ...column, attribute, hidden: false };
  });
  return { plan: project(plan, outputs), shape: ROW_SHAPE, columns };
}
