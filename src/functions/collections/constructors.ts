import { datumOrNull } from "../../compile/value.js";
import { arrayType, mapType, VOID } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { makeStruct } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { toCommonType } from "../coercion.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { mismatch, wrongArgumentCount } from "../mismatch.js";
import { ANY, optional, repeated, T } from "../parameters.js";
import { checkKeyType, mapMaker } from "./map-keys.js";

/** The arguments at even positions, and those at odd ones. */
function splitPairs(name: string, args: readonly Expression[]): [Expression[], Expression[]] {
  if (args.length % 2 === 1) throw wrongArgumentCount(name, "an even number of", args.length);
  return [args.filter((_, i) => i % 2 === 0), args.filter((_, i) => i % 2 === 1)];
}

function fieldNameOf(value: Expression, position: number): string {
  if (value.kind === "Attribute") return value.name;
  const owner = value.args[0]?.type;
  return value.kind === "GetField" && owner.kind === "struct" ? owner.fields[value.index].name : `col${position + 1}`;
}

const struct = defineFunction({
  name: "struct",
  summary: "A struct of the values. A field has its column's name, or else `col1`, `col2` and so on.",
  parameters: { values: optional(repeated(ANY)) },
  rewrite: (args) => makeStruct(args.map(fieldNameOf), args),
  examples: [["struct(1, 'a').col2", "a"]],
});

const namedStruct = defineFunction({
  name: "named_struct",
  summary: "A struct from a name, a value, another name, and so on.",
  parameters: { namesAndValues: optional(repeated(ANY)) },
  rewrite: (args, { name, fold }) => {
    const [keys, values] = splitPairs(name, args);
    const names = keys.map(fold).map((key) => {
      if (key.kind === "Literal" && typeof key.value === "string") return key.value;
      const subclass =
        key.kind === "Literal" && key.type.kind === "string"
          ? "UNEXPECTED_NULL"
          : "CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING";
      throw mismatch(subclass, name, "the name of each field must be a constant string.");
    });
    return makeStruct(names, values);
  },
  examples: [["named_struct('x', 1, 'y', 2).y", "2"]],
});

const array = defineFunction({
  name: "array",
  summary: "An array of the values.",
  parameters: { values: optional(repeated(T)) },
  returns: ({ args }) =>
    arrayType(
      args[0]?.type ?? VOID,
      args.some((arg) => arg.nullable),
    ),
  failure: "none",
  takesNulls: true,
  emit: (_code, values) => `[${values.map(datumOrNull).join(", ")}]`,
  examples: [["array(1, 2.5, NULL)", "[1.0, 2.5, NULL]"]],
});

const makeMap = defineFunction({
  name: "map",
  internal: true,
  summary: "A map from keys of one type and values of one type, in turn.",
  parameters: { keysAndValues: optional(repeated(ANY)) },
  returns: ({ args }) =>
    mapType(
      args[0]?.type ?? VOID,
      args[1]?.type ?? VOID,
      args.some((arg, i) => i % 2 === 1 && arg.nullable),
    ),
  failure: "sql",
  takesNulls: true,
  evaluate: (call) => {
    const make = mapMaker(call);
    return (...parts: Datum[]) =>
      make(Array.from({ length: parts.length / 2 }, (_, i) => [parts[2 * i], parts[2 * i + 1]]));
  },
});

const map = defineFunction({
  name: "map",
  summary: "A map from a key, a value, another key, and so on.",
  parameters: { keysAndValues: optional(repeated(ANY)) },
  rewrite: (args, { name, settings }) => {
    const [keys, values] = splitPairs(name, args).map((half) => toCommonType(half, settings, name));
    for (const { type } of keys) checkKeyType(name, type);
    return buildCall(
      makeMap,
      keys.flatMap((key, i) => [key, values[i]]),
      settings,
    );
  },
  examples: [["map('a', 1, 'b', 2)", "{a -> 1, b -> 2}"]],
});

export const constructorFunctions: readonly SqlFunction[] = [struct, namedStruct, array, map, makeMap];
