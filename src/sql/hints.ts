import { strategyNamed } from "../plan/hints.js";
import type { JoinStrategy } from "../plan/logical-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";

export interface Hint {
  readonly strategy: JoinStrategy;
  /** In lower case, without their databases. With none, the hint is for the whole query. */
  readonly tables: readonly string[];
}

/** The join hints in the comments that follow SELECT. A hint changes no result, so a malformed one is passed over. */
export function hintsIn(comments: string): Hint[] {
  const hints: Hint[] = [];
  for (const comment of comments.split("/*+").slice(1)) {
    for (const [, name, list = ""] of comment.split("*/")[0].matchAll(/(\w+)\s*(?:\(([^()]*)\))?/g)) {
      const strategy = strategyNamed(name);
      const tables = list.split(",").map((table) => (table.split(".").at(-1) as string).replaceAll("`", "").trim());
      if (strategy) hints.push({ strategy, tables: tables.filter(Boolean).map((table) => table.toLowerCase()) });
    }
  }
  return hints;
}

/** A FROM clause with the hints on the tables that they name. */
export function withTableHints(from: ParsedPlan, hints: readonly Hint[]): ParsedPlan {
  if (hints.length === 0) return from;
  if (from.kind === "Join") {
    return { ...from, left: withTableHints(from.left, hints), right: withTableHints(from.right, hints) };
  }
  const name = from.kind === "Table" ? from.name.at(-1) : from.kind === "TableAlias" ? from.name : undefined;
  const hint = name && hints.find(({ tables }) => tables.includes(name.toLowerCase()));
  return hint ? { kind: "Hint", child: from, strategy: hint.strategy } : from;
}

export function withQueryHint(query: ParsedPlan, hints: readonly Hint[]): ParsedPlan {
  const hint = hints.find(({ tables }) => tables.length === 0);
  return hint ? { kind: "Hint", child: query, strategy: hint.strategy } : query;
}
