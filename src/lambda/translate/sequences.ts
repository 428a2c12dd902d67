import { BOOLEAN, INT } from "../../core/data-types.js";
import type { ArrayShape, Shape } from "../../core/shape.js";
import { lambda } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { fall } from "../untranslatable.js";
import { doubt, jsCall, jsColumn } from "./calls.js";
import { choose } from "./choose.js";
import { textExpression } from "./coerce.js";
import type { Machine } from "./machine.js";
import { columnOf, expressionOf, indexParameter, pairsShape, parameterFor } from "./materialize.js";
import { narrowest } from "./numbers.js";
import { checkReadable, itemsOf } from "./parts.js";
import { asDouble } from "./scalars.js";
import { EXACTLY, shapeOf, unifyOrFall } from "./shape-of.js";
import { arrayOf, INTEGER, NOTHING, TEXT } from "./shapes.js";
import { type Column, column, constant, isColumnOf, isMissing, list, type Symbolic, UNDEFINED } from "./symbolic.js";

export type ArrayColumn = Column<ArrayShape>;

/** Up to this many items, a callback or a loop's body is written out for each. */
export const MAX_UNROLLED = 64;

/** What iterating over the value gives, as an array. */
export function iterated(m: Machine, value: Symbolic): Symbolic {
  return m.contents(value, (content) => {
    if (content.kind === "iterator") {
      if (content.isUsed) fall("it uses an iterator twice");
      content.isUsed = true;
    }
    if (content.kind === "set" || content.kind === "iterator") return content.items;
    if (content.kind === "list" || isColumnOf(content, "array", "tuple")) return content;
    if (isColumnOf(content, "string", "dateText"))
      return jsColumn("characters", [textExpression(m, content)], arrayOf(TEXT));
    if (isColumnOf(content, "map")) return jsColumn("mapEntries", [content.expression], pairsShape(content.shape));
    if (isMissing(content)) return m.throws(`TypeError: ${content.value} is not iterable`);
    const known = content.kind === "constant" ? content.value : undefined;
    checkReadable(m, known);
    if (Array.isArray(known)) return content;
    const isIterable = typeof known === "string" || known instanceof Set || known instanceof Map;
    return isIterable ? constant([...known]) : fall(`${m.quote} iterates over something that is not an array`);
  });
}

/** An array of any kind as one column. */
export function arrayColumn(m: Machine, array: Symbolic): ArrayColumn {
  if (isColumnOf(array, "array") && array.shape.missing === "never") return array;
  const shape = arrayOf(elementShape(m, [array]));
  return column(shape, expressionOf(m, array, { shape }));
}

function elementShape(m: Machine, arrays: readonly Symbolic[]): Shape {
  const ofArray = (array: Symbolic): readonly Shape[] => {
    const shape = shapeOf(m, array, EXACTLY);
    return shape.kind === "array" ? [shape.element] : shape.kind === "tuple" ? shape.items : [];
  };
  const shapes = arrays.flatMap((array) => m.split(array, ofArray, (_, a, b) => [...a, ...b]));
  return shapes.reduce((a, b) => unifyOrFall(a, b, true), NOTHING);
}

/** The items of some arrays, one array after another. */
export function joined(m: Machine, arrays: readonly Symbolic[]): Symbolic {
  const known = arrays.map(itemsOf);
  if (known.every((items) => items !== undefined)) return list(known.flat());
  const parts = arrays.filter((_, i) => known[i]?.length !== 0);
  const shape = arrayOf(elementShape(m, parts));
  const args = parts.map((part) => expressionOf(m, part, { shape }));
  return args.length === 1 ? column(shape, args[0]) : jsColumn("array.concat", args, shape);
}

export function lengthOf({ expression }: Column): Column {
  return column(INTEGER, jsCall("length", [expression], INT));
}

/** `sequence[index]`, for an array or a string and a number. */
export function elementAt(m: Machine, sequence: Column, index: Symbolic): Symbolic {
  const position = narrowest(m, columnOf(m, index).expression);
  const args = [sequence.expression, position.type.kind === "decimal" ? asDouble(position) : position];
  if (!isColumnOf(sequence, "array")) return doubt(jsColumn("element", args, { ...TEXT, missing: "undefined" }));
  const { element } = sequence.shape;
  if (element.missing !== "null") return jsColumn("element", args, { ...element, missing: "undefined" });
  return choose(jsCall("hasElement", args, BOOLEAN), jsColumn("element", args, element), UNDEFINED);
}

/** A function of `parameters` for a built-in to call any number of times, and so one that must change nothing. */
export function pureLambda<T extends Column>(
  m: Machine,
  parameters: readonly ReturnType<typeof parameterFor>[],
  body: () => T,
): { readonly expression: Expression; readonly shape: T["shape"] } {
  const { result, changed } = m.trial(body);
  if (changed.length > 0) fall(`the callback of ${m.quote} changes a variable`, "Use for...of or reduce.");
  return {
    expression: lambda(
      parameters.map(({ expression }) => expression),
      result.expression,
    ),
    shape: result.shape,
  };
}

/** The callback of an array method. */
export function itemLambda<T extends Column>(
  m: Machine,
  array: ArrayColumn,
  body: (item: Symbolic, index: Symbolic) => T,
): ReturnType<typeof pureLambda<T>> {
  const [item, index] = [parameterFor("item", array.shape.element, array.expression), indexParameter()];
  return pureLambda(m, [item, index], () => body(item, index));
}
