import { type ArrayType, arrayType, field, STRING, type StructType, structType } from "../../core/data-types.js";
import { buildCall, type ComputedFunction, defineFunction, type SqlFunction } from "../define.js";
import { ARRAY, exactly, optional, repeated, type TypeFamily, text } from "../parameters.js";
import { arrayOf, type Items, TYPED_ARRAY } from "./element-types.js";

const ARRAY_OF_ARRAYS: TypeFamily = {
  kind: "family",
  name: "an ARRAY of arrays",
  has: (type) => type.kind === "array" && type.element.kind === "array",
};

const flatten = defineFunction({
  name: "flatten",
  summary: "The arrays in an array, joined end to end. It is NULL if any of them is.",
  parameters: { arrays: ARRAY_OF_ARRAYS },
  returns: ({ args }) => arrayOf(args[0]).element,
  failure: "none",
  nullable: ({ args }) => arrayOf(args[0]).containsNull,
  evaluate: () => (arrays: readonly (Items | null)[]) => (arrays.includes(null) ? null : arrays.flat()),
  examples: [["flatten(array(array(1), array(2, 3)))", "[1, 2, 3]"]],
});

const arrayJoin = defineFunction({
  name: "array_join",
  summary: "The elements as one string, with a delimiter between them. NULLs are left out, or become `ifNull`.",
  parameters: { array: arrayType(STRING), delimiter: text(exactly(STRING)), ifNull: optional(text(exactly(STRING))) },
  returns: STRING,
  failure: "none",
  evaluate: () => (items: readonly (string | null)[], delimiter: string, ifNull?: string) =>
    items.flatMap((item) => item ?? ifNull ?? []).join(delimiter),
  examples: [["array_join(array(1, NULL, 3), '+', '?')", "1+?+3"]],
});

/** As many rows as the longest array has elements, with NULL where an array has ended. */
export function zipped(...arrays: Items[]): Items[] {
  const length = Math.max(0, ...arrays.map((items) => items.length));
  return Array.from({ length }, (_, i) => arrays.map((items) => items[i] ?? null));
}

const zip = defineFunction({
  name: "arrays_zip",
  internal: true,
  summary: "Structs of the arrays' elements. `data` has the fields' names.",
  parameters: { arrays: optional(repeated(ARRAY)) },
  returns: ({ args, data }) =>
    arrayType(structType(args.map((arg, i) => field((data as string[])[i], arrayOf(arg).element))), false),
  failure: "none",
  evaluate: () => zipped,
});

const arraysZip = defineFunction({
  name: "arrays_zip",
  summary:
    "An array of structs of the arrays' first elements, their second, and so on. A field has its column's name, or its number.",
  parameters: { arrays: optional(repeated(ARRAY)) },
  rewrite: (args, { settings, labels }) =>
    buildCall(zip, args, settings, { data: args.map((_, i) => labels[i] ?? String(i)) }),
  examples: [["arrays_zip(array(1, 2), array('a'))", "[{1, a}, {2, NULL}]"]],
});

/** `array.name`, where `data` is the index of that field. */
export const fieldOfEach: ComputedFunction = defineFunction({
  name: "field_of_each",
  internal: true,
  summary: "One field of every struct in an array.",
  parameters: { structs: TYPED_ARRAY },
  returns: ({ args, data }): ArrayType => {
    const { element, containsNull } = arrayOf(args[0]);
    const { type, nullable } = (element as StructType).fields[data as number];
    return arrayType(type, containsNull || nullable);
  },
  failure: "none",
  evaluate:
    ({ data }) =>
    (structs: readonly (Items | null)[]) =>
      structs.map((struct) => struct?.[data as number] ?? null),
});

export const arrayShapeFunctions: readonly SqlFunction[] = [flatten, arrayJoin, arraysZip, zip, fieldOfEach];
