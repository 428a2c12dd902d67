import { compareBytes, sameBytes } from "../columnar/utf8.js";
import { BOOLEAN, type DataType } from "../core/data-types.js";
import { compareDatums, compareStrings, datumKey, representationOf } from "../core/datum.js";
import { literal, mirrored } from "../plan/build-expression.js";
import type { Comparison, In } from "../plan/expression.js";
import type { Code } from "./code.js";
import { anyNull, isTrue, present, type Value } from "./value.js";

type Relation = Exclude<Comparison, "<=>">;

const SYMBOLS = { "=": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" } as const;

/** Up to this many constants, comparing with each beats hashing. */
const SHORT_LIST = 8;

export function emitCompare(code: Code, operator: Comparison, type: DataType, a: Value, b: Value): Value {
  const relation = operator === "<=>" ? "=" : operator;
  const result = code.propagateNull(BOOLEAN, [a, b], () => comparison(code, relation, type, a, b));
  if (operator !== "<=>" || anyNull([a, b]) === "false") return result;
  return present(code.constant("v", `${isTrue(result)} || (${a.isNull} && ${b.isNull})`));
}

/** The source of a comparison, in Spark's order, of two values that are not NULL. */
export function comparison(code: Code, operator: Relation, type: DataType, a: Value, b: Value): string {
  const symbol = SYMBOLS[operator];
  switch (representationOf(type)) {
    case "boolean":
    case "int32":
    case "wide":
    case "object":
      return `${a.datum} ${symbol} ${b.datum}`;
    case "float64":
      return floatComparison(code, operator, a, b);
    case "string":
    case "binary":
      return bytesComparison(code, operator, type, a, b);
    case "nested":
      return `${code.bind(compareDatums)}(${a.datum}, ${b.datum}) ${symbol} 0`;
  }
}

/** NaN equals itself and is above every number. A value with a magnitude is not NaN. */
function floatComparison(code: Code, operator: Relation, a: Value, b: Value): string {
  if (operator === ">" || operator === ">=") return floatComparison(code, mirrored(operator) as Relation, b, a);
  const [x, y] = [code.hold(a), code.hold(b)];
  if (operator === "=" || operator === "!=") {
    if (a.magnitude !== undefined || b.magnitude !== undefined) return `${x} ${SYMBOLS[operator]} ${y}`;
    return `${operator === "=" ? "" : "!"}(${x} === ${y} || (${x} !== ${x} && ${y} !== ${y}))`;
  }
  if (b.magnitude !== undefined) return `${x} ${operator} ${y}`;
  if (a.magnitude !== undefined) return `!(${x} ${operator === "<" ? ">=" : ">"} ${y})`;
  return operator === "<" ? `(${x} < ${y} || (${y} !== ${y} && ${x} === ${x}))` : `(${x} <= ${y} || ${y} !== ${y})`;
}

function bytesComparison(code: Code, operator: Relation, type: DataType, a: Value, b: Value): string {
  const isEquality = operator === "=" || operator === "!=";
  const x = a.bytes;
  const y = x && b.bytes;
  if (x === undefined || y === undefined) {
    if (type.kind === "string" && isEquality) return `${a.datum} ${SYMBOLS[operator]} ${b.datum}`;
    const order = code.bind(type.kind === "string" ? compareStrings : compareDatums);
    return `${order}(${a.datum}, ${b.datum}) ${SYMBOLS[operator]} 0`;
  }
  if (!isEquality) {
    const ranges = `${x.array}, ${x.start}, ${x.end}, ${y.array}, ${y.start}, ${y.end}`;
    return `${code.bind(compareBytes)}(${ranges}) ${operator} 0`;
  }
  const length = `${x.end} - ${x.start}`;
  const same = `${code.bind(sameBytes)}(${x.array}, ${x.start}, ${y.array}, ${y.start}, ${length})`;
  return `${operator === "=" ? "" : "!"}(${length} === ${y.end} - ${y.start} && ${same})`;
}

const sets = new WeakMap<In["values"], Set<unknown>>();

/** The source of a test of a value that is not NULL. */
export function emitIn(code: Code, { args: [{ type }], values }: In, value: Value): string {
  if (values.length <= SHORT_LIST) {
    const held = value.bytes === undefined ? { ...value, datum: code.hold(value) } : value;
    const tests = values.map((datum) => comparison(code, "=", type, held, code.evaluate(literal(datum, type))));
    return tests.join(" || ") || "false";
  }
  const needsKey = ["nested", "binary"].includes(representationOf(type));
  if (!sets.has(values)) sets.set(values, new Set(needsKey ? values.map(datumKey) : values));
  const key = needsKey ? `${code.bind(datumKey)}(${value.datum})` : value.datum;
  return `${code.bind(sets.get(values), "set")}.has(${key})`;
}
