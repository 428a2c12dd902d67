import { BOOLEAN, field, STRING, typeSql } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { Literal } from "../../plan/expression.js";
import { buildCall, defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { asCalled, LAMBDA_VARIABLE, lambdaText } from "../display.js";
import { mismatch } from "../mismatch.js";
import { ARRAY, constant, exactly, INTEGRAL, lambdaOf, oneOf, optional, withDefault } from "../parameters.js";
import { XorShiftRandom } from "../random/xor-shift.js";
import { arrayOf, type Items, ofOrderedElements, TYPED_ARRAY } from "./element-types.js";

const sortArray = defineFunction({
  name: "sort_array",
  summary: "The array in order. NULLs come first if it is ascending, and otherwise last.",
  parameters: { array: ARRAY, ascending: constant({ ...withDefault(BOOLEAN, true), accepts: [exactly(BOOLEAN)] }) },
  prepare: ofOrderedElements,
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (items: Items, ascending: boolean) =>
    items.toSorted(ascending ? compareDatums : (a, b) => compareDatums(b, a)),
  examples: [["sort_array(array(7, NULL, 4))", "[NULL, 4, 7]"]],
});

function nullsLast(a: Datum, b: Datum): number {
  return a === null || b === null ? compareDatums(b, a) : compareDatums(a, b);
}

/** Spark's column name spells out the comparator that it supplies. */
const DEFAULT_COMPARATOR = [
  ["((x IS NULL) AND (x IS NULL))", 0],
  ["(x IS NULL)", 1],
  ["(x IS NULL)", -1],
  ["(x < x)", -1],
  ["(x > x)", 1],
]
  .reduceRight((otherwise, [test, result]) => `(IF(${test}, ${result}, ${otherwise}))`, "0")
  .replaceAll("x", LAMBDA_VARIABLE);

const arraySort = defineFunction({
  name: "array_sort",
  summary:
    "The array in ascending order with NULLs last, or by a lambda that gives an INT below 0 if `left` goes first.",
  parameters: {
    array: TYPED_ARRAY,
    compare: optional(
      lambdaOf(["left", "right"], ([array]) => {
        const { element, containsNull } = arrayOf(array);
        return [field("left", element, containsNull), field("right", element, containsNull)];
      }),
    ),
  },
  display: (call) => asCalled({ ...call, texts: [call.texts[0], call.texts[1] ?? lambdaText(DEFAULT_COMPARATOR, 2)] }),
  prepare: (args, context) => {
    if (args.length === 1) return ofOrderedElements(args, context);
    if (args[1].type.kind === "int") return args;
    throw mismatch(
      "UNEXPECTED_RETURN_TYPE",
      context.name,
      `the lambda must give INT, not ${typeSql(args[1].type)}. Cast its result.`,
    );
  },
  returns: typeOfFirst,
  failure: ({ args }) => (args[1]?.nullable ? "sql" : "none"),
  evaluate:
    () =>
    (items: Items, compare: (a: Datum, b: Datum) => number | null = nullsLast) =>
      items.toSorted((a, b) => {
        const order = compare(a, b);
        if (order !== null) return order;
        const detail = "The lambda of `array_sort` gave NULL. Make it give a number for every pair, NULLs included.";
        throw new FiresteelError("COMPARATOR_RETURNS_NULL", detail);
      }),
  examples: [["array_sort(array('ccc', 'a', 'bb'), (l, r) -> length(r) - length(l))", "[ccc, bb, a]"]],
});

const reverse = defineFunction({
  name: "reverse",
  summary: "A string's characters, or an array's elements, from last to first.",
  parameters: { value: oneOf(STRING, ARRAY) },
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (value: string | Items) =>
    typeof value === "string" ? [...value].reverse().join("") : value.toReversed(),
  examples: [["reverse('stop')", "pots"]],
});

function shuffled(items: Items, random: XorShiftRandom): Items {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = Math.floor(random.nextDouble() * (i + 1));
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

const shuffleBySeed = defineFunction({
  name: "shuffle",
  internal: true,
  summary: "The array in an order drawn from the partition's generator. `data` is a literal with the seed.",
  parameters: { array: ARRAY },
  returns: typeOfFirst,
  failure: "none",
  deterministic: false,
  emit: (code, [array], { data }) => {
    const seed = ((data as Literal).value ?? 0) as Wide;
    const random = code.partition.state(data, () => new XorShiftRandom(seed, code.partition.index));
    return `${code.bind(shuffled)}(${array.datum}, ${code.bind(random, "random")})`;
  },
});

const shuffle = defineFunction({
  name: "shuffle",
  summary: "The array in random order. A seed makes it repeatable, but not Spark's order.",
  parameters: { array: ARRAY, seed: constant(optional(INTEGRAL)) },
  display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 1) }),
  rewrite: ([array, given], { settings, seed }) =>
    buildCall(shuffleBySeed, [array], settings, { data: { ...(given ?? seed()) } }),
  examples: [["sort_array(shuffle(array(1, 2, 3)))", "[1, 2, 3]"]],
});

export const arrayOrderFunctions: readonly SqlFunction[] = [sortArray, arraySort, reverse, shuffle, shuffleBySeed];
