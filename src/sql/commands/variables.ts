import type { ParsedExpression } from "../../plan/parsed-expression.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import { readDataType } from "../../text/ddl.js";
import type { TokenReader } from "../../text/token-reader.js";
import { readTableName } from "../aliases.js";
import { stringLiteral } from "../build.js";
import { readExpression, readNamedExpression } from "../expressions.js";
import { readQuery } from "../queries.js";
import type { Name, VariableCommand } from "./command.js";

/** `SELECT items`, with no FROM. */
export function selectOf(items: readonly ParsedExpression[]): ParsedPlan {
  return { kind: "Select", items, child: { kind: "Values", rows: [[]] } };
}

/** What follows DECLARE. */
export function readDeclare(reader: TokenReader): VariableCommand {
  const replaces = reader.accept("OR", "REPLACE");
  if (reader.atName(1)) reader.acceptOne("VAR", "VARIABLE");
  const name = readTableName(reader);
  const type = reader.atName() && !reader.at("DEFAULT") ? readDataType(reader) : undefined;
  const initial = reader.acceptOne("DEFAULT", "=") && readExpression(reader);
  if (type !== undefined || initial !== undefined) return { kind: "Declare", name, replaces, type, initial };
  throw reader.error("INVALID_SQL_SYNTAX.VARIABLE_TYPE_OR_DEFAULT_REQUIRED", "Give the variable a type or a DEFAULT.");
}

/** What follows SET VAR. */
export function readSetVariables(reader: TokenReader): VariableCommand {
  if (reader.at("(")) {
    const names = reader.parenthesized(() => readNames(reader));
    reader.expect("=");
    return { kind: "SetVariables", names, query: reader.parenthesized(() => readQuery(reader)) };
  }
  const pairs = reader.list(() => {
    const name = readTableName(reader);
    reader.expect("=");
    return { name, value: readExpression(reader) };
  });
  return {
    kind: "SetVariables",
    names: pairs.map(({ name }) => name),
    query: selectOf(pairs.map(({ value }) => value)),
  };
}

/** What follows EXECUTE. */
export function readExecute(reader: TokenReader): VariableCommand {
  reader.expect("IMMEDIATE");
  const text: ParsedExpression = reader.atName()
    ? { kind: "Name", parts: reader.dottedName() }
    : stringLiteral(reader.string());
  const into = reader.accept("INTO") ? readNames(reader) : undefined;
  if (!reader.accept("USING")) return { kind: "Execute", text, into, using: [] };
  const readArguments = (): ParsedExpression[] => reader.list(() => readNamedExpression(reader));
  return { kind: "Execute", text, into, using: reader.at("(") ? reader.parenthesized(readArguments) : readArguments() };
}

function readNames(reader: TokenReader): Name[] {
  return reader.list(() => readTableName(reader));
}
