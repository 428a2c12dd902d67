import { arrayType, INT } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { ANY, ARRAY, exactly, text } from "../parameters.js";
import {
  arrayOf,
  asArrayAndElement,
  checkedLength,
  type Items,
  ofOrderedElements,
  TYPED_ARRAY,
} from "./element-types.js";
import { SMALL_INDEX, zeroIndex } from "./elements.js";

function atEnd(name: string, place: string, result: string, add: (items: Items, value: Datum) => Items): SqlFunction {
  return defineFunction({
    name,
    summary: `The array with one more element, which may be NULL, at its ${place}.`,
    parameters: { array: TYPED_ARRAY, value: text(ANY) },
    prepare: (args, { settings }) => asArrayAndElement(name, args, settings),
    returns: ({ args }) => arrayType(arrayOf(args[0]).element),
    failure: "none",
    takesNulls: true,
    nullable: ({ args }) => args[0].nullable,
    evaluate: () => (items: Items | null, value: Datum) => items && add(items, value),
    examples: [[`${name}(array(1, 2), 9)`, result]],
  });
}

function inserted(items: Items, position: number, value: Datum): Items {
  if (position === 0) throw zeroIndex();
  const gap = Math.max(0, checkedLength("array_insert", Math.abs(position)) - 1 - items.length);
  if (gap === 0) return items.toSpliced(position > 0 ? position - 1 : items.length + position + 1, 0, value);
  const nulls = new Array<Datum>(gap).fill(null);
  return position > 0 ? [...items, ...nulls, value] : [value, ...nulls, ...items];
}

const arrayInsert = defineFunction({
  name: "array_insert",
  summary: "The array with a value put at a position, counted from 1 or back from -1. NULLs fill any gap.",
  parameters: { array: TYPED_ARRAY, position: SMALL_INDEX, value: ANY },
  prepare: ([array, position, value], { name, settings }) =>
    asArrayAndElement(name, [array, value], settings).toSpliced(1, 0, position),
  returns: ({ args }) => arrayType(arrayOf(args[0]).element),
  failure: "sql",
  takesNulls: true,
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  evaluate: () => (items: Items | null, position: number | null, value: Datum) =>
    items === null || position === null ? null : inserted(items, position, value),
  examples: [["array_insert(array(1, 2), 4, 9)", "[1, 2, NULL, 9]"]],
});

const arrayRemove = defineFunction({
  name: "array_remove",
  summary: "The array without the elements that equal a value.",
  parameters: { array: TYPED_ARRAY, value: text(ANY) },
  prepare: (args, context) => ofOrderedElements(asArrayAndElement(context.name, args, context.settings), context),
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (items: Items, value: Datum) => items.filter((item) => compareDatums(item, value) !== 0),
  examples: [["array_remove(array(7, 4, 7), 7)", "[4]"]],
});

const arrayCompact = defineFunction({
  name: "array_compact",
  summary: "The array without its NULLs.",
  parameters: { array: ARRAY },
  returns: ({ args }) => arrayType(arrayOf(args[0]).element, false),
  failure: "none",
  evaluate: () => (items: Items) => items.filter((item) => item !== null),
  examples: [["array_compact(array(4, NULL))", "[4]"]],
});

const slice = defineFunction({
  name: "slice",
  summary: "At most `length` elements from `start`, which counts from 1 or back from -1.",
  parameters: { array: ARRAY, start: INT, length: INT },
  returns: typeOfFirst,
  failure: "sql",
  evaluate: () => (items: Items, start: number, length: number) => {
    if (start === 0) {
      throw new FiresteelError("INVALID_PARAMETER_VALUE.START", "`slice` cannot start at 0. The first element is 1.");
    }
    if (length < 0) {
      throw new FiresteelError(
        "INVALID_PARAMETER_VALUE.LENGTH",
        `The length of \`slice\` is ${length}. Give 0 or more.`,
      );
    }
    const from = start > 0 ? start - 1 : items.length + start;
    return from < 0 ? [] : items.slice(from, from + length);
  },
  examples: [["slice(array(1, 2, 3, 4), -3, 2)", "[2, 3]"]],
});

const arrayRepeat = defineFunction({
  name: "array_repeat",
  summary: "An array with a value, which may be NULL, `count` times.",
  parameters: { value: ANY, count: exactly(INT) },
  returns: ({ args: [value] }) => arrayType(value.type, value.nullable),
  failure: "sql",
  takesNulls: true,
  nullable: ({ args }) => args[1].nullable,
  evaluate: () => (value: Datum, count: number | null) =>
    count === null ? null : new Array<Datum>(checkedLength("array_repeat", Math.max(count, 0))).fill(value),
  examples: [["array_repeat('ab', 2)", "[ab, ab]"]],
});

export const arrayEditFunctions: readonly SqlFunction[] = [
  atEnd("array_append", "end", "[1, 2, 9]", (items, value) => [...items, value]),
  atEnd("array_prepend", "start", "[9, 1, 2]", (items, value) => [value, ...items]),
  arrayInsert,
  arrayRemove,
  arrayCompact,
  slice,
  arrayRepeat,
];
