import { tableNotFound } from "../../catalog/names.js";
import type { ParsedPlan, ParsedTable } from "../../plan/parsed-plan.js";
import { KEEP_ROWS, type ParsedPart, partsOf } from "../../plan/parsed-tree.js";

// What the steps of a Dataset are like, as far as that shows without their columns.

const ROW_BY_ROW: ReadonlySet<ParsedPlan["kind"]> = new Set([
  "As",
  "TypedFilter",
  "TypedMap",
  "TypedFlatMap",
  "TypedMapPartitions",
  "TypedColumns",
  "Select",
  "WithColumns",
  "Drop",
  "Rename",
  "ToDataFrame",
  "Filter",
  "Limit",
]);

/** A `Statement` here only stands for the result of a command. */
export function inputsOf(node: ParsedPlan): readonly ParsedPlan[] {
  if (node.kind !== "Statement") return "child" in node ? [node.child] : "left" in node ? [node.left, node.right] : [];
  const [result] = node.views.values();
  if (result === undefined) throw tableNotFound((node.child as ParsedTable).name, []);
  return [result];
}

/** The parts of a node's own expressions. */
export function ownParts(node: ParsedPlan): ParsedPart[] {
  const others = new Set<object>(inputsOf(node));
  return partsOf(node, (part) => {
    if (part.kind === "Subquery") others.add(part.query);
    return others.has(part);
  });
}

/** Whether the rows may be something other than `Row`s. */
function hasRowType(node: ParsedPlan): boolean {
  if (node.kind === "Rows" || node.kind === "Range") return node.shape.kind !== "row";
  if (node.kind === "TypedColumns") return hasRowType(node.child);
  if (node.kind === "As" || node.kind.startsWith("Typed")) return true;
  return KEEP_ROWS.has(node.kind) && hasRowType(inputsOf(node)[0]);
}

const PLAIN_TESTS = /^([<>=]+|and|or|not|between|isnull|isnotnull)$/;
const plainFilters = new WeakMap<ParsedPlan, boolean>();

/** Whether a filter only compares columns and constants. As a typed step it reaches the scan, past the row type's checks. */
function isPlainFilter(node: ParsedPlan): boolean {
  const isPlain = (part: ParsedPart): boolean => {
    if (part.kind === "Name")
      return (
        part.parts.length === 1 && part.origin === undefined && !/^(current_|(session_)?user$)/i.test(part.parts[0])
      );
    if (part.kind !== "Call") return part === node || part.kind === "Literal" || part.kind === "DatetimeLiteral";
    const isList =
      part.name === "in" && part.args.slice(1).every((arg) => arg.kind === "Literal" && arg.value !== null);
    return part.udf === undefined && (isList || PLAIN_TESTS.test(part.name));
  };
  if (!plainFilters.has(node)) plainFilters.set(node, ownParts(node).every(isPlain));
  return plainFilters.get(node) as boolean;
}

/** Whether our analyzer must resolve the step, or may as well since it resolves the one before. */
export function isTyped(node: ParsedPlan): boolean {
  if (node.kind === "Limit" || node.kind === "ToDataFrame") return isTyped(node.child);
  if (node.kind === "Filter") return isPlainFilter(node) && isTyped(node.child);
  if (node.kind === "TypedColumns") return node.untyped === undefined || hasRowType(node.child);
  return node.kind === "As" || node.kind.startsWith("Typed");
}

/** The steps from `root` down to `step`, if each of them works on one row at a time. */
export function rowByRowPath(root: ParsedPlan, step: ParsedPlan): ParsedPlan[] | undefined {
  const path = [root];
  for (const node of path) {
    if (node === step && isTyped(node)) return path;
    if (!ROW_BY_ROW.has(node.kind) || ownParts(node).some(({ kind }) => kind === "Subquery")) return undefined;
    if (node === step) return path;
    path.push(inputsOf(node)[0]);
  }
  return undefined;
}

/** The name that qualifies a typed step's columns, as it did those of an earlier one. */
export function aliasBeneath(root: ParsedPlan): string | undefined {
  let node = root;
  while ("child" in node && node.kind !== "TableAlias" && (isTyped(node) || KEEP_ROWS.has(node.kind)))
    node = node.child;
  return node.kind === "TableAlias" ? node.name : node.kind === "Table" ? node.name.at(-1) : undefined;
}
