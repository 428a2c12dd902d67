import { containsKind } from "../../core/data-types.js";
import { spreadsIntoColumns } from "../../core/shape.js";
import { decoderFor } from "../../encoders/decode.js";
import { resolveCall } from "../../functions/registry.js";
import { comparableOf, type Purpose } from "../../lambda/comparable.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerValue } from "../../lambda/lower.js";
import type { Lowered } from "../../lambda/lowered.js";
import { makeStruct, named } from "../../plan/build-expression.js";
import type { AggregateCall, Expression, Named, SortKey } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { OrderKey, UserFunction } from "../../plan/typed-plan.js";
import { columnsOf, computedOnce, type Valued } from "./rows.js";

export function keyOf(linker: Linker, user: UserFunction, plan: LogicalPlan, row: Lowered): Valued {
  return computedOnce({ plan, value: lowerValue(linker, user, [row], { isCompared: true }) });
}

/** The engine cannot compare objects, and would compare maps by the order of their entries. */
function needsStandIn({ expression: { type } }: Lowered): boolean {
  return containsKind(type, "object") || containsKind(type, "map");
}

/** The expressions that two keys are compared by, the most important first. */
export function comparedParts(key: Lowered, purpose: Purpose): Expression[] {
  if (needsStandIn(key))
    return [comparableOf(key.expression, purpose, decoderFor(key.shape, key.expression.type, "key"))];
  return columnsOf(key).map(([, part]) => part);
}

export function sortKeysOf(
  linker: Linker,
  keys: readonly OrderKey[],
  source: LogicalPlan,
  row: Lowered,
): { plan: LogicalPlan; keys: SortKey[] } {
  let plan = source;
  const sortKeys = keys.flatMap(({ key: user, descending }) => {
    const key = keyOf(linker, user, plan, row);
    plan = key.plan;
    return comparedParts(key.value, "order").map((expression) => ({ expression, descending, nullsFirst: !descending }));
  });
  return { plan, keys: sortKeys };
}

/** What an `Aggregate` needs to group by a key and to give it back. */
export interface GroupKey {
  readonly keys: readonly Named[];
  readonly calls: readonly Named<AggregateCall>[];
  /** The key, in terms of the aggregate's output. */
  readonly value: Lowered;
}

export function groupKeyOf(key: Lowered, linker: Linker): GroupKey {
  const { shape, expression } = key;
  const keys = comparedParts(key, "equality").map((part) => named(part.kind === "Attribute" ? part.name : "key", part));
  const attributes = keys.map(({ attribute }) => attribute);
  if (needsStandIn(key)) {
    const first = named(
      "key",
      resolveCall("first", [{ ...expression, nullable: false }], linker.settings) as AggregateCall,
    );
    return { keys, calls: [first], value: { shape, expression: first.attribute } };
  }
  const whole = spreadsIntoColumns(shape)
    ? makeStruct(
        columnsOf(key).map(([name]) => name),
        attributes,
      )
    : attributes[0];
  // With no key at all, there would be one group even for no rows.
  return { keys: keys.length > 0 ? keys : [named("key", expression)], calls: [], value: { shape, expression: whole } };
}
