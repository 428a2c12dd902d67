import type { ParsedExpression } from "./parsed-expression.js";
import type { ParsedPlan } from "./parsed-plan.js";
import type { Udf, UserFunction } from "./typed-plan.js";

export type ParsedPart = ParsedPlan | ParsedExpression | UserFunction | Udf;

/** Properties that hold data, or point outside the query. */
const NOT_PARTS = new Set([
  "site",
  "span",
  "origin",
  "value",
  "type",
  "schema",
  "batches",
  "shape",
  "options",
  "statistics",
  "returnType",
  "parameterShapes",
]);

/**
 * Every plan, expression and user function in a query, once each, views and subqueries included.
 * Nothing at or below a part for which `skips` is true is listed.
 */
export function partsOf(root: ParsedPart, skips: (part: ParsedPart) => boolean = () => false): ParsedPart[] {
  const parts: ParsedPart[] = [];
  const pending = new Set<object>([root]);
  const add = (value: unknown): void => {
    if (typeof value === "object" && value !== null) pending.add(value);
  };
  for (const node of pending) {
    if (Array.isArray(node) || node instanceof Map) {
      node.forEach(add);
      continue;
    }
    if ("kind" in node) {
      if (skips(node as ParsedPart)) continue;
      parts.push(node as ParsedPart);
      if (node.kind === "UserFunction") continue;
    }
    for (const [key, value] of Object.entries(node)) if (!NOT_PARTS.has(key)) add(value);
  }
  return parts;
}

/** The steps whose rows have the type of their first input's. */
export const KEEP_ROWS: ReadonlySet<ParsedPlan["kind"]> = new Set([
  "Filter",
  "TypedFilter",
  "Sort",
  "TypedSort",
  "Limit",
  "Distinct",
  "TableAlias",
  "Sample",
  "Repartition",
  "Hint",
  "SetOperation",
]);
