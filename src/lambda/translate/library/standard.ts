import { inspect, isDeepStrictEqual } from "node:util";
import { STRING } from "../../../core/data-types.js";
import { Decimal } from "../../../core/decimal.js";
import type { Shape } from "../../../core/shape.js";
import { isWellFormed } from "../../../encoders/encode-scalar.js";
import { builtinAt } from "../../../functions/javascript/builtins.js";
import type { OperationData, Passing } from "../../../functions/javascript/operation.js";
import { STANDARD_FUNCTIONS, type StandardFunction } from "../../../functions/javascript/standard-library.js";
import { literal } from "../../../plan/build-expression.js";
import type { Expression } from "../../../plan/expression.js";
import { fall } from "../../untranslatable.js";
import { doubt, jsColumn } from "../calls.js";
import { textExpression } from "../coerce.js";
import type { Machine } from "../machine.js";
import { computed, plainDataOf, prototypeOf } from "../parts.js";
import { asDouble, literalOf, timeOf } from "../scalars.js";
import { arrayOf, BIG_INTEGER, FLAG, INTEGER, NUMBER, TEXT } from "../shapes.js";
import { type Column, constant, list, type Symbolic } from "../symbolic.js";
import { type Handler, type Handlers, unsupported } from "./handler.js";

// Built-ins that generated code calls as they are, so that they need no meaning of ours.

interface Operand {
  readonly expression: Expression;
  readonly passing: Passing;
  /** The value if it is known, and otherwise any value of its type. */
  readonly sample: unknown;
  readonly isKnown: boolean;
}

const BY_PATH = new Map(STANDARD_FUNCTIONS.map((fn) => [fn.path, fn]));

const isMethod = ({ path, name }: StandardFunction): boolean => path !== name;

function operandOfColumn(m: Machine, value: Column): Operand {
  const { shape, expression } = value;
  const as = (own: Expression, passing: Passing, sample: unknown): Operand => ({
    expression: own,
    passing,
    sample,
    isKnown: false,
  });
  switch (shape.kind) {
    case "boolean":
      return as(expression, "datum", true);
    case "number":
      return as(asDouble(expression), "datum", 1);
    case "string":
    case "dateText":
      return as(textExpression(m, value), "datum", "1");
    case "bigint":
      return as(expression, "bigint", 1n);
    case "date":
      return as(timeOf(expression), "date", new Date(0));
    case "decimal":
      return as(expression, "decimal", Decimal.from(1));
    default:
      return unsupported(m);
  }
}

function operandOf(m: Machine, content: Symbolic): Operand {
  if (content.kind === "column") return operandOfColumn(m, content);
  const { value } = plainDataOf(m, content) ?? unsupported(m);
  const hasDatum = typeof value === "string" ? isWellFormed(value) : value !== null && value !== undefined;
  const scalar = hasDatum ? literalOf(value) : undefined;
  if (scalar !== undefined) return { ...operandOfColumn(m, scalar), sample: value, isKnown: true };
  if (value instanceof RegExp && value.sticky) fall(`${m.quote} uses a sticky regular expression, which keeps state`);
  if (!isDeepStrictEqual(structuredClone(value), value)) unsupported(m);
  const text = inspect(value, { breakLength: Number.POSITIVE_INFINITY });
  return { expression: literal(text, STRING), passing: { constant: value }, sample: value, isKnown: true };
}

/** How many groups a pattern captures. Plain text has none. */
export function groupCount(pattern: unknown): number {
  return pattern instanceof RegExp ? (new RegExp(`${pattern.source}|`, pattern.flags).exec("")?.length ?? 1) - 1 : 0;
}

function resultShape({ result, missing, name }: StandardFunction, operands: readonly Operand[]): Shape {
  const part: Shape =
    name === "split" && groupCount(operands[1]?.sample) === 0 ? TEXT : { ...TEXT, missing: "undefined" };
  const shapes = {
    string: TEXT,
    strings: arrayOf(part),
    int: INTEGER,
    number: NUMBER,
    boolean: FLAG,
    bigint: BIG_INTEGER,
  };
  return { ...shapes[result === "decimal" ? "number" : result], missing: missing ?? "never" };
}

function maySplitPair({ splits }: StandardFunction, operands: readonly Operand[]): boolean {
  const isPlainText = ({ sample, isKnown }: Operand): boolean =>
    typeof sample === "number" || (isKnown && typeof sample === "string" && !/^$|[\ud800-\udfff]/.test(sample));
  return splits === "always" || (splits === "byPattern" && !operands.slice(1).every(isPlainText));
}

/** A result that the lambda may change. A match has more than its items, so it stays as it is. */
export function fresh(m: Machine, result: Symbolic): Symbolic {
  if (result.kind !== "constant" || !Array.isArray(result.value) || "index" in result.value) return result;
  return m.allocate(list(result.value.map(constant)));
}

export interface Overrides {
  readonly shape?: Shape;
  readonly mayThrow?: boolean;
}

/** Calls a standard function on opened values, of which a method's receiver is the first. */
export function callOnContents(
  m: Machine,
  path: string,
  contents: readonly Symbolic[],
  overrides: Overrides = {},
): Symbolic {
  const fn = BY_PATH.get(path) as StandardFunction;
  if (isMethod(fn) && prototypeOf(contents[0]) !== builtinAt(path.slice(0, -fn.name.length - 1))) unsupported(m);
  const operands = contents.map((content) => operandOf(m, content));
  const samples = operands.map(({ sample }) => (sample instanceof Date ? new Date(sample) : sample));
  const trial = computed(m, () =>
    Reflect.apply(
      builtinAt(path) as () => unknown,
      isMethod(fn) ? samples[0] : undefined,
      samples.slice(Number(isMethod(fn))),
    ),
  );
  if (operands.every(({ isKnown }) => isKnown)) return fresh(m, trial);

  const hasCheckedColumn = fn.checksArguments && operands.slice(Number(isMethod(fn))).some(({ isKnown }) => !isKnown);
  const mayThrow = overrides.mayThrow || hasCheckedColumn || trial.kind === "throws";
  const passing = operands.map((operand) => operand.passing);
  const isPlain = !mayThrow && passing.every((how) => how === "datum");
  const data: OperationData | undefined = isPlain ? undefined : { passing, ...(mayThrow && { place: m.place }) };
  const args = operands.map(({ expression }) => expression);
  const result = jsColumn(fn.name, args, overrides.shape ?? resultShape(fn, operands), {
    data,
    failure: mayThrow ? "strict" : "none",
  });
  if (fn.result === "bigint" || maySplitPair(fn, operands)) doubt(result);
  return fn.name === "split" ? m.allocate(result) : result;
}

/** The handler that a standard function has unless a better one replaces it. */
export function standard(path: string): Handler {
  const takesReceiver = isMethod(BY_PATH.get(path) as StandardFunction);
  // A global such as parseFloat, used as a callback, is also given an index and an array.
  const count = path.includes(".") ? Number.POSITIVE_INFINITY : (builtinAt(path) as () => unknown).length;
  return (m, receiver, args) =>
    m.allContents(takesReceiver ? [receiver, ...args] : args.slice(0, count), (contents) =>
      callOnContents(m, path, contents),
    );
}

export const standardHandlers: Handlers = Object.fromEntries([...BY_PATH.keys()].map((path) => [path, standard(path)]));
