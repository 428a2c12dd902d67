import type { CallSite } from "../core/call-site.js";
import { progressBar } from "../monitor/progress-bar.js";
import { WatchedQuery } from "../monitor/watched-query.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { hideSecrets } from "../text/passwords.js";
import type { SessionState } from "./session-state.js";

const statements = new WeakMap<ParsedPlan, string>();
const commandResults = new WeakSet<ParsedPlan>();

/** Remembers the text that a plan came from. */
export function noteStatement(plan: ParsedPlan, sql: string): void {
  statements.set(plan, sql);
}

export function noteCommandResult(plan: ParsedPlan): ParsedPlan {
  commandResults.add(plan);
  return plan;
}

/** The plan, and those that it was made from by steps that have one input. */
function lineageOf(plan: ParsedPlan): ParsedPlan[] {
  const lineage = [plan];
  for (const each of lineage) if ("child" in each && each.child !== undefined) lineage.push(each.child);
  return lineage;
}

/**
 * The watch on an action on a plan, or on a command with its text. With nobody to tell there is none, and the
 * action records nothing.
 */
export function watchQuery(
  state: SessionState,
  subject: ParsedPlan | string | undefined,
  site: Pick<CallSite, "method" | "place">,
  signal: AbortSignal | undefined,
): WatchedQuery | undefined {
  const bar = state.settings.showsProgress ? progressBar() : undefined;
  const listeners = [bar, state.shared.ui?.history, ...state.listeners].filter((listener) => listener !== undefined);
  if (listeners.length === 0) return undefined;
  const lineage = typeof subject === "object" ? lineageOf(subject) : [];
  const source = lineage.find((plan) => statements.has(plan));
  const sql = typeof subject === "string" ? subject : source && statements.get(source);
  const { method = "action", place } = site;
  const origin = {
    description: place === undefined ? method : `${method} at ${place}`,
    sql: sql && hideSecrets(sql),
    isEcho: (): boolean =>
      source?.kind === "Statement" &&
      lineage.slice(0, lineage.indexOf(source)).every(({ kind }) => kind === "Limit") &&
      [...source.views.values()].some((v) => commandResults.has(v)),
  };
  return new WatchedQuery(origin, listeners, signal);
}

/** Runs `work`, and tells the query's listeners how it ended. */
export async function reporting<T>(query: WatchedQuery | undefined, work: () => T | Promise<T>): Promise<T> {
  query?.begin();
  try {
    const result = await work();
    query?.end();
    return result;
  } catch (error) {
    query?.end({ error });
    throw error;
  }
}
