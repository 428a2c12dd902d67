import type { ParsedExpression, ParsedSortKey } from "../plan/parsed-expression.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { afterParentheses, endsItem, readColumnAlias, readNameList } from "./aliases.js";
import { booleanLiteral, call, stringLiteral } from "./build.js";
import { numberLiteral } from "./numbers.js";
import { readPrimary } from "./primaries.js";
import { atParenthesizedQuery, readSubquery } from "./queries.js";

/** From the loosest binding to the tightest. All associate to the left. */
const BINARY_LEVELS = [
  ["=", "==", "<=>", "<>", "!=", "<", "<=", ">", ">=", "!<", "!>"],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>", ">>>"],
  ["+", "-", "||"],
  ["*", "/", "%", "DIV"],
];
const LEVELS: ReadonlyMap<string, number> = new Map(BINARY_LEVELS.flatMap((keys, i) => keys.map((key) => [key, i])));
const OPERATOR_NAMES: Readonly<Record<string, string>> = { "==": "=", "!<": ">=", "!>": "<=", "||": "concat" };
const NEGATABLE = ["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"] as const;

export function readExpression(reader: TokenReader): ParsedExpression {
  return reader.nested(() => readChain(reader, "OR", () => readChain(reader, "AND", () => readNegation(reader))));
}

/** An expression and its alias, if it has one. */
export function readNamedExpression(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  const child = readExpression(reader);
  if (reader.at("(") || reader.at("AS", "(")) {
    reader.accept("AS");
    return { kind: "MultiAlias", child, names: readNameList(reader), span: reader.spanFrom(first) };
  }
  const name = readColumnAlias(reader);
  return name === undefined ? child : { kind: "Alias", child, name, span: reader.spanFrom(first) };
}

export function readSortKey(reader: TokenReader, readKey: (reader: TokenReader) => ParsedExpression): ParsedSortKey {
  const expression = readKey(reader);
  const descending = reader.acceptOne("ASC", "DESC") === "DESC";
  if (!reader.accept("NULLS")) return { expression, descending, nullsFirst: !descending };
  const nullsFirst = reader.accept("FIRST");
  if (!nullsFirst) reader.expect("LAST");
  return { expression, descending, nullsFirst };
}

/** An expression with no AND, OR, NOT or predicate outside parentheses. */
export function readValue(reader: TokenReader, minimumLevel = 0): ParsedExpression {
  const first = reader.peek();
  let left = readUnary(reader);
  for (;;) {
    const { key } = reader.peek();
    const level = LEVELS.get(key);
    if (level === undefined || level < minimumLevel || (key === "DIV" && endsItem(reader, 1))) return left;
    reader.next();
    const args = [left, readValue(reader, level + 1)];
    const span = reader.spanFrom(first);
    const isUnequal = key === "<>" || key === "!=";
    left = isUnequal
      ? call("not", [call("=", args, span)], span)
      : call(OPERATOR_NAMES[key] ?? key.toLowerCase(), args, span);
  }
}

function readChain(reader: TokenReader, keyword: "AND" | "OR", operand: () => ParsedExpression): ParsedExpression {
  const first = reader.peek();
  let left = operand();
  while (reader.accept(keyword)) left = call(keyword.toLowerCase(), [left, operand()], reader.spanFrom(first));
  return left;
}

function readNegation(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  if (reader.acceptOne("NOT", "!"))
    return call("not", [reader.nested(() => readNegation(reader))], reader.spanFrom(first));
  const value = readValue(reader);
  if (NEGATABLE.some((key) => reader.at("!", key)) || reader.at("IS", "!")) {
    throw reader.error(
      "SYNTAX_DISCONTINUED.BANG_EQUALS_NOT",
      "! stands for NOT only before a condition. Write NOT.",
      reader.peek(),
    );
  }
  const keywordAhead = reader.at("NOT") ? 1 : 0;
  const keyword = NEGATABLE.find((key) => key === reader.peek(keywordAhead).key);
  if (keyword === undefined || endsItem(reader, keywordAhead + 1)) {
    return reader.accept("IS") ? readIs(reader, value, first) : value;
  }
  const negated = reader.accept("NOT");
  reader.next();
  const signed = (name: string, args: ParsedExpression[]): ParsedExpression => {
    const test = call(name, [value, ...args], reader.spanFrom(first));
    return negated ? call("not", [test], reader.spanFrom(first)) : test;
  };
  switch (keyword) {
    case "BETWEEN": {
      const lower = readValue(reader);
      reader.expect("AND");
      return signed("between", [lower, readValue(reader)]);
    }
    case "IN": {
      if (!atParenthesizedQuery(reader) || atListOfOneSubquery(reader)) return signed("in", readExpressionList(reader));
      const test = { ...readSubquery(reader, "in", first), value };
      return negated ? call("not", [test], reader.spanFrom(first)) : test;
    }
    case "RLIKE":
    case "REGEXP":
      return signed("rlike", [readValue(reader)]);
    default: {
      const name = keyword.toLowerCase();
      const quantifier = reader.peek(1).key === "(" ? reader.acceptOne("ANY", "SOME", "ALL") : undefined;
      if (quantifier === undefined) return signed(name, [readValue(reader), ...readEscape(reader)]);
      const patterns = readExpressionList(reader);
      const tests = patterns.map((pattern) => signed(name, [pattern]));
      const span = reader.spanFrom(first);
      const meaning = tests.length === 1 ? tests[0] : call(quantifier === "ALL" ? "and" : "or", tests, span);
      if (!patterns.every((pattern) => pattern.kind === "Literal" && typeof pattern.value === "string")) return meaning;
      const subject = keyword === "ILIKE" ? call("lower", [value], span) : value;
      const before = `${negated ? "not" : ""}like${quantifier === "ALL" ? "all" : "any"}(`;
      return { kind: "Shorthand", meaning, before, subject, after: ")" };
    }
  }
}

/** `IN ((SELECT ...))` is a list that holds a scalar subquery. */
function atListOfOneSubquery(reader: TokenReader): boolean {
  if (!reader.at("(", "(")) return false;
  return reader.peek(afterParentheses(reader)).key === ")";
}

function readExpressionList(reader: TokenReader): ParsedExpression[] {
  return reader.parenthesized(() => reader.list(() => readExpression(reader)));
}

function readEscape(reader: TokenReader): ParsedExpression[] {
  if (reader.peek(1).kind !== "string" || !reader.accept("ESCAPE")) return [];
  const first = reader.peek();
  const character = reader.string();
  if (character.length !== 1) throw reader.error("INVALID_ESC", "ESCAPE takes exactly one character.", first);
  return [stringLiteral(character)];
}

function readIs(reader: TokenReader, value: ParsedExpression, first: Token): ParsedExpression {
  const negated = reader.accept("NOT");
  const nullTest = negated ? "isnotnull" : "isnull";
  if (reader.accept("NULL")) return call(nullTest, [value], reader.spanFrom(first));
  if (reader.accept("UNKNOWN")) {
    // NOT keeps a NULL, and takes nothing but a BOOLEAN.
    const meaning = call(nullTest, [call("not", [value], reader.spanFrom(first))], reader.spanFrom(first));
    return {
      kind: "Shorthand",
      meaning,
      before: "(",
      subject: value,
      after: negated ? " IS NOT UNKNOWN)" : " IS NULL)",
    };
  }
  const truth = reader.acceptOne("TRUE", "FALSE");
  if (truth === undefined && !reader.accept("DISTINCT", "FROM")) {
    throw reader.unexpected("NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM");
  }
  const other = truth === undefined ? readValue(reader) : booleanLiteral(truth === "TRUE");
  const same = call("<=>", [value, other], reader.spanFrom(first));
  return negated === (truth === undefined) ? same : call("not", [same], reader.spanFrom(first));
}

function readUnary(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  const sign = reader.acceptOne("-", "+", "~");
  if (sign === undefined) return readPrimary(reader);
  if (sign === "-" && reader.peek().kind === "number") {
    return readPrimary(reader, numberLiteral(`-${reader.next().value}`, reader.spanFrom(first)), first);
  }
  return call(sign, [reader.nested(() => readUnary(reader))], reader.spanFrom(first));
}
