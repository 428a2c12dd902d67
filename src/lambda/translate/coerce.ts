import { DOUBLE, isFloating, STRING } from "../../core/data-types.js";
import type { ScalarShape } from "../../core/shape.js";
import type { OperationData } from "../../functions/javascript/operation.js";
import { compare, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { fall } from "../untranslatable.js";
import { isJsCall, jsCall, jsColumn, widen } from "./calls.js";
import { choose, flag } from "./choose.js";
import { allOf, negate } from "./logic.js";
import type { Machine } from "./machine.js";
import { columnOf, expressionOf } from "./materialize.js";
import { isNaNTest, narrowest } from "./numbers.js";
import { computed, isPlainData, prototypeOf } from "./parts.js";
import { asDouble, timeOf, widened } from "./scalars.js";
import { FLAG, isNothing, NUMBER, TEXT } from "./shapes.js";
import { type Column, column, constant, isColumnOf, isMissing, type Symbolic, type Throws } from "./symbolic.js";

// JavaScript's implicit conversions. Each gives a constant, or one column that is never missing.

const YES = (): Symbolic => constant(true);

/** A value that is `true` or `false`, or throws, as a test. */
export function testOf(m: Machine, value: Symbolic): Expression {
  return m.decide(expressionOf(m, value, { shape: FLAG }));
}

export function truthy(m: Machine, value: Symbolic): Expression {
  const ofLeaf = (leaf: Symbolic): Symbolic => {
    if (leaf.kind === "constant") return constant(Boolean(leaf.value));
    if (isColumnOf(leaf, "boolean")) return leaf;
    if (isColumnOf(leaf, "string")) return flag(compare("!=", leaf.expression, literal("", STRING)));
    if (!isColumnOf(leaf, "number", "bigint")) return YES();
    const number = narrowest(m, leaf.expression);
    const isNotZero = compare("!=", number, literal(0, number.type));
    return flag(isFloating(number.type) ? allOf(isNotZero, negate(isNaNTest(number))) : isNotZero);
  };
  return testOf(m, m.alternatives(value, ofLeaf, YES));
}

/** Whether the value is `null` or `undefined`. */
export function nullish(m: Machine, value: Symbolic): Expression {
  return testOf(
    m,
    m.alternatives(
      value,
      (leaf) => constant(isMissing(leaf)),
      () => constant(false),
    ),
  );
}

/** What the value can still be on the current path. */
export function narrowed(m: Machine, value: Symbolic): Symbolic {
  return m.split(value, (leaf) => (leaf.kind === "column" ? m.alternatives(leaf, (known) => known) : leaf), choose);
}

function settled(m: Machine, value: Symbolic, shape: ScalarShape): Symbolic {
  if (value.kind === "constant" || value.kind === "column") return value;
  const own = columnOf(m, value);
  return isNothing(own.shape) ? column(shape, expressionOf(m, value, { shape })) : own;
}

const cannotConvert = (m: Machine, to: string): never => fall(`${m.quote} converts an object to a ${to}`);

/** ToNumber. A bigint is an error, unless the conversion is the explicit `Number(value)`. */
export function toNumber(m: Machine, value: Symbolic, isExplicit = false): Symbolic {
  const ofContent = (content: Symbolic): Symbolic => {
    if (content.kind === "constant") {
      if (!isPlainData(m, content.value)) cannotConvert(m, "number");
      return computed(m, () => (isExplicit ? Number(content.value) : +(content.value as number)));
    }
    if (content.kind !== "column") return cannotConvert(m, "number");
    const { expression } = content;
    switch (content.shape.kind) {
      case "number":
        return content;
      case "boolean":
        return choose(expression, constant(1), constant(0));
      case "date":
        return column(NUMBER, timeOf(expression));
      case "decimal":
        return column(NUMBER, widen(expression, DOUBLE));
      case "bigint":
        return isExplicit ? jsColumn("Number", [expression], NUMBER) : m.throws(MIXED_BIGINT);
      case "string":
      case "dateText":
        return jsColumn("Number", [textExpression(m, content)], NUMBER);
      default:
        return cannotConvert(m, "number");
    }
  };
  return settled(
    m,
    m.contents(value, ofContent, () => constant(Number.NaN)),
    NUMBER,
  );
}

export const MIXED_BIGINT = "TypeError: Cannot mix BigInt and other types, use explicit conversions";

/** ToNumber, as a DOUBLE. */
export function doubleOf(m: Machine, value: Symbolic): Expression {
  return asDouble(columnOf(m, toNumber(m, value)).expression);
}

/** ToString. `+` asks an object for its `valueOf` first, which for the objects here gives the same. */
export function toText(m: Machine, value: Symbolic): Symbolic {
  const ofContent = (content: Symbolic, self: Symbolic): Symbolic => {
    if (content.kind === "constant" && isPlainData(m, content.value)) return computed(m, () => `${content.value}`);
    if (isColumnOf(content, "string", "dateText")) return column(TEXT, widened(content, TEXT) as Expression);
    if (isColumnOf(content, "boolean", "bigint")) return jsColumn("text", [content.expression], TEXT);
    if (isColumnOf(content, "number")) return jsColumn("text", [printable(m, content)], TEXT);
    if (isColumnOf(content, "decimal")) return jsColumn("toString", [content.expression], TEXT, { data: AS_DECIMAL });
    const prototype = prototypeOf(content);
    if (prototype === Date.prototype) return m.call(constant(Date.prototype.toString), [], self);
    if (prototype === Array.prototype) return m.call(constant(Array.prototype.join), [], self);
    return cannotConvert(m, "string");
  };
  return settled(m, m.contents(value, ofContent, inheritedText), TEXT);
}

/** What a look-up found in `Object.prototype`, as the text that any conversion of it starts from. */
export const inheritedText = ({ key }: Throws): Symbolic => jsColumn("inheritedText", [key as Expression], TEXT);

const AS_DECIMAL: OperationData = { passing: ["decimal"] };

function printable(m: Machine, { expression }: Column): Expression {
  const number = narrowest(m, expression);
  return number.type.kind === "decimal" ? asDouble(number) : number;
}

export function textExpression(m: Machine, value: Symbolic): Expression {
  return columnOf(m, toText(m, value)).expression;
}

/** The values as text, one after another. */
export function concatenate(m: Machine, values: readonly Symbolic[]): Symbolic {
  const parts: Symbolic[] = [];
  for (const text of values.map((value) => toText(m, value))) {
    const last = parts.at(-1);
    if (text.kind !== "constant") parts.push(text);
    else if (last?.kind === "constant") parts[parts.length - 1] = constant(`${last.value}${text.value}`);
    else if (text.value !== "") parts.push(text);
  }
  if (parts.length <= 1) return parts[0] ?? constant("");
  const args = parts
    .map((part) => columnOf(m, part).expression)
    .flatMap((arg) => (isJsCall(arg, "text") && arg.args.length === 1 ? arg.args : [arg]));
  return column(TEXT, jsCall("text", args, STRING));
}
