import { BIGINT, BOOLEAN } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import type { Wide } from "../../core/wide.js";
import type { Expression } from "../../plan/expression.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY, ARRAY, INTEGRAL, text } from "../parameters.js";
import {
  arrayOf,
  asArrayAndElement,
  comparableType,
  type Items,
  ofOrderedElements,
  TYPED_ARRAY,
} from "./element-types.js";
import { cardinality } from "./elements.js";

export function refuseBareNull(name: string, { type }: Expression): void {
  if (type.kind === "void")
    throw mismatch("NULL_TYPE", name, "a bare NULL is never found. Test with exists() and IS NULL.");
}

function indexOf(items: Items, value: Datum): number {
  return items.findIndex((item) => compareDatums(item, value) === 0);
}

const arrayContains = defineFunction({
  name: "array_contains",
  summary: "Whether an element equals the value. If none does but one is NULL, it is NULL.",
  parameters: { array: TYPED_ARRAY, value: text(ANY) },
  prepare: (args, context) => {
    refuseBareNull(context.name, args[1]);
    return ofOrderedElements(asArrayAndElement(context.name, args, context.settings, comparableType), context);
  },
  returns: BOOLEAN,
  failure: "none",
  nullable: ({ args }) => arrayOf(args[0]).containsNull,
  evaluate: () => (items: Items, value: Datum) => indexOf(items, value) >= 0 || (items.includes(null) ? null : false),
  examples: [["array_contains(array(4, 7), 7)", "true"]],
});

const arrayPosition = defineFunction({
  name: "array_position",
  summary: "Where the first element that equals the value is, counted from 1, or 0 if there is none.",
  parameters: { array: TYPED_ARRAY, value: text(ANY) },
  prepare: (args, context) => ofOrderedElements(asArrayAndElement(context.name, args, context.settings), context),
  returns: BIGINT,
  failure: "none",
  evaluate: () => (items: Items, value: Datum) => indexOf(items, value) + 1,
  examples: [["array_position(array(4, 7, 7), 7)", "2"]],
});

function extreme(name: string, sign: 1 | -1, result: string): SqlFunction {
  return defineFunction({
    name,
    summary: `The ${sign > 0 ? "greatest" : "least"} element that is not NULL.`,
    parameters: { array: ARRAY },
    prepare: ofOrderedElements,
    returns: ({ args }) => arrayOf(args[0]).element,
    failure: "none",
    nullable: true,
    evaluate: () => (items: Items) =>
      items.reduce(
        (best, item) => (item !== null && (best === null || sign * compareDatums(item, best) > 0) ? item : best),
        null,
      ),
    examples: [[`${name}(array(4, NULL, 7))`, result]],
  });
}

const get = defineFunction({
  name: "get",
  summary: "An array's element, counted from 0, or NULL if there is none there.",
  parameters: { array: TYPED_ARRAY, index: INTEGRAL },
  returns: ({ args }) => arrayOf(args[0]).element,
  failure: "none",
  nullable: true,
  evaluate: () => (items: Items, index: Wide) => items[Number(index)] ?? null,
  examples: [["get(array('a', 'b'), 2)", "NULL"]],
});

const arraySize = defineFunction({
  name: "array_size",
  summary: "The number of an array's elements.",
  parameters: { array: ARRAY },
  rewrite: (args, { settings }) => buildCall(cardinality, args, settings),
  examples: [["array_size(array(4, NULL))", "2"]],
});

export const arraySearchFunctions: readonly SqlFunction[] = [
  get,
  arraySize,
  arrayContains,
  arrayPosition,
  extreme("array_min", -1, "4"),
  extreme("array_max", 1, "7"),
];
