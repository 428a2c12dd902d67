import type { PartCount } from "../execution/counted-parts.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";

/** The steps after which Spark would have partitioned the rows anew. */
const SHUFFLES = new Set<ParsedPlan["kind"]>(["Aggregate", "TypedAggregate", "Distinct", "Summary"]);

/** The number of files that the last `repartition` or `coalesce` asks for, if it still holds for the result. */
export function partCountOf(plan: ParsedPlan): PartCount | undefined {
  let most = Number.POSITIVE_INFINITY;
  let isSorted = false;
  for (let node = plan; "child" in node && node.child !== undefined && !SHUFFLES.has(node.kind); node = node.child) {
    isSorted ||= node.kind === "Sort" || node.kind === "TypedSort";
    if (node.kind !== "Repartition") continue;
    if (node.keys.length > 0) return { count: Math.min(most, node.count ?? 1), inOrder: true, hasKeys: true };
    const count = Math.min(most, node.count ?? most);
    if (!node.onlyMerges && node.count !== undefined) return { count, inOrder: isSorted };
    most = count;
  }
  return Number.isFinite(most) ? { count: most, inOrder: true } : undefined;
}
