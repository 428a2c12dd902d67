import type { ParsedLambda } from "../plan/parsed-expression.js";
import type { TokenReader } from "../text/token-reader.js";
import { readExpression } from "./expressions.js";

/** Whether `x ->` or `(x, y) ->` comes next. As in Spark, one parameter takes no parentheses. */
export function atLambda(reader: TokenReader): boolean {
  if (!reader.at("(")) return reader.atName() && reader.peek(1).key === "->";
  let last = 1;
  while (reader.atName(last) && reader.peek(last + 1).key === ",") last += 2;
  return last > 1 && reader.atName(last) && reader.peek(last + 1).key === ")" && reader.peek(last + 2).key === "->";
}

export function readLambda(reader: TokenReader): ParsedLambda {
  const first = reader.peek();
  const parameters = reader.at("(") ? reader.parenthesized(() => reader.list(() => reader.name())) : [reader.name()];
  reader.expect("->");
  return { kind: "Lambda", parameters, body: readExpression(reader), span: reader.spanFrom(first) };
}
