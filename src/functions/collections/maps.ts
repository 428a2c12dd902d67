import { arrayType, field, mapType, STRING, type StructType, structType } from "../../core/data-types.js";
import { invalidArgument } from "../../core/errors.js";
import { toCommonType } from "../coercion.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { differentTypes, mismatch } from "../mismatch.js";
import { ANY, ARRAY, exactly, MAP, optional, repeated, type TypeFamily, text, withDefault } from "../parameters.js";
import { splitAround } from "../strings/regexp.js";
import { refuseBareNull } from "./array-search.js";
import { arrayOf, comparableType, type Entries, type Entry, type Items, mapOf, TYPED_MAP } from "./element-types.js";
import { checkKeyType, mapMaker } from "./map-keys.js";

const ARRAY_OF_PAIRS: TypeFamily = {
  kind: "family",
  name: "an ARRAY of structs with two fields",
  has: (type) => type.kind === "array" && type.element.kind === "struct" && type.element.fields.length === 2,
};

const mapKeys = defineFunction({
  name: "map_keys",
  summary: "An array of a map's keys.",
  parameters: { map: MAP },
  returns: ({ args }) => arrayType(mapOf(args[0]).key),
  failure: "none",
  evaluate: () => (entries: Entries) => entries.map(([key]) => key),
  examples: [["map_keys(map('a', 1, 'b', 2))", "[a, b]"]],
});

const mapValues = defineFunction({
  name: "map_values",
  summary: "An array of a map's values.",
  parameters: { map: MAP },
  returns: ({ args }) => arrayType(mapOf(args[0]).value),
  failure: "none",
  evaluate: () => (entries: Entries) => entries.map(([, value]) => value),
  examples: [["map_values(map('a', 1, 'b', 2))", "[1, 2]"]],
});

const mapEntries = defineFunction({
  name: "map_entries",
  summary: "An array of structs of each `key` and its `value`.",
  parameters: { map: MAP },
  returns: ({ args }) => {
    const { key, value, valueContainsNull } = mapOf(args[0]);
    return arrayType(structType([field("key", key, false), field("value", value, valueContainsNull)]), false);
  },
  failure: "none",
  emit: (_code, [map]) => map.datum,
  examples: [["map_entries(map('a', 1))", "[{a, 1}]"]],
});

const mapContainsKey = defineFunction({
  name: "map_contains_key",
  summary: "Whether a map has a key.",
  parameters: { map: TYPED_MAP, key: text(ANY) },
  rewrite: ([map, key], { name, settings, apply }) => {
    refuseBareNull(name, key);
    const types = [mapOf(map).key, key.type] as const;
    if (comparableType(...types, settings) === undefined) throw differentTypes(name, types, "MAP_FUNCTION_DIFF_TYPES");
    return apply("array_contains", apply("map_keys", map), key);
  },
  examples: [["map_contains_key(map('a', NULL), 'a')", "true"]],
});

const mapFromArrays = defineFunction({
  name: "map_from_arrays",
  summary: "A map from an array of keys and an equally long one of values.",
  parameters: { keys: ARRAY, values: ARRAY },
  prepare: (args, { name }) => {
    checkKeyType(name, args[0].type);
    return args;
  },
  returns: ({ args: [keys, values] }) =>
    mapType(arrayOf(keys).element, arrayOf(values).element, arrayOf(values).containsNull),
  failure: "sql",
  evaluate: (call) => {
    const make = mapMaker(call);
    return (keys: Items, values: Items) => {
      if (keys.length === values.length) return make(keys.map((key, i) => [key, values[i]]));
      throw invalidArgument(
        `\`map_from_arrays\` has ${keys.length} keys and ${values.length} values. Give as many of each.`,
      );
    };
  },
  examples: [["map_from_arrays(array('a', 'b'), array(1, 2))", "{a -> 1, b -> 2}"]],
});

const mapFromEntries = defineFunction({
  name: "map_from_entries",
  summary: "A map from an array of structs of a key and a value. It is NULL if any struct is.",
  parameters: { entries: ARRAY_OF_PAIRS },
  returns: ({ args }) => {
    const [key, value] = (arrayOf(args[0]).element as StructType).fields;
    checkKeyType("map_from_entries", key.type);
    return mapType(key.type, value.type, value.nullable);
  },
  failure: "sql",
  nullable: ({ args }) => arrayOf(args[0]).containsNull,
  evaluate: (call) => {
    const make = mapMaker(call);
    return (entries: readonly (Entry | null)[]) => (entries.includes(null) ? null : make(entries as Entries));
  },
  examples: [["map_from_entries(array(('a', 1), ('b', 2)))", "{a -> 1, b -> 2}"]],
});

const mapConcat = defineFunction({
  name: "map_concat",
  summary: "One map with the entries of all the maps.",
  parameters: { maps: optional(repeated(ANY)) },
  prepare: (args, { name, settings }) => {
    if (args.every(({ type }) => type.kind === "map")) return toCommonType(args, settings, name);
    throw mismatch("MAP_CONCAT_DIFF_TYPES", name, "every argument must be a map.");
  },
  returns: ({ args }) => args[0]?.type ?? mapType(STRING, STRING),
  failure: "sql",
  evaluate: (call) => {
    const make = mapMaker(call);
    return (...maps: Entries[]) => make(maps.flat());
  },
  examples: [["map_concat(map('a', 1), map('b', 2))", "{a -> 1, b -> 2}"]],
});

const strToMap = defineFunction({
  name: "str_to_map",
  summary: "A map from text such as `a:1,b:2`. Both delimiters are regular expressions.",
  parameters: { value: exactly(STRING), betweenPairs: withDefault(STRING, ","), afterKey: withDefault(STRING, ":") },
  returns: mapType(STRING, STRING),
  failure: "sql",
  evaluate: (call) => {
    const make = mapMaker(call);
    return (value: string, betweenPairs: string, afterKey: string) =>
      make(
        splitAround(value, betweenPairs, -1).map((pair) => {
          const [key, rest = null] = splitAround(pair, afterKey, 2);
          return [key, rest];
        }),
      );
  },
  examples: [["str_to_map('a=1;b', ';', '=')", "{a -> 1, b -> NULL}"]],
});

export const mapFunctions: readonly SqlFunction[] = [
  mapFromArrays,
  mapFromEntries,
  strToMap,
  mapConcat,
  mapKeys,
  mapValues,
  mapEntries,
  mapContainsKey,
];
