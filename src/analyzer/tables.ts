import { tableNotFound } from "../catalog/names.js";
import { cachedRelation } from "../plan/build-plan.js";
import type { CachedTable } from "../plan/logical-plan.js";
import { type ParsedTable, type ParsedTableAlias, type ParsedWith, tableKey } from "../plan/parsed-plan.js";
import { depthOf, isVolatilePlan } from "../plan/plan-properties.js";
import { qualified } from "./column-operators.js";
import type { CacheSlot } from "./context.js";
import { removeSubqueries } from "./decorrelate/remove-subqueries.js";
import type { Environment } from "./environment.js";
import { checkPlanDepth } from "./limits.js";
import { type Column, type Relation, visibleColumns, visiblePlan } from "./relation.js";

/** How the columns of a cached table could be named when it was first resolved. */
const cachedColumns = new WeakMap<CachedTable, readonly Column[]>();

export function resolveTable({ name }: ParsedTable, environment: Environment): Relation {
  const key = name.join(".").toLowerCase();
  for (let table = environment.commonTables; table !== undefined; table = table.outer) {
    if (name.length === 1 && table.name === key) return table.read();
  }
  const view = environment.statement?.views.get(tableKey(name));
  if (view === undefined) throw tableNotFound(name, []);
  const relation = environment.resolve(view, {
    ...environment,
    statement: undefined,
    commonTables: undefined,
    outer: undefined,
  });
  return qualified(relation, (view.kind === "Named" && view.qualifier) || name);
}

export function resolveWith({ definitions, child }: ParsedWith, environment: Environment): Relation {
  let inner = environment;
  for (const definition of definitions) {
    const read = commonTableReader(definition, inner);
    inner = { ...inner, commonTables: { name: definition.name.toLowerCase(), read, outer: inner.commonTables } };
  }
  return environment.resolve(child, inner);
}

/** Each use resolves the definition anew, unless it is random: then all must see the same rows. */
function commonTableReader(definition: ParsedTableAlias, environment: Environment): () => Relation {
  const first = environment.resolve(definition, environment);
  checkPlanDepth(depthOf(first.plan));
  if (isVolatilePlan(first.plan)) {
    const slot: CacheSlot = {};
    return () => readCached(slot, () => first);
  }
  const unused = [first];
  return () => unused.pop() ?? environment.resolve(definition, environment);
}

/** A read of the slot's table. `resolve` is called only if the slot is empty. */
export function readCached(slot: CacheSlot, resolve: () => Relation): Relation {
  if (slot.filled === undefined) {
    const relation = resolve();
    slot.filled = { table: { plan: removeSubqueries(visiblePlan(relation)) }, shape: relation.shape };
    cachedColumns.set(slot.filled.table, visibleColumns(relation));
  }
  const { table, shape } = slot.filled;
  const plan = cachedRelation(table);
  const before = cachedColumns.get(table) as readonly Column[];
  return {
    plan,
    shape,
    columns: plan.output.map((attribute, i) => ({ ...before[i], attribute, identity: attribute.id })),
  };
}
