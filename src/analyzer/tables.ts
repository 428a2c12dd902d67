import { FiresteelError, notImplemented } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { cachedRelation } from "../plan/build-plan.js";
import type { CachedTable } from "../plan/logical-plan.js";
import type { ParsedTable, ParsedTableAlias, ParsedWith } from "../plan/parsed-plan.js";
import { depthOf, isVolatilePlan } from "../plan/plan-properties.js";
import { qualified } from "./column-operators.js";
import type { CacheSlot } from "./context.js";
import { removeSubqueries } from "./decorrelate/remove-subqueries.js";
import type { Environment } from "./environment.js";
import { checkPlanDepth } from "./limits.js";
import { quoted } from "./lookup.js";
import { type Column, type Relation, visibleColumns, visiblePlan } from "./relation.js";

const FILE_FORMATS = /^(parquet|csv|json|orc|avro|text|binaryfile)$/i;

/** How the columns of a cached table could be named when it was first resolved. */
const cachedColumns = new WeakMap<CachedTable, readonly Column[]>();

export function resolveTable({ name }: ParsedTable, environment: Environment): Relation {
  const key = name.join(".").toLowerCase();
  const names = [...(environment.statement?.viewNames ?? [])];
  for (let table = environment.commonTables; table !== undefined; table = table.outer) {
    if (name.length === 1 && table.name === key) return table.read();
    names.push(table.name);
  }
  const view = environment.statement?.views.get(key);
  if (view !== undefined) {
    return qualified(
      environment.resolve(view, { ...environment, statement: undefined, commonTables: undefined, outer: undefined }),
      name,
    );
  }
  if (name.length === 2 && FILE_FORMATS.test(name[0])) {
    throw notImplemented("a file's path in place of a table", "Use spark.read and createTempView().");
  }
  const hint = didYouMean(key, names) || " Make one with createOrReplaceTempView().";
  throw new FiresteelError("TABLE_OR_VIEW_NOT_FOUND", `There is no table or view named ${quoted(name)}.${hint}`);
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
