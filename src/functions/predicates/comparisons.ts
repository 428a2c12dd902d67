import { BIGINT, childTypes, type DataType, DOUBLE, isIntegral, isNumeric } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { fitsInt64, floorDivide, powerOfTen, type Wide } from "../../core/wide.js";
import { and, compare, isIn, literal, mirrored, or } from "../../plan/build-expression.js";
import type { Comparison, Expression, Literal } from "../../plan/expression.js";
import { operandDecimalType, widerDecimal } from "../arithmetic/decimal-types.js";
import { ceilDivide } from "../arithmetic/exact.js";
import { areDecimalOperands } from "../arithmetic/operands.js";
import { coerceTo, commonType, isAtomic, strictCommonType } from "../coercion.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, infix } from "../display.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ANY, isAnsiInterval, optional, repeated } from "../parameters.js";

/** `type` with the field names of `model`. Structs are compared by position. */
export function namedLike(type: DataType, model: DataType): DataType {
  const models = childTypes(model);
  if (type.kind === "array" && model.kind === "array") return { ...type, element: namedLike(type.element, models[0]) };
  if (type.kind !== "struct" || model.kind !== "struct" || type.fields.length !== models.length) return type;
  const fields = type.fields.map((f, i) => ({ ...f, name: model.fields[i].name, type: namedLike(f.type, models[i]) }));
  return { ...type, fields };
}

function isInequality(operator: Comparison): boolean {
  return operator !== "=" && operator !== "!=" && operator !== "<=>";
}

/** Outside ANSI mode, a string is read as the other side's type, and a BOOLEAN can equal a number. */
function legacyComparisonType(operator: Comparison, a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "string" && isAtomic(b) && !isAnsiInterval(b)) return b.kind === "decimal" ? DOUBLE : b;
  return a.kind === "boolean" && isNumeric(b) && !isInequality(operator) ? b : undefined;
}

function comparisonType(
  operator: Comparison,
  left: Expression,
  right: Expression,
  settings: Settings,
): DataType | undefined {
  const [a, b] = [left.type, right.type];
  if (areDecimalOperands([left, right])) return widerDecimal(operandDecimalType(left), operandDecimalType(right));
  const legacy = settings.ansi
    ? undefined
    : (legacyComparisonType(operator, a, b) ?? legacyComparisonType(operator, b, a));
  return legacy ?? (isAtomic(a) ? commonType : strictCommonType)([a, namedLike(b, a)], settings);
}

/** Against an integer, a DECIMAL constant is rounded in the way that keeps the answer: `n > 1.5` is `n > 1`. */
function integerBound(operator: Comparison, value: Expression, bound: Expression): Literal | undefined {
  if (!isIntegral(value.type) || bound.kind !== "Literal" || bound.type.kind !== "decimal") return undefined;
  if (bound.value === null || !isInequality(operator)) return undefined;
  const divide = operator === ">" || operator === "<=" ? floorDivide : ceilDivide;
  const whole = divide(bound.value as Wide, powerOfTen(bound.type.scale));
  return fitsInt64(whole) ? literal(whole, BIGINT) : undefined;
}

function integerBounds(operator: Comparison, [left, right]: readonly Expression[]): (Literal | undefined)[] {
  return [integerBound(mirrored(operator), right, left), integerBound(operator, left, right)];
}

function resolveComparison(operator: Comparison, args: readonly Expression[], settings: Settings): Expression {
  const [left, right] = integerBounds(operator, args).map((bound, i) => bound ?? args[i]);
  const type = comparisonType(operator, left, right, settings);
  if (type === undefined) throw differentTypes(operator, [left.type, right.type], "BINARY_OP_DIFF_TYPES");
  checkOrderable(operator, type);
  return compare(operator, coerceTo(left, type, settings), coerceTo(right, type, settings));
}

function comparisonOperator(name: Comparison, summary: string, result: string, aliases: string[] = []): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { left: ANY, right: ANY },
    display: (call) => {
      if (call.name === "equal_null") return asCalled(call);
      const texts = integerBounds(name, call.args).map((bound, i) => String(bound?.value ?? call.texts[i]));
      return name === "!=" ? `(NOT ${infix("=")(call)})` : infix(name)({ ...call, texts });
    },
    rewrite: (args, { settings }) => resolveComparison(name, args, settings),
    examples: [[`1 ${name} 2`, result]],
  });
}

const between = defineFunction({
  name: "between",
  sqlOnly: ["between"],
  summary: "Whether the value is from `lower` to `upper`, both included.",
  parameters: { value: ANY, lower: ANY, upper: ANY },
  rewrite: ([value, lower, upper], { apply }) => and([apply(">=", value, lower), apply("<=", value, upper)]),
  examples: [["3 BETWEEN 1 AND 3", "true"]],
});

const isInList = defineFunction({
  name: "in",
  sqlOnly: ["in"],
  summary: "Whether the value equals one of a list. With no match, a NULL on either side makes it NULL.",
  parameters: { value: ANY, list: optional(repeated(ANY)) },
  display: ({ texts: [value, ...list] }) => `(${value} IN (${list.join(", ")}))`,
  rewrite: (args, { settings, fold }) => {
    const types = args.map(({ type }) => namedLike(type, args[0].type));
    const type = commonType(types, settings);
    if (type === undefined) throw differentTypes("in", types);
    checkOrderable("in", type);
    const value = coerceTo(args[0], type, settings);
    const list = args.slice(1).map((item) => fold(coerceTo(item, type, settings)));
    const constants = list.flatMap((item) => (item.kind === "Literal" && item.value !== null ? [item.value] : []));
    const others = list.filter((item) => item.kind !== "Literal" || item.value === null);
    return or([
      ...(constants.length > 0 ? [isIn(value, constants)] : []),
      ...others.map((item) => compare("=", value, item)),
    ]);
  },
  examples: [
    ["2 IN (1, 2)", "true"],
    ["3 IN (1, NULL)", "NULL"],
  ],
});

export const comparisonFunctions: readonly SqlFunction[] = [
  comparisonOperator("=", "Whether two values are equal. NaN equals itself.", "false", ["=="]),
  comparisonOperator("!=", "Whether two values differ.", "true", ["<>"]),
  comparisonOperator("<=>", "Like `=`, but never NULL: NULL equals NULL and nothing else.", "false", ["equal_null"]),
  comparisonOperator("<", "Whether the left value is the lesser. NaN is above every number.", "true"),
  comparisonOperator("<=", "Whether the left value is the lesser, or they are equal.", "true"),
  comparisonOperator(">", "Whether the left value is the greater.", "false"),
  comparisonOperator(">=", "Whether the left value is the greater, or they are equal.", "false"),
  between,
  isInList,
];
