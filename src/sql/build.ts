import { BOOLEAN, STRING, VOID } from "../core/data-types.js";
import type { ParsedCall, ParsedExpression, ParsedLiteral, Span } from "../plan/parsed-expression.js";

export const NULL_LITERAL: ParsedLiteral = { kind: "Literal", type: VOID, value: null };

export function booleanLiteral(value: boolean): ParsedLiteral {
  return { kind: "Literal", type: BOOLEAN, value };
}

export function stringLiteral(value: string): ParsedLiteral {
  return { kind: "Literal", type: STRING, value };
}

export function call(name: string, args: readonly ParsedExpression[], span: Span): ParsedCall {
  return { kind: "Call", name, args, span };
}
