import type { TokenReader } from "../text/token-reader.js";
import { readIdentifier } from "./identifiers.js";

// Spark reserves no keyword: almost any word can be a name. So whether a word after an expression or a table is its
// alias depends on what follows the word.

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const NEVER_TABLE_ALIASES = words(
  "ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING",
);
const BEFORE_BY = words("GROUP ORDER SORT CLUSTER DISTRIBUTE");
const CLAUSES = words("FROM WHERE HAVING LIMIT OFFSET WINDOW UNION EXCEPT MINUS INTERSECT LATERAL SELECT INSERT");
const TABLE_SUFFIXES = words("PIVOT UNPIVOT TABLESAMPLE");
const AFTER_ITEM = words(", ) ; FROM");

/** Whether a clause of a query starts here, and not a name that is spelt like its keyword. */
export function atClause(reader: TokenReader, ahead = 0): boolean {
  const { key } = reader.peek(ahead);
  if (BEFORE_BY.has(key)) return reader.peek(ahead + 1).key === "BY";
  if (key === "FOR") return reader.peek(ahead + 1).key === "(" || reader.peek(ahead + 2).key === "IN";
  return CLAUSES.has(key) && !endsItem(reader, ahead + 1);
}

export function endsItem(reader: TokenReader, ahead: number): boolean {
  const { kind, key } = reader.peek(ahead);
  return kind === "end" || AFTER_ITEM.has(key);
}

/** Where the token after this one opens a parenthesis: how far ahead the token after its closing one is. */
export function afterParentheses(reader: TokenReader): number {
  let at = 2;
  for (let depth = 1; depth > 0 && reader.peek(at).kind !== "end"; at++) {
    depth += Number(reader.peek(at).key === "(") - Number(reader.peek(at).key === ")");
  }
  return at;
}

export function readColumnAlias(reader: TokenReader): string | undefined {
  return reader.accept("AS") || (reader.atName() && !atClause(reader)) ? readAliasName(reader) : undefined;
}

export interface TableAlias {
  readonly name: string;
  readonly columns?: readonly string[];
}

/** Whether the next word is a table's alias, with no AS before it. */
export function atTableAlias(reader: TokenReader): boolean {
  const { key } = reader.peek();
  const isSuffix = TABLE_SUFFIXES.has(key) && ["(", "INCLUDE", "EXCLUDE"].includes(reader.peek(1).key);
  return reader.atName() && !NEVER_TABLE_ALIASES.has(key) && !isSuffix && !atClause(reader);
}

export function readTableAlias(reader: TokenReader): TableAlias | undefined {
  if (!reader.accept("AS") && !atTableAlias(reader)) return undefined;
  return { name: readAliasName(reader), columns: reader.at("(") ? readNameList(reader) : undefined };
}

export function readNameList(reader: TokenReader): string[] {
  return reader.parenthesized(() => reader.list(() => readAliasName(reader)));
}

export function readTableName(reader: TokenReader): string[] {
  if (reader.at("IDENTIFIER", "(")) return readIdentifier(reader);
  return reader.list(() => readAliasName(reader), ".");
}

export function readAliasName(reader: TokenReader): string {
  const first = reader.peek();
  const name = reader.name();
  if (reader.at("-") && reader.atName(1)) {
    throw reader.error("INVALID_IDENTIFIER", "A name with a hyphen in it must be in backticks.", first);
  }
  return name;
}
