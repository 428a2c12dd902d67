import type { TokenReader } from "../text/token-reader.js";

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
  return CLAUSES.has(key) && !endsItem(reader, ahead + 1);
}

export function endsItem(reader: TokenReader, ahead: number): boolean {
  const { kind, key } = reader.peek(ahead);
  return kind === "end" || AFTER_ITEM.has(key);
}

export function readColumnAlias(reader: TokenReader): string | undefined {
  const explicit = reader.accept("AS");
  if (explicit && reader.at("(")) throw reader.unsupported("an alias with several names");
  return explicit || (reader.atName() && !atClause(reader)) ? readAliasName(reader) : undefined;
}

export interface TableAlias {
  readonly name: string;
  readonly columns?: readonly string[];
}

export function readTableAlias(reader: TokenReader): TableAlias | undefined {
  if (!reader.accept("AS")) {
    const { key } = reader.peek();
    const isSuffix = TABLE_SUFFIXES.has(key) && ["(", "INCLUDE", "EXCLUDE"].includes(reader.peek(1).key);
    if (!reader.atName() || NEVER_TABLE_ALIASES.has(key) || isSuffix || atClause(reader)) return undefined;
  }
  return { name: readAliasName(reader), columns: reader.at("(") ? readNameList(reader) : undefined };
}

export function readNameList(reader: TokenReader): string[] {
  return reader.parenthesized(() => reader.list(() => readAliasName(reader)));
}

export function readTableName(reader: TokenReader): string[] {
  if (reader.at("IDENTIFIER", "(")) throw reader.unsupported("the IDENTIFIER clause");
  return reader.list(() => readAliasName(reader), ".");
}

function readAliasName(reader: TokenReader): string {
  const first = reader.peek();
  const name = reader.name();
  if (reader.at("-") && reader.atName(1)) {
    throw reader.error("INVALID_IDENTIFIER", "A name with a hyphen in it must be in backticks.", first);
  }
  return name;
}
