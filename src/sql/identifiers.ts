import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { Token } from "../text/sql-lexer.js";
import { parseWhole, type TokenReader } from "../text/token-reader.js";
import { readExpression } from "./expressions.js";

/** `IDENTIFIER(text)`. The text is only ever read as a name, so it cannot change the statement's structure. */
export function readIdentifier(reader: TokenReader): string[] {
  const first = reader.next();
  const argument = reader.parenthesized(() => readExpression(reader));
  const text = literalText(argument) ?? computedText(reader, argument, first);
  if (text.trim() === "") throw reader.error("PARSE_EMPTY_STATEMENT", "The name given to IDENTIFIER is empty.", first);
  return parseWhole(text, (name) => name.dottedName());
}

/** The value of `'a'` or `'a' || 'b'`, which needs no session. */
function literalText(node: ParsedExpression): string | undefined {
  const parts: ParsedExpression[] = [];
  let rest = node;
  for (; rest.kind === "Call" && rest.name === "concat" && rest.args.length === 2; rest = rest.args[0]) {
    parts.push(rest.args[1]);
  }
  const texts = [rest, ...parts.reverse()].map((part) =>
    part.kind === "Literal" && part.type.kind === "string" ? part.value : null,
  );
  return texts.includes(null) ? undefined : texts.join("");
}

function computedText(reader: TokenReader, argument: ParsedExpression, first: Token): string {
  if (reader.constantOf === undefined) throw reader.unsupported("IDENTIFIER of a computed name here", undefined, first);
  const constant = reader.constantOf(argument);
  if (constant?.type.kind === "string" && constant.value !== null) return String(constant.value);
  const reason = constant === undefined ? "NOT_CONSTANT" : constant.type.kind === "string" ? "NULL" : "WRONG_TYPE";
  throw reader.error(`NOT_A_CONSTANT_STRING.${reason}`, "IDENTIFIER takes a constant STRING that is not NULL.", first);
}
