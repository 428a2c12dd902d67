import { BOOLEAN, isOrderable, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { resolveCast } from "../functions/cast/resolve-cast.js";
import { sessionMode } from "../functions/coercion.js";
import { sort } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { referencesOfAll } from "../plan/expression-properties.js";
import type { ParsedExpression, ParsedSortKey } from "../plan/parsed-expression.js";
import type { ParsedFilter, ParsedHaving, ParsedSort } from "../plan/parsed-plan.js";
import { isKeywordAll, itemAt } from "./aggregates.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { filterGroups } from "./filter-groups.js";
import { withoutGroupingCalls } from "./grouping-sets.js";
import { filterReaching, reach } from "./reach.js";
import { type Relation, visibleColumns } from "./relation.js";
import { asCondition, ofColumn, type Resolved, type Scope } from "./resolved.js";
import { firstOf, scopeOf } from "./scopes.js";

/** The relation, then the inputs of its projections, as far down as the input of an aggregate. */
function layersOf(relation: Relation): Relation[] {
  const layers = [relation];
  for (let layer = relation; layer.beneath !== undefined; layer = layer.beneath) {
    layers.push(layer.beneath);
    if (layer.groupedBy !== undefined) break;
  }
  return layers;
}

function isGrouped(relation: Relation): boolean {
  return layersOf(relation).at(-2)?.groupedBy !== undefined;
}

/** Resolves the expressions of a filter or a sort, which may be over the grouping sets beneath it. */
function resolving(scope: Scope, input: Relation, environment: Environment): (node: ParsedExpression) => Resolved {
  const overSets = layersOf(input).at(-2)?.overSets;
  const resolver = new ExpressionResolver(scope, { ...environment, keysMayBeNull: overSets !== undefined });
  return (node) => {
    const resolved = resolver.resolve(node);
    return { ...resolved, expression: (overSets ?? withoutGroupingCalls)(resolved.expression) };
  };
}

/** The columns of a relation, then those that were not selected. Aggregate functions read the rows that were grouped. */
function reachingScope(relation: Relation, settings: Settings): Scope {
  const scopes = layersOf(relation).map((layer) => scopeOf(layer.columns, settings));
  if (!isGrouped(relation)) return firstOf(scopes);
  return { ...firstOf(scopes), insideAggregates: firstOf([scopes[scopes.length - 1], ...scopes]) };
}

export function resolveFilter(node: ParsedFilter, input: Relation, environment: Environment): Relation {
  return filterIn(reachingScope(input, environment.context.settings), node.condition, input, environment);
}

/**
 * A column that is grouped hides an item of the same name. So does one that is inside a key, unless the condition
 * only makes sense with the item: `SELECT year(d) AS d ... GROUP BY year(d) HAVING d > 2000`.
 */
export function resolveHaving(node: ParsedHaving, input: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const { beneath, groupedBy = [] } = input;
  const scope = reachingScope(input, settings);
  const preferring = (keys: readonly Expression[]): Relation => {
    const ids = referencesOfAll(keys);
    const grouped = scopeOf(beneath?.columns.filter(({ attribute }) => ids.has(attribute.id)) ?? [], settings);
    return filterIn(
      { ...scope, find: firstOf([grouped, scope]).find },
      node.condition,
      input,
      environment,
      filterGroups,
    );
  };
  const plainKeys = groupedBy.filter((key) => key.kind === "Attribute");
  try {
    return preferring(groupedBy);
  } catch (error) {
    if (plainKeys.length === groupedBy.length) throw error;
    return preferring(plainKeys);
  }
}

function filterIn(
  scope: Scope,
  node: ParsedExpression,
  input: Relation,
  environment: Environment,
  apply = filterReaching,
): Relation {
  try {
    const condition = resolving(scope, input, environment)(node);
    if (condition.aggregates && !isGrouped(input)) {
      const detail = `The condition ${condition.text()} has an aggregate function in it. Use HAVING, or filter after agg().`;
      throw new FiresteelError("INVALID_WHERE_CONDITION", detail);
    }
    // HAVING, unlike WHERE, casts its condition.
    const mode = sessionMode(environment.context.settings);
    const expression = apply === filterGroups ? resolveCast(condition.expression, BOOLEAN, mode) : condition.expression;
    return {
      ...input,
      plan: apply(input.plan, asCondition({ ...condition, expression }, "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN")),
    };
  } catch (error) {
    throw placed(error, environment.site, node.span);
  }
}

/** A name that several items of the select list have is looked for among the columns that they were made from. */
function sortScope(input: Relation, settings: Settings): Scope {
  const scope = reachingScope(input, settings);
  const find: Scope["find"] = (name) => {
    try {
      return scope.find(name);
    } catch (error) {
      const isAmbiguous = error instanceof FiresteelError && error.code === "AMBIGUOUS_REFERENCE";
      const found = isAmbiguous ? input.beneath && scopeOf(input.beneath.columns, settings).find(name) : undefined;
      if (found === undefined) throw error;
      return found;
    }
  };
  return { ...scope, find };
}

export function resolveSort(node: ParsedSort, input: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const resolve = resolving(sortScope(input, settings), input, environment);
  const columns = visibleColumns(input).map((column) => ofColumn(column));
  const byAll = isKeywordAll(
    node.keys.map((key) => key.expression),
    scopeOf(input.columns, settings),
  );
  const valuesOf = ({ expression }: ParsedSortKey): Resolved[] => {
    if (byAll) return columns;
    return [expression.kind === "Ordinal" ? itemAt(expression, columns, "ORDER", environment) : resolve(expression)];
  };
  const keys = node.keys.flatMap((key) => valuesOf(key).map((value) => ({ key, value })));
  for (const {
    expression: { type },
    text,
    aggregates,
  } of keys.map(({ value }) => value)) {
    if (aggregates && !isGrouped(input)) {
      throw new FiresteelError(
        "UNSUPPORTED_EXPR_FOR_OPERATOR",
        `Cannot sort by ${text()}, since the rows are not grouped.`,
      );
    }
    if (!isOrderable(type)) {
      throw new FiresteelError(
        "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
        `Cannot sort by ${text()}: ${typeSql(type)} has no order.`,
      );
    }
  }
  const { plan, expressions } = reach(
    input.plan,
    keys.map(({ value }) => value.expression),
  );
  return {
    ...input,
    plan: sort(
      plan,
      keys.map(({ key }, i) => ({ ...key, expression: expressions[i] })),
    ),
  };
}
