import { childTypes, type DataType, DOUBLE, isNumeric } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { and, compare, isIn, or } from "../../plan/build-expression.js";
import type { Comparison, Expression } from "../../plan/expression.js";
import { operandDecimalType, widerDecimal } from "../arithmetic/decimal-types.js";
import { areDecimalOperands } from "../arithmetic/operands.js";
import { coerceTo, commonType, isAtomic } from "../coercion.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, infix } from "../display.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ANY, isAnsiInterval, optional, repeated } from "../parameters.js";

/** `type` with the field names of `model`. Structs are compared by position. */
function namedLike(type: DataType, model: DataType): DataType {
  const models = childTypes(model);
  if (type.kind === "array" && model.kind === "array") return { ...type, element: namedLike(type.element, models[0]) };
  if (type.kind !== "struct" || model.kind !== "struct" || type.fields.length !== models.length) return type;
  const fields = type.fields.map((f, i) => ({ ...f, name: model.fields[i].name, type: namedLike(f.type, models[i]) }));
  return { ...type, fields };
}

/** Outside ANSI mode, a string is read as the other side's type, and a BOOLEAN can equal a number. */
function legacyComparisonType(operator: Comparison, a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "string" && isAtomic(b) && !isAnsiInterval(b)) return b.kind === "decimal" ? DOUBLE : b;
  return a.kind === "boolean" && isNumeric(b) && !/^[<>]=?$/.test(operator) ? b : undefined;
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
  return legacy ?? commonType([a, namedLike(b, a)], settings);
}

function resolveComparison(operator: Comparison, [left, right]: readonly Expression[], settings: Settings): Expression {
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
      return name === "!=" ? `(NOT ${infix("=")(call)})` : infix(name)(call);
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
