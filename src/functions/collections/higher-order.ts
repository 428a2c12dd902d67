import { type ArrayType, arrayType, type Field, field, INT } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Expression } from "../../plan/expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { ARRAY, lambdaOf } from "../parameters.js";

function elementAndIndex([array]: readonly Expression[]): Field[] {
  const { element, containsNull } = array.type as ArrayType;
  return [field("element", element, containsNull), field("index", INT, false)];
}

const transform = defineFunction({
  name: "transform",
  sqlOnly: ["transform"],
  summary: "The array of what a lambda gives for each element. A second parameter is its index, from 0.",
  parameters: { array: ARRAY, change: lambdaOf({ required: 1, parameters: elementAndIndex }) },
  returns: ({ args: [, change] }) => arrayType(change.type, change.nullable),
  failure: "none",
  evaluate: () => (array: readonly Datum[], change: (element: Datum, index: number) => Datum) => array.map(change),
});

export const higherOrderFunctions: readonly SqlFunction[] = [transform];
