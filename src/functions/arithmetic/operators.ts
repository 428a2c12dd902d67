import { BIGINT, CALENDAR_INTERVAL, type DataType, DOUBLE, isIntegral, isNumeric } from "../../core/data-types.js";
import type { Expression } from "../../plan/expression.js";
import { implicitCast } from "../coerce-arguments.js";
import { coerceTo, sessionMode } from "../coercion.js";
import { type ComputedFunction, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled, type Display, infix, prefix } from "../display.js";
import { ANSI_INTERVAL, ANY, isAnsiInterval, NUMERIC, oneOf, optional } from "../parameters.js";
import {
  type Arithmetic,
  additionForm,
  castInMode,
  divisionForm,
  type Form,
  multiplicationForm,
  negate,
  operate,
  subtractionForm,
} from "./datetime-forms.js";
import { decimalResult } from "./decimal-types.js";
import {
  calendarAddition,
  calendarNegation,
  datetimeShift,
  intervalDivision,
  intervalMultiplication,
} from "./interval-calls.js";
import { coerceOperands } from "./operands.js";
import {
  absoluteValue,
  addition,
  division,
  integerDivision,
  multiplication,
  negation,
  positiveRemainder,
  remainder,
  subtraction,
} from "./operations.js";

type Operator = Parameters<typeof decimalResult>[0];

const OPERATORS: Record<Operator, { fn: ComputedFunction; form?(left: DataType, right: DataType): Form | undefined }> =
  {
    "+": { fn: addition, form: additionForm },
    "-": { fn: subtraction, form: subtractionForm },
    "*": { fn: multiplication, form: multiplicationForm },
    "/": { fn: division, form: divisionForm },
    "%": { fn: remainder },
    pmod: { fn: positiveRemainder },
  };

const SIGNED = [NUMERIC, ANSI_INTERVAL, CALENDAR_INTERVAL];

function inSessionMode(context: RewriteContext): Arithmetic {
  return { ...context, mode: sessionMode(context.settings) };
}

function binary(operator: Operator, [left, right]: readonly Expression[], context: Arithmetic): Expression {
  const { name, settings } = context;
  const { fn, form } = OPERATORS[operator];
  const special = form?.(left.type, right.type);
  if (special !== undefined) return special.build([left, right], context);

  const takesIntervals = operator === "+" || operator === "-";
  const accepts = (type: DataType): boolean => isNumeric(type) || (takesIntervals && isAnsiInterval(type));
  const written = [left, right];
  const [a, b] = coerceOperands(name, written, settings, accepts, DOUBLE).map((cast, i) =>
    castInMode(written[i], cast, context),
  );
  const dividesNull = operator === "/" && left.type.kind === "void";
  if (a.type.kind === "decimal" && b.type.kind === "decimal" && !dividesNull) {
    return operate(fn, [a, b], context, decimalResult(operator, a.type, b.type));
  }
  if (operator !== "/") return operate(fn, [a, b], context);
  // A string has to pass for the other operand's type first. Numbers go straight to DOUBLE.
  const doubles = [a, b].map((cast, i) => coerceTo(isNumeric(written[i].type) ? written[i] : cast, DOUBLE, settings));
  return operate(fn, doubles, context);
}

function rewriteOperator(operator: Operator): (args: readonly Expression[], context: RewriteContext) => Expression {
  return (args, context) => {
    if (args.length === 2) return binary(operator, args, inSessionMode(context));
    const value = implicitCast(args[0], SIGNED, context.settings, context.name, 0);
    return operator === "-" ? negate(value, inSessionMode(context)) : value;
  };
}

function displayOperator(operator: Operator): Display {
  return (call) => {
    const { texts, args } = call;
    if (args.length === 1) return prefix(operator)(call);
    return OPERATORS[operator].form?.(args[0].type, args[1].type)?.display(texts[0], texts[1]) ?? infix(operator)(call);
  };
}

const plus = defineFunction({
  name: "+",
  summary: "The sum of two numbers or intervals, or a date or timestamp moved on.",
  parameters: { left: ANY, right: optional(ANY) },
  display: displayOperator("+"),
  rewrite: rewriteOperator("+"),
  examples: [
    ["1 + 2.5", "3.5"],
    ["DATE '2024-01-31' + INTERVAL '1' MONTH", "2024-02-29"],
  ],
});

const minus = defineFunction({
  name: "-",
  summary: "The difference of two numbers, intervals, dates or timestamps. With one operand, its negation.",
  parameters: { left: ANY, right: optional(ANY) },
  display: displayOperator("-"),
  rewrite: rewriteOperator("-"),
  examples: [["DATE '2024-03-01' - DATE '2024-02-01'", "INTERVAL '29' DAY"]],
});

const times = defineFunction({
  name: "*",
  summary: "The product of two numbers, or of an interval and a number.",
  parameters: { left: ANY, right: ANY },
  display: displayOperator("*"),
  rewrite: rewriteOperator("*"),
  examples: [["1.5 * 1.5", "2.25"]],
});

const over = defineFunction({
  name: "/",
  summary: "The quotient. Integers give a DOUBLE.",
  parameters: { dividend: ANY, divisor: ANY },
  display: displayOperator("/"),
  rewrite: rewriteOperator("/"),
  examples: [["7 / 2", "3.5"]],
});

const modulo = defineFunction({
  name: "%",
  aliases: ["mod"],
  sqlOnly: ["mod"],
  summary: "The remainder, which has the sign of the dividend.",
  parameters: { dividend: ANY, divisor: ANY },
  display: (call) => (call.name === "mod" ? asCalled(call) : infix("%")(call)),
  rewrite: rewriteOperator("%"),
  examples: [["-7 % 3", "-1"]],
});

const pmod = defineFunction({
  name: "pmod",
  summary: "The remainder, which is never negative for a positive divisor.",
  parameters: { dividend: ANY, divisor: ANY },
  rewrite: rewriteOperator("pmod"),
  examples: [["pmod(-7, 3)", "2"]],
});

const div = defineFunction({
  name: "div",
  sqlOnly: ["div"],
  summary: "The quotient without its fraction, as a BIGINT.",
  parameters: { dividend: ANY, divisor: ANY },
  display: infix("div"),
  rewrite: (args, context) => {
    const accepts = (type: DataType): boolean => isIntegral(type) || type.kind === "decimal" || isAnsiInterval(type);
    const operands = coerceOperands("div", args, context.settings, accepts, BIGINT);
    return operate(integerDivision, operands, inSessionMode(context), BIGINT);
  },
  examples: [["-7 div 2", "-3"]],
});

function tryForm(name: string, operator: Operator, example: string): SqlFunction {
  return defineFunction({
    name,
    summary: `Like \`${operator}\`, but NULL where that would fail.`,
    parameters: { left: ANY, right: ANY },
    rewrite: (args, context) => binary(operator, args, { ...context, mode: "try" }),
    examples: [[example, "NULL"]],
  });
}

const negative = defineFunction({
  name: "negative",
  summary: "The value with the opposite sign.",
  parameters: { value: ANY },
  rewrite: rewriteOperator("-"),
  examples: [["negative(4)", "-4"]],
});

const positive = defineFunction({
  name: "positive",
  summary: "The value itself.",
  parameters: { value: ANY },
  display: prefix("+"),
  rewrite: rewriteOperator("+"),
  examples: [["positive(-4)", "-4"]],
});

const abs = defineFunction({
  name: "abs",
  summary: "A number or an interval without its sign.",
  parameters: { value: oneOf(NUMERIC, ANSI_INTERVAL) },
  rewrite: (args, context) => operate(absoluteValue, args, inSessionMode(context)),
  examples: [["abs(-4.5)", "4.5"]],
});

export const arithmeticFunctions: readonly SqlFunction[] = [
  plus,
  minus,
  times,
  over,
  modulo,
  pmod,
  div,
  negative,
  positive,
  abs,
  tryForm("try_add", "+", "try_add(2147483647, 1)"),
  tryForm("try_subtract", "-", "try_subtract(-2147483647, 2)"),
  tryForm("try_multiply", "*", "try_multiply(65536, 65536)"),
  tryForm("try_divide", "/", "try_divide(1, 0)"),
  tryForm("try_mod", "%", "try_mod(1, 0)"),
  ...Object.values(OPERATORS).map(({ fn }) => fn),
  integerDivision,
  negation,
  absoluteValue,
  datetimeShift,
  calendarAddition,
  calendarNegation,
  intervalMultiplication,
  intervalDivision,
];
