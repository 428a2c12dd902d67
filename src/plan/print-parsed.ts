import { type DataType, typeName } from "../core/data-types.js";
import { shownPath } from "../core/remote-paths.js";
import type { ParsedExpression } from "./parsed-expression.js";
import type { ParsedPlan } from "./parsed-plan.js";
import { type PrintValue, printCall, printDirection, printList } from "./print-expression.js";
import type { TextTree } from "./print-tree.js";
import type { UserFunction } from "./typed-plan.js";

const CHILDREN = ["child", "left", "right"];
const HIDDEN = new Set([
  "kind",
  "site",
  "untyped",
  "span",
  "origin",
  "shape",
  "batches",
  "schema",
  "schemaOrigin",
  "table",
  "options",
]);

/** A query as it was written. Each node shows its own properties, so a new kind of node needs nothing here. */
export function parsedTree(plan: ParsedPlan, printValue: PrintValue): TextTree {
  if (plan.kind === "Statement") return parsedTree(plan.child, printValue);
  const shown = plan.kind === "Read" ? { ...plan, paths: plan.paths.map(shownPath) } : plan;
  const entries = Object.entries(shown).filter(([key, part]) => !HIDDEN.has(key) && part !== undefined);
  const details = entries
    .filter(([key]) => !CHILDREN.includes(key))
    .map(([key, part]) => `${key}=${printPart(part, printValue)}`);
  const children = entries.filter(([key]) => CHILDREN.includes(key)).map(([, child]) => parsedTree(child, printValue));
  return { text: `'${plan.kind} ${details.join(", ")}`.trimEnd(), children };
}

export function printParsed(e: ParsedExpression, printValue: PrintValue): string {
  const print = (part: unknown): string => printPart(part, printValue);
  switch (e.kind) {
    case "Name":
      return e.parts.join(".");
    case "Star":
      return [...e.qualifier, "*"].join(".");
    case "Literal":
      return e.value === null ? "NULL" : printValue(e.value, e.type);
    case "Parameter":
      return typeof e.key === "string" ? `:${e.key}` : "?";
    case "Call":
      return printCall(e.name, e.args.map(print));
    case "Cast":
      return `CAST(${print(e.child)} AS ${typeName(e.type)})`;
    case "Extract":
      return `${print(e.child)}[${print(e.key)}]`;
    case "Subquery":
      return `${e.form}-subquery(${e.value === undefined ? "" : print(e.value)})`;
    case "Alias":
      return `${print(e.child)} AS ${e.name}`;
    default: {
      const parts = Object.entries(e).filter(([key, part]) => !HIDDEN.has(key) && part !== undefined);
      return `${e.kind}(${parts.map(([key, part]) => (key === "type" ? typeName(part as DataType) : print(part))).join(", ")})`;
    }
  }
}

function printPart(part: unknown, printValue: PrintValue): string {
  if (typeof part !== "object" || part === null) return String(part);
  if (Array.isArray(part)) return `[${printList(part, (item) => printPart(item, printValue))}]`;
  if ("fn" in part) return `<lambda at ${(part as UserFunction).site.place ?? "an unknown place"}>`;
  if ("kind" in part) return printParsed(part as ParsedExpression, printValue);
  if ("expression" in part && "nullsFirst" in part) {
    return `${printPart(part.expression, printValue)} ${printDirection(part as never)}`;
  }
  return `{${Object.entries(part)
    .map(([key, item]) => `${key}=${printPart(item, printValue)}`)
    .join(", ")}}`;
}
