import type { Code } from "../../compile/code.js";
import { present, type Value } from "../../compile/value.js";
import { addWide, divideHalfUp, multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import type { Expression } from "../../plan/expression.js";
import type { ComputedFunction } from "../define.js";
import { scaleOf } from "./decimal-types.js";
import { emitExact, emitQuotient, emitRemainder, emitRescale, emitRoundedQuotient, ifNumbers } from "./emit-exact.js";
import { absWide } from "./exact.js";
import { numericCall, type Operated, type Operation } from "./numeric-call.js";
import { boundOf } from "./overflow.js";

// What the arithmetic operators become once their operands are numbers, or intervals of one kind.

const scalesOf = (args: readonly Expression[]): number[] => args.map(({ type }) => scaleOf(type));
const greaterScale = ({ args }: Operated): number => Math.max(...scalesOf(args));
const totalScale = ({ args }: Operated): number => scaleOf(args[0].type) + scaleOf(args[1].type);

function rescale(value: Wide, digits: number): Wide {
  return digits >= 0 ? multiplyWide(value, powerOfTen(digits)) : divideHalfUp(value, powerOfTen(-digits));
}

/** The operands at the greater of their scales. */
function emitAligned(code: Code, values: readonly Value[], call: Operated): [Value, Value] {
  const [a, b] = scalesOf(call.args).map((scale, i) => emitRescale(code, values[i], greaterScale(call) - scale));
  return [a, b];
}

function alignedBounds(call: Operated): [Wide, Wide] {
  const [a, b] = call.args.map((arg) => rescale(boundOf(arg), greaterScale(call) - scaleOf(arg.type)));
  return [a, b];
}

/** An operation whose exact result has the greater of its operands' scales. */
function onAligned(
  exact: (code: Code, a: Value, b: Value) => Value,
  bound: (a: Wide, b: Wide) => Wide,
): Pick<Operation, "exact" | "bound"> {
  const digits = (call: Operated): number => scaleOf(call.type) - greaterScale(call);
  return {
    exact: (code, values, call) => emitRescale(code, exact(code, ...emitAligned(code, values, call)), digits(call)),
    bound: (call) => rescale(bound(...alignedBounds(call)), digits(call)),
  };
}

function additive(name: "+" | "-"): ComputedFunction {
  const exact = (code: Code, a: Value, b: Value): Value => emitExact(code, name, a, b);
  return numericCall({ name, float: (x, y) => `${x} ${name} ${y}`, ...onAligned(exact, addWide) });
}

export const addition: ComputedFunction = additive("+");
export const subtraction: ComputedFunction = additive("-");

export const multiplication: ComputedFunction = numericCall({
  name: "*",
  float: (x, y) => `${x} * ${y}`,
  exact: (code, [a, b], call) => emitRescale(code, emitExact(code, "*", a, b), scaleOf(call.type) - totalScale(call)),
  bound: (call) =>
    rescale(multiplyWide(boundOf(call.args[0]), boundOf(call.args[1])), scaleOf(call.type) - totalScale(call)),
});

/** How far the dividend moves, so that the quotient of the datums has the result's scale. */
const dividendShift = ({ args, type }: Operated): number =>
  scaleOf(type) - scaleOf(args[0].type) + scaleOf(args[1].type);

export const division: ComputedFunction = numericCall({
  name: "/",
  divides: true,
  float: (x, y) => `${x} / ${y}`,
  exact: (code, [a, b], call) => emitRoundedQuotient(code, emitRescale(code, a, dividendShift(call)), b),
  bound: (call) => rescale(boundOf(call.args[0]), dividendShift(call)),
});

export const integerDivision: ComputedFunction = numericCall({
  name: "div",
  divides: true,
  exact: (code, values, call) => emitQuotient(code, ...emitAligned(code, values, call)),
  bound: (call) => {
    const [dividend, divisor] = alignedBounds(call);
    return call.args[1].kind === "Literal" && divisor !== 0 ? divideHalfUp(dividend, divisor) : dividend;
  },
});

const belowDivisor = (_dividend: Wide, divisor: Wide): Wide => addWide(divisor, -1);

export const remainder: ComputedFunction = numericCall({
  name: "%",
  divides: true,
  float: (x, y) => `${x} % ${y}`,
  ...onAligned(emitRemainder, (a, b) => (a < b ? a : belowDivisor(a, b))),
});

function emitPositiveRemainder(code: Code, a: Value, b: Value): Value {
  const rest = emitRemainder(code, a, b);
  const result = code.variable("v", rest.datum);
  code.block(`if (${result} < 0)`, () =>
    code.line(`${result} = ${emitRemainder(code, emitExact(code, "+", rest, b), b).datum};`),
  );
  return present(result, b.magnitude);
}

export const positiveRemainder: ComputedFunction = numericCall({
  name: "pmod",
  divides: true,
  float: (x, y) => `(${x} % ${y} < 0 ? ((${x} % ${y}) + ${y}) % ${y} : ${x} % ${y})`,
  ...onAligned(emitPositiveRemainder, belowDivisor),
});

export const negation: ComputedFunction = numericCall({
  name: "negative",
  float: (x) => `-${x}`,
  exact: (code, [value]) => emitExact(code, "-", present("0", 0), value),
  bound: ({ args }) => boundOf(args[0]),
});

export const absoluteValue: ComputedFunction = numericCall({
  name: "abs",
  float: (x) => `Math.abs(${x})`,
  exact: (code, [value]) => {
    const x = code.hold(value);
    const source = ifNumbers(code, [value], `Math.abs(${x})`, () => `${code.bind(absWide)}(${x})`);
    return present(code.constant("v", source), value.magnitude);
  },
  bound: ({ args }) => boundOf(args[0]),
});
