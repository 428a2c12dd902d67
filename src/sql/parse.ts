import { FiresteelError } from "../core/errors.js";
import { ALL_COLUMNS, type ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { type ConstantOf, parseWhole, type TokenReader } from "../text/token-reader.js";
import { readTableName } from "./aliases.js";
import type { Statement } from "./commands/command.js";
import { readStatement } from "./commands/statements.js";
import { readNamedExpression } from "./expressions.js";
import { readQuery } from "./queries.js";

/** One query or command, with or without a semicolon after it. */
export function parseStatement(text: string, constantOf?: ConstantOf): Statement {
  return parseTerminated(text, readStatement, constantOf);
}

export function parseQuery(text: string): ParsedPlan {
  return parseTerminated(text, readQuery);
}

/** An expression, with or without an alias. */
export function parseExpression(text: string): ParsedExpression {
  return parseWhole(text, readNamedExpression);
}

export function parseTableName(text: string): string[] {
  return parseWhole(text, readTableName);
}

/** What `col(text)` means. Only dots, backticks and a final `*` are special, so a name may hold spaces and signs. */
export function parseColumnName(text: string): ParsedExpression {
  if (text === "*") return ALL_COLUMNS;
  if (text.endsWith(".*")) return { kind: "Star", qualifier: splitName(text.slice(0, -2)) };
  return { kind: "Name", parts: splitName(text) };
}

function splitName(text: string): string[] {
  if (!/[.`]/.test(text)) return [text];
  const part = /(?:`((?:[^`]|``)*)`|([^.`]+))(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match !== null; match = part.exec(text)) {
    parts.push(match[2] ?? match[1].replaceAll("``", "`"));
    if (match[3] === "") return parts;
  }
  const detail = `"${text}" is not a column name. Put backticks around a part with a dot in it, and double any backtick inside.`;
  throw new FiresteelError("INVALID_ATTRIBUTE_NAME_SYNTAX", detail);
}

function parseTerminated<T>(text: string, rule: (reader: TokenReader) => T, constantOf?: ConstantOf): T {
  return parseWhole(
    text,
    (reader) => {
      if (reader.peek().kind === "end") throw new FiresteelError("PARSE_EMPTY_STATEMENT", "The SQL text is empty.");
      const result = rule(reader);
      while (reader.at(";")) reader.next();
      return result;
    },
    constantOf,
  );
}
