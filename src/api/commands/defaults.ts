import { isConstant } from "../../analyzer/constants.js";
import { assign } from "../../analyzer/store-assignment.js";
import { typeOf } from "../../catalog/columns.js";
import type { StoredColumn } from "../../catalog/entries.js";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import type { ParsedExpression } from "../../plan/parsed-expression.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import { type ParsedPart, partsOf } from "../../plan/parsed-tree.js";
import { NULL_LITERAL } from "../../sql/build.js";
import { selectOf } from "../../sql/commands/variables.js";
import { parseExpression } from "../../sql/parse.js";
import type { CommandRun } from "./command-run.js";

export function parsedDefault(column: StoredColumn): ParsedExpression {
  return column.default === undefined ? NULL_LITERAL : parseExpression(column.default);
}

/** What a column holds when an insert gives it nothing. It throws if the default is not one that the column can have. */
export async function defaultValue(run: CommandRun, column: StoredColumn): Promise<Expression> {
  const target = { name: column.name, ...typeOf(column) };
  if (column.default === undefined) return literal(null, target.type);
  const invalid = (reason: string, cause: string): FiresteelError =>
    new FiresteelError(
      `INVALID_DEFAULT_VALUE.${reason}`,
      `${column.default} cannot be the default of \`${column.name}\`. ${cause}`,
    );
  const query = selectOf([parsedDefault(column)]);
  if (partsOf(query).some((part) => part.kind === "Select" && part !== query))
    throw invalid("SUBQUERY_EXPRESSION", "Use a constant.");
  const plan = await run.analyze(query).catch((error) => {
    throw error instanceof FiresteelError ? invalid("UNRESOLVED_EXPRESSION", error.detail) : error;
  });
  if (plan.kind !== "Project" || !isConstant(plan.items[0].expression))
    throw invalid("NOT_CONSTANT", "Use a constant.");
  try {
    return assign(plan.items[0].expression, target, "position", run.action.settings);
  } catch (error) {
    throw invalid("DATA_TYPE", messageOf(error));
  }
}

export function isDefaultKeyword(part: ParsedPart): boolean {
  return part.kind === "Name" && part.parts.join(".").toLowerCase() === "default";
}

/** The query with each value that is just the word DEFAULT replaced by what `defaultAt` gives for its position. */
export function withDefaults(
  query: ParsedPlan,
  defaultAt: (position: number) => ParsedExpression | undefined,
): ParsedPlan {
  const replaced = (value: ParsedExpression, position: number): ParsedExpression => {
    if (value.kind === "Alias") return { ...value, child: replaced(value.child, position) };
    return (isDefaultKeyword(value) && defaultAt(position)) || value;
  };
  if (query.kind === "Values") return { ...query, rows: query.rows.map((row) => row.map(replaced)) };
  if (query.kind === "Select") {
    const isStar = query.items.length === 1 && query.items[0].kind === "Star";
    return isStar
      ? { ...query, child: withDefaults(query.child, defaultAt) }
      : { ...query, items: query.items.map(replaced) };
  }
  const isWrapper =
    query.kind === "TableAlias" || query.kind === "With" || query.kind === "Sort" || query.kind === "Limit";
  return isWrapper ? { ...query, child: withDefaults(query.child, defaultAt) } : query;
}
