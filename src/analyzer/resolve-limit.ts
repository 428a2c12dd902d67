import { isIntegral } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { limit } from "../plan/build-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedLimit } from "../plan/parsed-plan.js";
import { constantValue, isConstant } from "./constants.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import type { Relation } from "./relation.js";
import { scopeOf } from "./scopes.js";

export function resolveLimit(node: ParsedLimit, input: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const count = (clause: string, parsed: ParsedExpression): number => {
    const { expression, text } = new ExpressionResolver(scopeOf(input.columns, settings), environment).resolve(parsed);
    const invalid = (reason: string): unknown => {
      const detail = `${clause} takes a constant INT that is not negative, not ${text()}.`;
      return placed(
        new FiresteelError(`INVALID_LIMIT_LIKE_EXPRESSION.${reason}`, detail),
        environment.site,
        parsed.span,
      );
    };
    if (!isConstant(expression)) throw invalid("IS_UNFOLDABLE");
    // A program's count may be any integer. One in SQL text is an INT, as in Spark.
    const isWritten = parsed.span !== undefined && parsed.kind !== "Parameter";
    if (isWritten ? expression.type.kind !== "int" : !isIntegral(expression.type)) throw invalid("DATA_TYPE");
    const value = constantValue(expression, settings);
    if (value === null) throw invalid("IS_NULL");
    if (Number(value) < 0) throw invalid("IS_NEGATIVE");
    return Number(value);
  };
  const rows = node.rows === undefined ? Number.POSITIVE_INFINITY : count("LIMIT", node.rows);
  const offset = node.offset === undefined ? 0 : count("OFFSET", node.offset);
  if (node.rows !== undefined && offset > 0 && rows + offset >= 2 ** 31) {
    throw new FiresteelError(
      "SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT",
      "LIMIT and OFFSET add up to more than an INT. Use LIMIT ALL.",
    );
  }
  return { ...input, plan: limit(input.plan, rows, offset) };
}
