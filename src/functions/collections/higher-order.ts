import {
  arrayType,
  BOOLEAN,
  childTypes,
  type DataType,
  type Field,
  field,
  INT,
  sameType,
  typeSql,
  withNulls,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Expression } from "../../plan/expression.js";
import { defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { asCalled, LAMBDA_VARIABLE, lambdaText } from "../display.js";
import { unexpectedType } from "../mismatch.js";
import { ANY, exactly, lambdaOf, optional } from "../parameters.js";
import { zipped } from "./array-shapes.js";
import { arrayOf, type Items, TYPED_ARRAY } from "./element-types.js";

/** A lambda, as an implementation gets it. */
export type Callback = (...datums: Datum[]) => Datum;

function elementOf(array: Expression): Field {
  const { element, containsNull } = arrayOf(array);
  return field("element", element, containsNull);
}

const elementAndIndex = ([array]: readonly Expression[]): Field[] => [elementOf(array), field("index", INT, false)];

const transform = defineFunction({
  name: "transform",
  summary: "The array of what a lambda gives for each element. A second parameter is its index, from 0.",
  parameters: { array: TYPED_ARRAY, change: lambdaOf(["element", "index"], elementAndIndex, { required: 1 }) },
  returns: ({ args: [, change] }) => arrayType(change.type, change.nullable),
  failure: "none",
  evaluate: () => (items: Items, change: Callback) => items.map(change),
  examples: [["transform(array(10, 20), (x, i) -> x + i)", "[10, 21]"]],
});

const filter = defineFunction({
  name: "filter",
  summary: "The elements for which a lambda is true. A second parameter is the index, from 0.",
  parameters: {
    array: TYPED_ARRAY,
    test: lambdaOf(["element", "index"], elementAndIndex, { required: 1, result: exactly(BOOLEAN) }),
  },
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (items: Items, test: Callback) => items.filter(test),
  examples: [["filter(array(4, 7, 9), x -> x > 5)", "[7, 9]"]],
});

/** The first element for which the lambda gives `decisive` settles it. */
function quantifier(name: string, decisive: boolean): SqlFunction {
  return defineFunction({
    name,
    summary: `Whether a lambda is true for ${decisive ? "some" : "every"} element. It is NULL if that depends on a NULL.`,
    parameters: {
      array: TYPED_ARRAY,
      test: lambdaOf(["element"], ([array]) => [elementOf(array)], { result: exactly(BOOLEAN) }),
    },
    returns: BOOLEAN,
    failure: "none",
    nullable: ({ args }) => args[1].nullable,
    evaluate: () => (items: Items, test: Callback) => {
      let result: boolean | null = !decisive;
      for (const item of items) {
        const outcome = test(item);
        if (outcome === decisive) return decisive;
        if (outcome === null) result = null;
      }
      return result;
    },
    examples: [[`${name}(array(4, 7), x -> x > 5)`, String(decisive)]],
  });
}

/** Whether the types differ at most in the names of fields. */
function sameStructure(a: DataType, b: DataType): boolean {
  const [left, right] = [childTypes(a), childTypes(b)];
  if (a.kind !== b.kind || left.length !== right.length) return false;
  return left.length === 0 ? sameType(a, b) : left.every((child, i) => sameStructure(child, right[i]));
}

const totalOf = (start: Expression): Field => field("total", withNulls(start.type));

const aggregate = defineFunction({
  name: "aggregate",
  aliases: ["reduce"],
  summary: "Folds an array into one value of the type of `start`, which `finish` may then change.",
  parameters: {
    array: TYPED_ARRAY,
    start: ANY,
    merge: lambdaOf(["total", "element"], ([array, start]) => [totalOf(start), elementOf(array)]),
    finish: optional(lambdaOf(["total"], ([, start]) => [totalOf(start)])),
  },
  display: (call) =>
    asCalled({ ...call, texts: [...call.texts.slice(0, 3), call.texts[3] ?? lambdaText(LAMBDA_VARIABLE, 1)] }),
  prepare: (args, { name }) => {
    if (sameStructure(args[1].type, args[2].type)) return args;
    throw unexpectedType(name, 2, `${typeSql(args[1].type)}, as the start is`, args[2].type);
  },
  returns: ({ args: [, start, , finish] }) => finish?.type ?? totalOf(start).type,
  failure: "none",
  takesNulls: true,
  nullable: ({ args: [array, , , finish] }) => array.nullable || (finish?.nullable ?? true),
  evaluate: () => (items: Items | null, start: Datum, merge: Callback, finish?: Callback) => {
    if (items === null) return null;
    const total = items.reduce(merge, start);
    return finish === undefined ? total : finish(total);
  },
  examples: [["aggregate(array(4, 7), 0, (sum, x) -> sum + x, sum -> sum * 10)", "110"]],
});

const zipWith = defineFunction({
  name: "zip_with",
  summary: "What a lambda gives for two arrays' first elements, their second, and so on. NULLs pad the shorter.",
  parameters: {
    left: TYPED_ARRAY,
    right: TYPED_ARRAY,
    combine: lambdaOf(["left", "right"], (arrays) => arrays.map((array) => ({ ...elementOf(array), nullable: true }))),
  },
  returns: ({ args: [, , combine] }) => arrayType(combine.type, combine.nullable),
  failure: "none",
  evaluate: () => (left: Items, right: Items, combine: Callback) => zipped(left, right).map(([a, b]) => combine(a, b)),
  examples: [["zip_with(array(1, 2), array(10), (a, b) -> a + b)", "[11, NULL]"]],
});

export const higherOrderFunctions: readonly SqlFunction[] = [
  transform,
  filter,
  quantifier("exists", true),
  quantifier("forall", false),
  aggregate,
  zipWith,
];
