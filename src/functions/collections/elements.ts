import { childTypes, type DataType, INT } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import { coalesce, literal } from "../../plan/build-expression.js";
import { implicitCast } from "../coerce-arguments.js";
import { coerceTo } from "../coercion.js";
import {
  buildCall,
  type CallInfo,
  type ComputedFunction,
  defineFunction,
  FAILS_IF_ANSI,
  type SqlFunction,
} from "../define.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ANY, ARRAY, INTEGRAL, MAP, oneOf, SMALL_INTEGER, type TypeFamily, text, typedBy } from "../parameters.js";
import { TYPED_ARRAY, TYPED_MAP, tightType } from "./element-types.js";

/** An array's element type, or a map's value type. */
function itemType({ args }: CallInfo): DataType {
  return childTypes(args[0].type).at(-1) as DataType;
}

/** An INT or narrower, and not a bare NULL. */
export const SMALL_INDEX: TypeFamily = { ...SMALL_INTEGER, ofNull: undefined, ofOther: undefined };

export function zeroIndex(): FiresteelError {
  return new FiresteelError("INVALID_INDEX_OF_ZERO", "There is no index 0. The first element is 1.");
}

function outOfBounds(code: string, index: Wide, { length }: readonly Datum[]): FiresteelError {
  return new FiresteelError(
    code,
    `There is no index ${index} in an array of ${length}. Use try_element_at to get NULL.`,
  );
}

const getArrayItem = defineFunction({
  name: "get_array_item",
  internal: true,
  summary: "`array[index]`, counted from 0.",
  parameters: { array: ARRAY, index: INTEGRAL },
  returns: itemType,
  failure: FAILS_IF_ANSI.failure,
  nullable: true,
  evaluate:
    ({ settings }) =>
    (array: readonly Datum[], index: Wide) => {
      if (index >= 0 && index < array.length) return array[index as number];
      if (settings.ansi) throw outOfBounds("INVALID_ARRAY_INDEX", index, array);
      return null;
    },
});

const getMapValue = defineFunction({
  name: "get_map_value",
  internal: true,
  summary: "`map[key]`, or NULL if the map lacks the key.",
  parameters: { map: MAP, key: typedBy(([map]) => childTypes(map.type)[0]) },
  returns: itemType,
  failure: "none",
  nullable: true,
  evaluate: () => (entries: readonly (readonly Datum[])[], key: Datum) =>
    entries.find((entry) => compareDatums(entry[0], key) === 0)?.[1] ?? null,
});

const arrayElement = defineFunction({
  name: "element_at",
  internal: true,
  summary: "An element counted from 1, or from the end. `data` says whether one past either end is an error.",
  parameters: { array: ARRAY, index: INT },
  returns: itemType,
  failure: "sql",
  nullable: true,
  evaluate:
    ({ data: isStrict }) =>
    (array: readonly Datum[], index: number) => {
      if (index === 0) throw zeroIndex();
      if (Math.abs(index) <= array.length) return array[index > 0 ? index - 1 : array.length + index];
      if (isStrict) throw outOfBounds("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", index, array);
      return null;
    },
});

function elementAt(name: string, summary: string, example: readonly [string, string]): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { collection: oneOf(TYPED_ARRAY, TYPED_MAP), key: text(ANY) },
    rewrite: ([collection, key], { settings }) => {
      const { type } = collection;
      if (type.kind !== "map") {
        const index = implicitCast(key, [SMALL_INDEX], settings, name, 1);
        return buildCall(arrayElement, [collection, index], settings, { data: settings.ansi && name === "element_at" });
      }
      const keyType = tightType(type.key, key.type, settings);
      if (keyType === undefined) throw differentTypes(name, [type.key, key.type], "MAP_FUNCTION_DIFF_TYPES");
      checkOrderable(name, keyType);
      const args = [coerceTo(collection, { ...type, key: keyType }, settings), coerceTo(key, keyType, settings)];
      return buildCall(getMapValue, args, settings);
    },
    examples: [example],
  });
}

export const cardinality: ComputedFunction = defineFunction({
  name: "cardinality",
  internal: true,
  summary: "The number of an array's elements, or of a map's entries.",
  parameters: { collection: oneOf(ARRAY, MAP) },
  returns: INT,
  failure: "none",
  emit: (_code, [collection]) => `${collection.datum}.length`,
});

const size = defineFunction({
  name: "size",
  aliases: ["cardinality"],
  summary: "The number of an array's elements, or of a map's entries. Outside ANSI mode, that of NULL is -1.",
  parameters: { collection: oneOf(ARRAY, MAP) },
  rewrite: (args, { settings }) => {
    const count = buildCall(cardinality, args, settings);
    return settings.ansi ? count : coalesce([count, literal(-1, INT)]);
  },
  examples: [["size(array(4, NULL))", "2"]],
});

export const elementFunctions: readonly SqlFunction[] = [
  elementAt("element_at", "A map's value for a key, or an array's element, counted from 1 or back from -1.", [
    "element_at(array('a', 'b', 'c'), -1)",
    "c",
  ]),
  elementAt("try_element_at", "Like `element_at`, but NULL past either end of an array.", [
    "try_element_at(array('a'), 2)",
    "NULL",
  ]),
  cardinality,
  size,
  getArrayItem,
  getMapValue,
  arrayElement,
];
