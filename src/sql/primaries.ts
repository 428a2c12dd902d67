import type { ParsedCase, ParsedExpression, ParsedName } from "../plan/parsed-expression.js";
import { readDataType } from "../text/ddl.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { atClause, endsItem } from "./aliases.js";
import { call, stringLiteral } from "./build.js";
import { readCall } from "./calls.js";
import { readExpression, readNamedExpression, readValue } from "./expressions.js";
import { readIdentifier } from "./identifiers.js";
import { atLambda, readLambda } from "./lambdas.js";
import { readLiteral } from "./literals.js";
import { atParenthesizedQuery, readSubquery } from "./queries.js";

/** An operand with the subscripts, fields and `::` casts after it. The caller may have read the `operand` itself. */
export function readPrimary(reader: TokenReader, operand?: ParsedExpression, first = reader.peek()): ParsedExpression {
  let child = operand ?? readOperand(reader);
  for (;;) {
    if (reader.accept("[")) {
      const key = reader.nested(() => readValue(reader));
      reader.expect("]");
      child = { kind: "Extract", child, key, span: reader.spanFrom(first) };
    } else if (reader.accept(".")) {
      const name = reader.name();
      const span = reader.spanFrom(first);
      child =
        child.kind === "Name"
          ? { kind: "Name", parts: [...child.parts, name], span }
          : { kind: "Extract", child, key: stringLiteral(name), span };
    } else if (reader.accept("::")) {
      child = { kind: "Cast", child, type: readDataType(reader), isTry: false, span: reader.spanFrom(first) };
    } else if (reader.at("COLLATE") && !endsItem(reader, 1)) throw reader.unsupported("collations");
    else return child;
  }
}

function readOperand(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  if (atLambda(reader)) return readLambda(reader);
  if (reader.at("(")) return readParenthesized(reader);
  if (reader.accept("*")) return readStar(reader, [], first);
  if (reader.accept("?"))
    return { kind: "Parameter", key: reader.nextParameterPosition(), span: reader.spanFrom(first) };
  if (reader.accept(":")) return { kind: "Parameter", key: reader.name(), span: reader.spanFrom(first) };
  if (reader.at("CASE") && !endsItem(reader, 1)) return readCase(reader);
  const literal = readLiteral(reader);
  if (literal !== undefined) return literal;
  if (!reader.atName() || (reader.at("FROM") && atClause(reader) && reader.atName(1))) {
    throw reader.unexpected("an expression");
  }
  const isComputed = reader.at("IDENTIFIER", "(");
  const parts = isComputed ? readIdentifier(reader) : [reader.name()];
  while (!isComputed && reader.accept(".")) {
    if (reader.accept("*")) return readStar(reader, parts, first);
    parts.push(reader.name());
  }
  if (!reader.at("(")) return { kind: "Name", parts, span: reader.spanFrom(first) };
  return readCall(reader, parts.join(".").toLowerCase(), first);
}

function readStar(reader: TokenReader, qualifier: string[], first: Token): ParsedExpression {
  const readName = (): ParsedName => {
    const start = reader.peek();
    return { kind: "Name", parts: reader.dottedName(), span: reader.spanFrom(start) };
  };
  const hasExcept = reader.at("EXCEPT", "(") && !atParenthesizedQuery(reader, 1) && reader.accept("EXCEPT");
  const except = hasExcept ? reader.parenthesized(() => reader.list(readName)) : undefined;
  return { kind: "Star", qualifier, except, span: reader.spanFrom(first) };
}

function readParenthesized(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  if (atParenthesizedQuery(reader)) return readSubquery(reader, "scalar", first);
  const items = reader.parenthesized(() => reader.list(() => readNamedExpression(reader)));
  if (items.length > 1) return { kind: "Tuple", items, span: reader.spanFrom(first) };
  if (items[0].kind !== "Alias") return items[0];
  throw reader.error("PARSE_SYNTAX_ERROR", "Syntax error: an alias goes outside the parentheses.", first);
}

function readCase(reader: TokenReader): ParsedCase {
  const first = reader.next();
  const subject = reader.at("WHEN") ? undefined : readExpression(reader);
  const branches: [ParsedExpression, ParsedExpression][] = [];
  do {
    reader.expect("WHEN");
    const start = reader.peek();
    const test = readExpression(reader);
    const condition = subject === undefined ? test : call("=", [subject, test], reader.spanFrom(start));
    reader.expect("THEN");
    branches.push([condition, readExpression(reader)]);
  } while (reader.at("WHEN"));
  const otherwise = reader.accept("ELSE") ? readExpression(reader) : undefined;
  reader.expect("END");
  return { kind: "Case", branches, otherwise, span: reader.spanFrom(first) };
}
