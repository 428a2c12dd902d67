import type { ParsedPlan } from "../../plan/parsed-plan.js";
import { readDataType } from "../../text/ddl.js";
import type { TokenReader } from "../../text/token-reader.js";
import { valueFormatter } from "../../text/values.js";
import { readExpression } from "../expressions.js";
import { readQuery } from "../queries.js";
import type { ColumnDefinition, PartitionSpec, Properties, WrittenExpression } from "./command.js";

/** A clause's first words, and what to make of the rest. */
export type Clause<T> = readonly [words: string, read: () => Partial<T>];

/** Clauses that may come in any order, each at most once. */
export function readClauses<T>(reader: TokenReader, clauses: readonly Clause<T>[]): Partial<T> {
  const seen = new Set<Clause<T>>();
  let result: Partial<T> = {};
  for (;;) {
    const first = reader.peek();
    const clause = clauses.find(([words]) => reader.accept(...words.split(" ")));
    if (clause === undefined) return result;
    if (seen.has(clause)) throw reader.error("DUPLICATE_CLAUSES", `${clause[0]} is given twice. Keep one.`, first);
    seen.add(clause);
    result = { ...result, ...clause[1]() };
  }
}

export function acceptDatabaseWord(reader: TokenReader): boolean {
  return reader.acceptOne("DATABASE", "SCHEMA", "NAMESPACE") !== undefined;
}

export function readPropertyKey(reader: TokenReader): string {
  return reader.peek().kind === "string" ? reader.string() : reader.dottedName().join(".");
}

/** `(key = value, ...)`, where the `=` may be left out. */
export function readProperties(reader: TokenReader): Properties {
  const properties = new Map<string, string>();
  reader.parenthesized(() =>
    reader.list(() => {
      const first = reader.peek();
      const key = first.kind === "string" ? reader.next().value : readPropertyKey(reader);
      if (properties.has(key)) throw reader.error("DUPLICATE_KEY", `${key} is given twice. Keep one.`, first);
      reader.accept("=");
      properties.set(key, readPropertyValue(reader));
    }),
  );
  return Object.fromEntries(properties);
}

/** Refuses the keys that stand for clauses, since setting them would change nothing. */
export function readTableProperties(reader: TokenReader): Properties {
  const first = reader.peek();
  const properties = readProperties(reader);
  const reserved = ["provider", "location", "owner", "external"].find((key) => Object.hasOwn(properties, key));
  if (reserved === undefined) return properties;
  throw reader.error(
    "UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY",
    `The property ${reserved} is reserved. Leave it out.`,
    first,
  );
}

function readPropertyValue(reader: TokenReader): string {
  const sign = reader.accept("-") ? "-" : "";
  if (reader.peek().kind === "number") return sign + reader.next().value;
  return reader.acceptOne("TRUE", "FALSE")?.toLowerCase() ?? reader.string();
}

export function readPartitionSpec(reader: TokenReader): PartitionSpec | undefined {
  if (!reader.accept("PARTITION")) return undefined;
  const seen = new Set<string>();
  return reader.parenthesized(() =>
    reader.list(() => {
      const first = reader.peek();
      const column = reader.name();
      if (seen.has(column.toLowerCase()))
        throw reader.error("DUPLICATE_KEY", `${column} is given twice. Keep one.`, first);
      seen.add(column.toLowerCase());
      return reader.accept("=") ? { column, value: readPartitionValue(reader) } : { column };
    }),
  );
}

function readPartitionValue(reader: TokenReader): string | null {
  const first = reader.peek();
  if (reader.at("DEFAULT")) {
    throw reader.error("REF_DEFAULT_VALUE_IS_NOT_ALLOWED_IN_PARTITION", "A partition takes no DEFAULT. Give a value.");
  }
  const value = readExpression(reader);
  if (value.kind === "DatetimeLiteral") return value.text;
  if (value.kind !== "Literal")
    throw reader.error("PARSE_SYNTAX_ERROR", "A partition's value must be a literal.", first);
  return value.value === null ? null : valueFormatter(value.type, "UTC", "cast")(value.value);
}

export function readWrittenExpression(reader: TokenReader): WrittenExpression {
  const first = reader.peek();
  const expression = readExpression(reader);
  return { expression, text: reader.text.slice(first.start, reader.spanFrom(first).end) };
}

export function readWrittenQuery(reader: TokenReader): { query: ParsedPlan; text: string } {
  const first = reader.peek();
  const query = readQuery(reader);
  return { query, text: reader.text.slice(first.start, reader.spanFrom(first).end) };
}

export function readColumnType(reader: TokenReader): Pick<ColumnDefinition, "type" | "limit"> {
  const { key } = reader.peek();
  const length = Number(reader.peek(2).value);
  const type = readDataType(reader);
  return /^(VAR)?CHAR/.test(key) ? { type, limit: { length, pads: key !== "VARCHAR" } } : { type };
}

/** As in Spark, NOT NULL is accepted and forgotten: any file may hold a NULL. */
export function readColumnDefinition(reader: TokenReader, name = reader.name()): ColumnDefinition {
  const typed = readColumnType(reader);
  const generated = (): never => {
    throw reader.error("UNSUPPORTED_FEATURE.TABLE_OPERATION", "A table of files has no generated columns. Use a view.");
  };
  const options = readClauses<ColumnDefinition>(reader, [
    ["NOT NULL", () => ({})],
    ["DEFAULT", () => ({ default: readWrittenExpression(reader) })],
    ["COMMENT", () => ({ comment: reader.string() })],
    ["GENERATED", generated],
  ]);
  return { name, ...typed, ...options };
}
