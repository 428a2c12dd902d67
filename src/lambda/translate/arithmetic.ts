import { BIGINT } from "../../core/data-types.js";
import type { OperationData } from "../../functions/javascript/operation.js";
import { OPERATOR_NAMES } from "../../functions/javascript/operators.js";
import type { ArithmeticOperator } from "../captured-syntax.js";
import { doubt, jsColumn, widen } from "./calls.js";
import { concatenate, doubleOf, MIXED_BIGINT, toNumber } from "./coerce.js";
import { equals } from "./compare.js";
import type { Machine } from "./machine.js";
import { columnOf } from "./materialize.js";
import { computed, isPlainData, typeOf } from "./parts.js";
import { BIG_INTEGER, INTEGER, isNothing, NUMBER } from "./shapes.js";
import { constant, type Symbolic } from "./symbolic.js";

// biome-ignore lint/suspicious/noExplicitAny: these are JavaScript's operators, on whatever they are given.
type Operand = any;

const OPERATIONS: Readonly<Record<ArithmeticOperator, (a: Operand, b: Operand) => unknown>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

const GIVES_INT32 = new Set<ArithmeticOperator>(["&", "|", "^", "<<", ">>"]);

/** The types that the value can have, as `typeOf` names them. */
function typesOf(m: Machine, value: Symbolic): string[] {
  const ofLeaf = (leaf: Symbolic): string[] => {
    if (leaf.kind === "throws") return [];
    if (leaf.kind !== "column") return [typeOf(leaf)];
    return [
      ...(isNothing(leaf.shape) ? [] : [typeOf(leaf)]),
      ...(leaf.shape.missing === "never" ? [] : [leaf.shape.missing]),
    ];
  };
  return m.split(value, ofLeaf, (_, a, b) => [...new Set([...a, ...b])]);
}

const addsAsText = (type: string): boolean => type === "string" || type === "object" || type === "function";

/** The operands are converted whole where their types allow, so that a long sum of nullable fields stays small. */
export function arithmetic(m: Machine, operator: ArithmeticOperator, left: Symbolic, right: Symbolic): Symbolic {
  if (
    left.kind === "constant" &&
    right.kind === "constant" &&
    isPlainData(m, left.value) &&
    isPlainData(m, right.value)
  ) {
    return computed(m, () => OPERATIONS[operator](left.value, right.value));
  }
  const sides = [typesOf(m, left), typesOf(m, right)];
  if (operator === "+" && sides.some((types) => types.length > 0 && types.every(addsAsText)))
    return concatenate(m, [left, right]);
  const types = sides.flat();
  if (!types.includes("bigint") && !(operator === "+" && types.some(addsAsText))) {
    const [a, b] = [toNumber(m, left), toNumber(m, right)];
    if (a.kind === "constant" && b.kind === "constant") return arithmetic(m, operator, a, b);
    const args = [doubleOf(m, a), doubleOf(m, b)];
    return jsColumn(OPERATOR_NAMES[operator], args, GIVES_INT32.has(operator) ? INTEGER : NUMBER);
  }
  if (sides.every((own) => own.length === 1)) {
    return types.every((type) => type === "bigint") ? onBigints(m, operator, left, right) : m.throws(MIXED_BIGINT);
  }
  return m.alternatives(left, (a) => m.alternatives(right, (b) => arithmetic(m, operator, a, b)));
}

function onBigints(m: Machine, operator: ArithmeticOperator, left: Symbolic, right: Symbolic): Symbolic {
  if (operator === ">>>") return m.throws("TypeError: BigInts have no unsigned right shift, use >> instead");
  const name = `bigint.${OPERATOR_NAMES[operator]}`;
  const args = [left, right].map((side) => widen(columnOf(m, side).expression, BIGINT));
  if (operator === "+" || operator === "-" || operator === "*") return doubt(jsColumn(name, args, BIG_INTEGER));
  if (operator === "/" || operator === "%") {
    const result = jsColumn(name, args, BIG_INTEGER, { failure: right.kind === "constant" ? "none" : "strict" });
    const isZero = equals(m, "strict", right, constant(0n));
    return m.branch(
      isZero,
      () => m.throws("RangeError: Division by zero"),
      () => (operator === "/" ? doubt(result) : result),
    );
  }
  const mayThrow = operator === "**" || operator === "<<" || operator === ">>";
  const data: OperationData = { passing: ["bigint", "bigint"], ...(mayThrow && { place: m.place }) };
  return doubt(jsColumn(name, args, BIG_INTEGER, { data, failure: mayThrow ? "strict" : "none" }));
}

/** Applies one function to bigints, and another to everything else, as a number. */
function numeric(
  m: Machine,
  value: Symbolic,
  ofBigint: (big: Symbolic) => Symbolic,
  ofNumber: (number: Symbolic) => Symbolic,
): Symbolic {
  if (!typesOf(m, value).includes("bigint")) return ofNumber(toNumber(m, value));
  return m.alternatives(value, (leaf) => (typeOf(leaf) === "bigint" ? ofBigint(leaf) : ofNumber(toNumber(m, leaf))));
}

export function negative(m: Machine, value: Symbolic): Symbolic {
  return numeric(
    m,
    value,
    (big) => arithmetic(m, "-", constant(0n), big),
    (number) =>
      number.kind === "constant"
        ? constant(-(number.value as number))
        : jsColumn("negate", [doubleOf(m, number)], NUMBER),
  );
}

/** `value operator n`, with `n` as a bigint if the value is one: `~x` is `x ^ -1`, and `x++` adds 1. */
export function withInteger(m: Machine, operator: ArithmeticOperator, value: Symbolic, n: number): Symbolic {
  return numeric(
    m,
    value,
    (big) => arithmetic(m, operator, big, constant(BigInt(n))),
    (number) => arithmetic(m, operator, number, constant(n)),
  );
}

/** ToNumeric, which `x++` gives. */
export function toNumeric(m: Machine, value: Symbolic): Symbolic {
  return numeric(
    m,
    value,
    (big) => big,
    (number) => number,
  );
}
