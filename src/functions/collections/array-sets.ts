import { arrayType, BOOLEAN } from "../../core/data-types.js";
import { type Datum, datumIdentity } from "../../core/datum.js";
import { defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { ARRAY } from "../parameters.js";
import { arrayOf, asLikeArrays, type Items, ofOrderedElements, TYPED_ARRAY } from "./element-types.js";

/** The first of each value, with -0 as 0. */
function distinct(items: Items): Datum[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(datumIdentity(item)).size).map((item) => (item === 0 ? 0 : item));
}

function membership(items: Items): (item: Datum) => boolean {
  const members = new Set(items.map(datumIdentity));
  return (item) => members.has(datumIdentity(item));
}

function common(left: Items, right: Items): Datum[] {
  return distinct(left).filter(membership(right));
}

function difference(left: Items, right: Items): Datum[] {
  const isInRight = membership(right);
  return distinct(left).filter((item) => !isInRight(item));
}

const arrayDistinct = defineFunction({
  name: "array_distinct",
  summary: "The array without repeats.",
  parameters: { array: ARRAY },
  prepare: ofOrderedElements,
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => distinct,
  examples: [["array_distinct(array(7, 4, 7))", "[7, 4]"]],
});

/** `combineNulls` tells whether the result can hold NULL from whether each array can. */
function setOperation(
  name: string,
  summary: string,
  result: string,
  combine: (left: Items, right: Items) => Items,
  combineNulls: (left: boolean, right: boolean) => boolean,
): SqlFunction {
  return defineFunction({
    name,
    summary: `${summary}, without repeats.`,
    parameters: { left: TYPED_ARRAY, right: TYPED_ARRAY },
    prepare: (args, { settings }) => asLikeArrays(name, args, settings),
    returns: ({ args }) => {
      const [left, right] = args.map(arrayOf);
      return arrayType(left.element, combineNulls(left.containsNull, right.containsNull));
    },
    failure: "none",
    evaluate: () => combine,
    examples: [[`${name}(array(1, 1, 2), array(2, 3))`, result]],
  });
}

const arraysOverlap = defineFunction({
  name: "arrays_overlap",
  summary: "Whether two arrays share an element. If they do not, but neither is empty and one holds NULL, it is NULL.",
  parameters: { left: TYPED_ARRAY, right: TYPED_ARRAY },
  prepare: (args, { name, settings }) => asLikeArrays(name, args, settings),
  returns: BOOLEAN,
  failure: "none",
  nullable: ({ args }) => args.some((arg) => arrayOf(arg).containsNull),
  evaluate: () => (left: Items, right: Items) => {
    if (left.length === 0 || right.length === 0) return false;
    if (left.some(membership(right.filter((item) => item !== null)))) return true;
    return left.includes(null) || right.includes(null) ? null : false;
  },
  examples: [["arrays_overlap(array(1, 2), array(2, 3))", "true"]],
});

export const arraySetFunctions: readonly SqlFunction[] = [
  arrayDistinct,
  setOperation(
    "array_union",
    "The elements of either array",
    "[1, 2, 3]",
    (a, b) => distinct([...a, ...b]),
    (a, b) => a || b,
  ),
  setOperation("array_intersect", "The elements that are in both arrays", "[2]", common, (a, b) => a && b),
  setOperation(
    "array_except",
    "The elements of the first array that are not in the second",
    "[1]",
    difference,
    (a) => a,
  ),
  arraysOverlap,
];
