import { BOOLEAN, type DataType, type Field, field, mapType } from "../../core/data-types.js";
import { type Datum, datumIdentity } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import type { Expression } from "../../plan/expression.js";
import { mayBecomeNull } from "../cast/cast-rules.js";
import { coerceTo, commonType } from "../coercion.js";
import { defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { exactly, lambdaOf } from "../parameters.js";
import { type Entries, mapOf, TYPED_MAP } from "./element-types.js";
import type { Callback } from "./higher-order.js";
import { checkKeyType, mapMaker } from "./map-keys.js";

const KEY_AND_VALUE = ["key", "value"];

function keyAndValue([map]: readonly Expression[]): Field[] {
  const { key, value, valueContainsNull } = mapOf(map);
  return [field("key", key, false), field("value", value, valueContainsNull)];
}

const mapFilter = defineFunction({
  name: "map_filter",
  summary: "The entries for which a lambda of the key and the value is true.",
  parameters: { map: TYPED_MAP, test: lambdaOf(KEY_AND_VALUE, keyAndValue, { result: exactly(BOOLEAN) }) },
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (entries: Entries, test: Callback) => entries.filter(([key, value]) => test(key, value)),
  examples: [["map_filter(map('a', 1, 'b', 2), (k, v) -> v > 1)", "{b -> 2}"]],
});

const transformKeys = defineFunction({
  name: "transform_keys",
  summary: "The map with each key replaced by what a lambda of the key and the value gives.",
  parameters: { map: TYPED_MAP, change: lambdaOf(KEY_AND_VALUE, keyAndValue) },
  returns: ({ args: [map, change] }) => {
    checkKeyType("transform_keys", change.type);
    return { ...mapOf(map), key: change.type };
  },
  failure: "sql",
  evaluate: (call) => {
    const make = mapMaker(call);
    return (entries: Entries, change: Callback) => make(entries.map(([key, value]) => [change(key, value), value]));
  },
  examples: [["transform_keys(map('a', 1), (k, v) -> upper(k))", "{A -> 1}"]],
});

const transformValues = defineFunction({
  name: "transform_values",
  summary: "The map with each value replaced by what a lambda of the key and the value gives.",
  parameters: { map: TYPED_MAP, change: lambdaOf(KEY_AND_VALUE, keyAndValue) },
  returns: ({ args: [map, change] }) => mapType(mapOf(map).key, change.type, change.nullable),
  failure: "none",
  evaluate: () => (entries: Entries, change: Callback) => entries.map(([key, value]) => [key, change(key, value)]),
  examples: [["transform_values(map('a', 1), (k, v) -> v * 10)", "{a -> 10}"]],
});

/** No key may be lost on the way to it, even in a mode in which that would be an error. */
function commonKeyType([left, right]: readonly Expression[], settings: Settings): DataType {
  const types = [mapOf(left).key, mapOf(right).key];
  const common = commonType(types, settings);
  if (common === undefined || types.some((type) => mayBecomeNull(type, common, "legacy"))) {
    throw differentTypes("map_zip_with", types, "MAP_ZIP_WITH_DIFF_TYPES");
  }
  checkOrderable("map_zip_with", common);
  return common;
}

const mapZipWith = defineFunction({
  name: "map_zip_with",
  summary: "A map from each key of either map to what a lambda of it and both values gives. A missing value is NULL.",
  parameters: {
    left: TYPED_MAP,
    right: TYPED_MAP,
    combine: lambdaOf(["key", "left", "right"], (maps, settings) => [
      field("key", commonKeyType(maps, settings), false),
      ...maps.map((map) => field("value", mapOf(map).value)),
    ]),
  },
  prepare: (args, { settings }) => {
    const key = commonKeyType(args, settings);
    return args.map((arg, i) => (i < 2 ? coerceTo(arg, { ...mapOf(arg), key }, settings) : arg));
  },
  returns: ({ args: [left, , combine] }) => mapType(mapOf(left).key, combine.type, combine.nullable),
  failure: "none",
  evaluate: () => (left: Entries, right: Entries, combine: Callback) => {
    const rows = new Map<unknown, Datum[]>(left.map(([key, value]) => [datumIdentity(key), [key, value, null]]));
    for (const [key, value] of right) {
      const identity = datumIdentity(key);
      rows.set(identity, [key, rows.get(identity)?.[1] ?? null, value]);
    }
    return Array.from(rows.values(), (row) => [row[0], combine(...row)]);
  },
  examples: [["map_zip_with(map('a', 1), map('a', 2, 'b', 3), (k, l, r) -> l + r)", "{a -> 3, b -> NULL}"]],
});

export const higherOrderMapFunctions: readonly SqlFunction[] = [mapFilter, transformKeys, transformValues, mapZipWith];
