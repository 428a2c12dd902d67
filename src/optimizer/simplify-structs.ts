import { branchesOf, caseWhen, getField, literal } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { expressionRule } from "../plan/rule.js";

/** Whether the expression makes its struct in plain sight, so that a field can be had without the rest. */
export function buildsStruct(expression: Expression): boolean {
  if (expression.kind !== "Case") return expression.kind === "MakeStruct";
  const { branches, otherwise } = branchesOf(expression);
  const results = [...branches.map(([, result]) => result), otherwise];
  return results.some(buildsStruct) && results.every((result) => result.kind === "Literal" || buildsStruct(result));
}

export function simplifyGetField(expression: Expression): Expression {
  if (expression.kind !== "GetField" || !buildsStruct(expression.args[0])) return expression;
  const read = (struct: Expression): Expression => {
    if (struct.kind === "Literal") {
      return literal(Array.isArray(struct.value) ? struct.value[expression.index] : null, expression.type);
    }
    if (struct.kind !== "Case") return getField(struct, expression.index);
    const { branches, otherwise } = branchesOf(struct);
    return caseWhen(
      branches.map(([condition, result]) => [condition, read(result)]),
      read(otherwise),
    );
  };
  return read(expression.args[0]);
}

/** A field of a struct that was just made is the expression that it was made from. */
export const simplifyStructs = expressionRule("SimplifyStructs", simplifyGetField);
