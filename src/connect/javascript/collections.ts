import { arrayType, type DataType, field, structType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Lambda } from "../../plan/expression.js";
import { mayFail, referencesOf } from "../../plan/expression-properties.js";
import { call, callOn, cast, lambda, literal } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { unitsInHex, whole, withStandIns } from "./code-units.js";
import { orderOf } from "./comparisons.js";
import { fromEitherEnd, integerOf, positionOf } from "./conversions.js";
import { trunc } from "./numbers.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll } from "./sharing.js";
import { characterAt, lengthOfText } from "./strings.js";
import { sql } from "./template.js";

/** To the library a map is an array of pairs. */
function itemsOf({ term, type }: Pick<Operand, "term" | "type">): Term {
  if (type.kind !== "map") return term;
  return cast(call("map_entries", term), arrayType(structType([field("_1", type.key), field("_2", type.value)])));
}

function collection(items: Term, type: DataType): Term {
  return type.kind === "map" ? call("map_from_entries", items) : items;
}

const overItems = (array: Operand, change: Operand): Term =>
  call(
    "transform",
    itemsOf(array),
    lambda((item, index) => change.apply(item, index)),
  );

/** A loop whose `step` gets the state, an item and its index. */
function loop(
  items: Term,
  start: Term,
  step: (state: Term, item: Term, index: Term) => Term,
  order = (all: Term) => all,
): Term {
  const numbered = sql`transform(${items}, (item, i) -> named_struct('item', item, 'i', i))`;
  return call(
    "aggregate",
    order(numbered),
    start,
    lambda((state, each) => step(state, sql`${each}.item`, sql`${each}.i`)),
  );
}

/** A test that can throw is not run on the items after the first that passes. */
function firstIndex(array: Operand, test: Operand): Term {
  if (!mayFail(test.node)) return sql`CAST(array_position(${overItems(array, test)}, TRUE) AS INT) - 1`;
  return loop(itemsOf(array), sql`-1`, found(test));
}

const found = (test: Operand) => (index: Term, item: Term, i: Term) =>
  sql`CASE WHEN ${index} >= 0 THEN ${index} WHEN ${test.apply(item, i)} THEN ${i} ELSE -1 END`;

function usesIndex({ node }: Operand, position: number): boolean {
  const index = (node as Lambda).parameters[position];
  return index !== undefined && referencesOf(node.args[0]).has(index.id);
}

const sortedBy = (items: Term, order: (left: Term, right: Term) => Term): Term =>
  call("array_sort", items, lambda(order));

/** Java sorts by the same algorithm as V8, and is as stable. */
const toSorted: Operation = ([array, order]) =>
  sortedBy(array.term, (left, right) => {
    if (order !== undefined) return sql`CAST(signum(nanvl(${order.apply(left, right)}, 0D)) AS INT)`;
    const [a, b] = [left, right].map((item) =>
      unitsInHex({ term: sql`coalesce(${item}, 'null')`, halves: array.halves }),
    );
    return orderOf(a, b);
  });

/** An object lists the keys that are array indexes first, in order. */
const recordEntries: Operation = ([record]) => {
  const rank = (pair: Term): Term =>
    sql`least(coalesce(try_cast(regexp_extract(${pair}._1, ${"\\A(?:0|[1-9]\\d{0,9})\\z"}, 0) AS BIGINT), 4294967295), 4294967295)`;
  return sortedBy(itemsOf(record), (left, right) => orderOf(rank(left), rank(right)));
};

function lookUp([key]: readonly Operand[], { node }: Site): Term {
  const table = [...(node.data as Map<Datum, Datum>)];
  const column = (side: 0 | 1, type: DataType): Term =>
    callOn(
      "array",
      table.map((entry) => literal(entry[side], type, withStandIns)),
    );
  return sql`get(${column(1, node.type)}, CAST(array_position(${column(0, key.type)}, ${key.term}) AS INT) - 1)`;
}

export const COLLECTION_OPERATIONS: Operations = {
  array: (items, { type }) => {
    const all = callOn(
      "array",
      items.map(({ term }) => term),
    );
    return type.kind === "map" && items.length === 0 ? cast(call("map"), type) : cast(collection(all, type), type);
  },
  "array.map": ([array, change], { type }) => collection(overItems(array, change), type),
  "array.flatMap": ([array, change]) => call("flatten", overItems(array, change)),
  "array.filter": ([array, test]) =>
    call(
      "filter",
      itemsOf(array),
      lambda((item, index) => test.apply(item, index)),
    ),
  "array.some": ([array, test]) =>
    usesIndex(test, 1)
      ? sql`${firstIndex(array, test)} >= 0`
      : call(
          "exists",
          itemsOf(array),
          lambda((item) => test.apply(item)),
        ),
  "array.findIndex": ([array, test]) => firstIndex(array, test),
  "array.findLastIndex": ([array, test]) => loop(itemsOf(array), sql`-1`, found(test), (all) => call("reverse", all)),
  "array.reduce": ([array, step, start], { type }) =>
    usesIndex(step, 2)
      ? loop(itemsOf(array), cast(start.term, type), (...values) => cast(step.apply(...values), type))
      : call(
          "aggregate",
          itemsOf(array),
          cast(start.term, type),
          lambda((state, item) => cast(step.apply(state, item), type)),
        ),
  "array.toSorted": toSorted,
  "array.toReversed": ([array]) => call("reverse", array.term),
  "array.slice": ([{ term }, start, end], site) =>
    sharedAll(
      [start, end].map((index) => fromEitherEnd(integerOf(index, site), sql`size(${term})`)),
      (from, to) => sql`slice(${term}, ${from} + 1, greatest(least(${to}, size(${term})) - ${from}, 0))`,
    ),
  "array.concat": (arrays, { type }) =>
    callOn(
      "concat",
      arrays.map(({ term }) => cast(term, type)),
    ),
  "array.join": ([array, separator]) => {
    const joined = sql`array_join(${array.term}, ${separator.term})`;
    return array.halves || separator.halves ? whole(joined) : joined;
  },
  length: ([value]) => (value.type.kind === "string" ? lengthOfText(value) : call("size", value.term)),
  byteLength: ([{ term }]) => call("length", term),
  element: ([value, index]) =>
    value.type.kind === "string" ? characterAt(value, index) : call("get", itemsOf(value), positionOf(index)),
  hasElement: ([array, index]) =>
    shared(positionOf(index), (i) => sql`coalesce(${i} >= 0 AND ${i} < size(${array.term}), FALSE)`),
  positionOf: ([length, { term }]) =>
    sql`${trunc(sql`nanvl(${term}, 0D)`)} + CASE WHEN ${term} <= -1 THEN ${length.term} ELSE 0 END`,
  // A Set holds -0 as 0.
  distinct: ([{ term, type }]) =>
    call(
      "array_distinct",
      type.kind === "array" && /double|float/.test(type.element.kind) ? sql`transform(${term}, x -> x + 0F)` : term,
    ),
  mapEntries: ([map]) => itemsOf(map),
  recordEntries,
  lookup: lookUp,
};
