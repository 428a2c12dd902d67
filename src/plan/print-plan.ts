import { structType, typeName } from "../core/data-types.js";
import { shownPath } from "../core/remote-paths.js";
import type { Generation, LogicalPlan } from "./logical-plan.js";
import { childrenOf } from "./plan-tree.js";
import { type ExpressionPrinter, printList } from "./print-expression.js";
import type { TextTree } from "./print-tree.js";

export function planTree(plan: LogicalPlan, printer: ExpressionPrinter): TextTree {
  const children = plan.kind === "CachedRelation" ? [plan.table.plan] : childrenOf(plan);
  return { text: describePlan(plan, printer), children: children.map((child) => planTree(child, printer)) };
}

/** One node's line. */
export function describePlan(plan: LogicalPlan, printer: ExpressionPrinter): string {
  const output = printer.expressions(plan.output);
  switch (plan.kind) {
    case "FileScan":
    case "SourceScan": {
      const filters = printList(plan.scan.filters, (filter) => printer.sourceFilter(filter));
      const { readTypes, columns } = plan.scan;
      const read = plan.output.map((column, i) => ({ ...column, type: readTypes?.get(columns[i]) ?? column.type }));
      const details = `PushedFilters: [${filters}], ReadSchema: ${typeName(structType(read))}`;
      if (plan.kind === "SourceScan")
        return `Scan ${plan.format} ${output} ${plan.limit === undefined ? "" : `PushedLimit: ${plan.limit}, `}${details}`;
      return `FileScan ${plan.format} ${output} Location: [${printList(plan.paths, shownPath)}], ${details}`;
    }
    case "LocalRelation":
      return `LocalRelation ${plan.batches.length === 0 ? "<empty>, " : ""}${output}`;
    case "CachedRelation":
      return `InMemoryRelation ${output}`;
    case "Range":
      return `Range (${plan.start}, ${plan.start + plan.count * plan.step}, step=${plan.step}) ${output}`;
    case "Project":
      return `Project ${printer.named(plan.items)}`;
    case "Filter":
      return `Filter ${printer.expression(plan.condition)}`;
    case "Generate":
      return describeGeneration(plan, printer);
    case "Aggregate":
      return `Aggregate ${printer.named(plan.keys)}, ${printer.named(plan.aggregates)}`;
    case "Window":
      return `Window ${printer.named(plan.calls)}`;
    case "Join": {
      const hint = plan.hint ? `, ${plan.hint.side}Hint=(strategy=${plan.hint.strategy})` : "";
      return `Join ${plan.joinType}, ${printer.expression(plan.condition)}${hint}`;
    }
    case "Sort":
      return `Sort ${printer.sortKeys(plan.keys)}`;
    case "Limit":
      return describeLimit(plan);
    case "MapBatches":
      return `MapBatches <${plan.label}> ${output}`;
    case "Union":
      return `Union ${output}`;
  }
}

export function describeLimit({ rows, offset }: { rows: number; offset: number }): string {
  return [Number.isFinite(rows) ? `Limit ${rows}` : "", offset > 0 ? `Offset ${offset}` : ""].join(" ").trim();
}

export function describeGeneration(
  { array, element, position, outer }: Generation,
  printer: ExpressionPrinter,
): string {
  const name = `${position === undefined ? "" : "pos"}explode${outer ? "_outer" : ""}`;
  const columns = position === undefined ? [element] : [position, element];
  return `Generate ${name}(${printer.expression(array)}), ${printer.expressions(columns)}`;
}
