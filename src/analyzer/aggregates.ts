import { FiresteelError } from "../core/errors.js";
import { aggregateResults } from "../plan/build-plan.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { hasGenerator, hasWindow, readsOnly, referencesOf } from "../plan/expression-properties.js";
import type { ParsedExpression, ParsedOrdinal } from "../plan/parsed-expression.js";
import type { ParsedAggregate } from "../plan/parsed-plan.js";
import type { GroupingSets } from "../plan/parsed-reshaping.js";
import { expressionsOf, outputIds } from "../plan/plan-tree.js";
import { windowResults } from "../plan/windows.js";
import { commutedTo } from "./commuted-keys.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { misplacedGenerator } from "./generators.js";
import { groupingBySets, unaliasing, withoutGroupingCalls } from "./grouping-sets.js";
import { quoted, sameName } from "./lookup.js";
import { projection, resolveItems } from "./projection.js";
import type { Relation } from "./relation.js";
import { nameOf, type Resolved, type Scope } from "./resolved.js";
import { firstOf, misplacedAlias, scopeOf } from "./scopes.js";
import { checkGroupedSubqueries } from "./subqueries/restrictions.js";
import { misplacedWindow } from "./windows.js";

/** A projection, or an aggregate over all rows if an item calls an aggregate function. */
export function select(input: Relation, items: readonly Resolved[]): Relation {
  if (items.some((item) => item.aggregates)) return group(input, [], items);
  return { ...projection(input.plan, items), beneath: input };
}

export function resolveAggregate(node: ParsedAggregate, input: Relation, outer: Environment): Relation {
  const environment = { ...outer, keysMayBeNull: node.sets !== undefined };
  const items = resolveItems(node.items, input, environment);
  const columns = scopeOf(input.columns, environment.context.settings);
  const scope = node.keysSeeItems ? firstOf([columns, itemNames(items)]) : columns;
  if (node.keysSeeItems && !node.sets && isKeywordAll(node.keys, scope)) return groupByAll(input, items);
  const resolver = new ExpressionResolver(scope, environment);
  const resolveKey = (key: ParsedExpression): Resolved[] => {
    const isOrdinal = key.kind === "Ordinal";
    if (isOrdinal && node.items.some(({ kind }) => kind === "Star")) {
      throw new FiresteelError(
        "STAR_GROUP_BY_POS",
        "GROUP BY cannot use positions in a list with a *. Name the columns.",
      );
    }
    const resolved = isOrdinal ? [itemAt(key, items, "GROUP", environment)] : resolver.expand(key);
    if (!resolved.some(({ aggregates }) => aggregates)) return resolved;
    withoutGroupingCalls(resolved[0].expression);
    const code = isOrdinal ? "GROUP_BY_POS_AGGREGATE" : "GROUP_BY_AGGREGATE";
    const error = new FiresteelError(
      code,
      `Cannot group by ${resolved[0].text()}, which has an aggregate function in it.`,
    );
    throw placed(error, environment.site, key.span);
  };
  const keys = node.keys.flatMap(resolveKey);
  const sets = node.sets?.map((set) => set.flatMap(resolveKey).map(({ expression }) => expression));
  // The DataFrame API starts the items with the keys. Each must stay one node, or a random key would be two values.
  const startsWithKeys = node.keys.every((key, i) => key === node.items[i]);
  return group(input, keys, startsWithKeys ? [...keys, ...items.slice(keys.length)] : items, sets);
}

export function itemAt<T>(
  ordinal: ParsedOrdinal,
  items: readonly T[],
  clause: "GROUP" | "ORDER",
  environment: Environment,
): T {
  const { position, span } = ordinal;
  if (position >= 1 && position <= items.length) return items[position - 1];
  const detail = `${clause} BY position ${position} is not in the select list, which runs from 1 to ${items.length}.`;
  throw placed(new FiresteelError(`${clause}_BY_POS_OUT_OF_RANGE`, detail), environment.site, span);
}

/** Whether the keys are the one word ALL, and no column has that name. */
export function isKeywordAll(keys: readonly ParsedExpression[], scope: Scope): boolean {
  const [key] = keys;
  const isAll = keys.length === 1 && key.kind === "Name" && key.parts.length === 1 && sameName(key.parts[0], "all");
  return isAll && key.span !== undefined && scope.find(key) === undefined;
}

export function ungrouped(column: Attribute, code: string): FiresteelError {
  const name = quoted([column.name]);
  return new FiresteelError(
    code,
    `Column ${name} is neither grouped nor aggregated. Add it to GROUP BY, or use any_value(${name}).`,
  );
}

function itemNames(items: readonly Resolved[]): Scope {
  return {
    columns: [],
    find: ({ parts }) => (parts.length === 1 ? items.find((item) => sameName(nameOf(item), parts[0])) : undefined),
  };
}

function groupByAll(input: Relation, items: readonly Resolved[]): Relation {
  const keys = items.filter((item) => !item.aggregates);
  try {
    return group(input, keys, items);
  } catch (error) {
    if (
      !(error instanceof FiresteelError) ||
      keys.length > 0 ||
      !/^(MISSING_GROUP_BY|SCALAR_SUBQUERY_IS_IN)/.test(error.code)
    )
      throw error;
    throw new FiresteelError(
      "UNRESOLVED_ALL_IN_GROUP_BY",
      `GROUP BY ALL finds no keys in the select list. ${error.detail}`,
    );
  }
}

export function group(
  input: Relation,
  keys: readonly Resolved[],
  items: readonly Resolved[],
  sets?: GroupingSets<Expression>,
): Relation {
  if (keys.some((key) => key.usesAlias)) throw misplacedAlias("GROUP_BY", "An item that is a grouping key");
  const written = keys.map((key) => key.expression);
  const commuted = commutedTo(written);
  const groupedBy = written.map(commuted);
  const bySets =
    sets &&
    groupingBySets(
      input.plan,
      groupedBy,
      sets.map((set) => set.map(commuted)),
    );
  const { plan, results } = aggregateResults(
    bySets?.plan ?? input.plan,
    bySets?.keys ?? groupedBy,
    items
      .map((item) => item.expression)
      .map(commuted)
      .map(bySets?.restate ?? withoutGroupingCalls),
  );
  checkGroupedSubqueries(groupedBy, items, results);
  const available = outputIds(plan);
  const stray = results.find((result) => !readsOnly(result, available));
  if (stray !== undefined) {
    throw ungrouped(
      input.plan.output.find(({ id }) => referencesOf(stray).has(id)) as Attribute,
      keys.length > 0 || sets ? "MISSING_AGGREGATION" : "MISSING_GROUP_BY",
    );
  }
  if (groupedBy.some(hasWindow)) throw misplacedWindow();
  if (expressionsOf(plan).some(hasGenerator)) throw misplacedGenerator(false);
  // Here, unlike in a plain select list, window functions do not see the rows that a generator makes.
  const windowed = results.some((e) => hasWindow(e) && hasGenerator(e))
    ? { plan, results }
    : windowResults(plan, results);
  const grouped = items.map((item, i) => ({ ...item, expression: windowed.results[i] }));
  const relation = { ...projection(windowed.plan, grouped), beneath: input, groupedBy };
  if (bySets === undefined) return relation;
  const unaliased = unaliasing(new Map(relation.plan.output.map(({ id }, i) => [id, items[i].expression])));
  return { ...relation, overSets: (expression) => bySets.restate(commuted(unaliased(expression))) };
}
