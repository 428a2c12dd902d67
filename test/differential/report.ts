import { type Answer, inSomeOrder } from "./answers.js";
import type { Difference } from "./run.js";

const SHOWN_ROWS = 4;

/** The query, and the part of each answer that differs. */
export function describeDifference({ query, kind, ours, sparks }: Difference) {
  const show = (own: Answer, other: Answer) => {
    if ("error" in own) return own.message.includes(own.error) ? own.message : `[${own.error}] ${own.message}`;
    if (kind === "names" || kind === "types") return own[kind].join(" | ");
    const others = new Set("error" in other ? [] : other.rows.map((row) => JSON.stringify(row)));
    const rows = inSomeOrder(own.rows).filter((row) => !others.has(JSON.stringify(row)));
    return `${own.rows.length} rows: ${JSON.stringify(rows.length > 0 ? rows.slice(0, SHOWN_ROWS) : own.rows)}`;
  };
  const title = `${kind}${query.ansi ? "" : " (ANSI off)"}: ${query.sql}`;
  return `${title}\n  ours:  ${show(ours, sparks)}\n  Spark: ${show(sparks, ours)}`;
}
