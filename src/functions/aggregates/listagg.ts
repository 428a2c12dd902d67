import { Buffer } from "node:buffer";
import { arrayType, BINARY, STRING, VOID } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { makeStruct } from "../../plan/build-expression.js";
import type { SortKey } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { printDirection } from "../../plan/print-expression.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { asCalled, type Display } from "../display.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ANY, constant, oneOf, withDefault } from "../parameters.js";
import { unlessNull } from "./null-rows.js";
import { invalidWithinGroup, withinGroupText } from "./within-group.js";

type Direction = Omit<SortKey, "expression">;

/** A value and then its keys. */
type Item = readonly Datum[];

function compareItems(a: Item, b: Item, directions: readonly Direction[]): number {
  for (const [i, { descending, nullsFirst }] of directions.entries()) {
    const [x, y] = [a[i + 1], b[i + 1]];
    const isReversed = x === null || y === null ? !nullsFirst : descending;
    const order = compareDatums(x, y);
    if (order !== 0) return isReversed ? -order : order;
  }
  return 0;
}

function joinBytes(parts: readonly Uint8Array[], delimiter: Uint8Array | null): Uint8Array {
  return new Uint8Array(Buffer.concat(parts.flatMap((part, i) => (i > 0 && delimiter ? [delimiter, part] : [part]))));
}

const joinItems = defineFunction({
  name: "listagg",
  internal: true,
  summary: "Joins an array of values, or of structs of a value and its keys if `data` has their directions.",
  parameters: { items: ANY, delimiter: ANY },
  returns: STRING,
  failure: "none",
  nullable: true,
  takesNulls: true,
  evaluate: ({ type, data }) => {
    const directions = data as readonly Direction[];
    const inOrder = (items: readonly Item[]): readonly Datum[] =>
      directions.length === 0
        ? items
        : items.toSorted((a, b) => compareItems(a, b, directions)).map(([value]) => value);
    return (items: readonly Item[], delimiter: Datum): Datum => {
      if (items.length === 0) return null;
      if (type.kind === "binary") return joinBytes(inOrder(items) as Uint8Array[], delimiter as Uint8Array | null);
      return inOrder(items).join((delimiter ?? "") as string);
    };
  },
});

const display: Display = (call) => {
  if (call.order === undefined) return asCalled(call);
  const keys = call.order.map((key) => `${key.text()} ${printDirection(key)}`);
  return asCalled({ ...call, name: "listagg" }) + withinGroupText(keys.join(", "));
};

const listagg = defineFunction({
  name: "listagg",
  aliases: ["string_agg"],
  summary: "The strings or binary values that are not NULL, joined, in the order of WITHIN GROUP if there is one.",
  parameters: {
    value: oneOf(STRING, BINARY),
    delimiter: constant({ ...withDefault(VOID, null), accepts: [STRING, BINARY, VOID] }),
  },
  takesOrder: true,
  display,
  isAggregate: true,
  rewrite: ([value, delimiter], { name, order, distinct, settings, aggregate }) => {
    const keys = order.map(({ expression }) => expression);
    if (distinct && !keys.every((key) => new ExpressionIds().same(key, value))) {
      throw invalidWithinGroup(
        "MISMATCH_WITH_DISTINCT_INPUT",
        name,
        "with DISTINCT can be ordered only by the string that it joins.",
      );
    }
    if (delimiter.type.kind !== "void" && delimiter.type.kind !== value.type.kind) {
      throw differentTypes(name, [value.type, delimiter.type]);
    }
    for (const { type } of keys) checkOrderable(name, type);
    const parts = [value, ...keys];
    const item =
      keys.length === 0
        ? value
        : unlessNull(
            [value],
            makeStruct(
              parts.map((_, i) => `col${i + 1}`),
              parts,
            ),
          );
    const items = aggregate("collect", [item], arrayType(item.type, false), { nullable: false });
    const data = order.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
    return buildCall(joinItems, [items, delimiter], settings, { data, type: value.type });
  },
  examples: [["listagg(x, '-') WITHIN GROUP (ORDER BY x) FROM VALUES ('b'), (NULL), ('a') AS t(x)", "a-b"]],
});

export const listaggFunctions: readonly SqlFunction[] = [listagg, joinItems];
