import { analyze } from "../analyzer/analyze.js";
import type { Analyzed } from "../analyzer/context.js";
import type { RemoteQuery } from "../connect/remote-query.js";
import { untilAborted } from "../core/until-aborted.js";
import { Action } from "../execution/action.js";
import { Linker } from "../lambda/linker.js";
import type { WatchedQuery } from "../monitor/watched-query.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedRead } from "../plan/parsed-plan.js";
import type { ParsedPivot } from "../plan/parsed-reshaping.js";
import { partsOf } from "../plan/parsed-tree.js";
import type { OpenedTable } from "../plan/scan.js";
import { isFormatName } from "../sources/registry.js";
import { type FileTable, loadFileTable } from "./file-tables.js";
import { findPivotValues } from "./pivot-values.js";
import type { SessionState } from "./session-state.js";
import { loadSourceTable } from "./source-tables.js";
import { freshSlot } from "./stale-caches.js";

/** What every action takes. */
export interface ActionOptions {
  /** Stops the work. The action then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface StartedQuery extends Analyzed {
  readonly action: Action;
  readonly lambdas: Linker["reports"];
  /** Present in a remote session, where it alone can run the plan. */
  readonly remote?: RemoteQuery;
}

/** The first part of every action: reads the lambdas' captured variables at once, lists the files, and analyzes. */
export async function startQuery(
  state: SessionState,
  plan: ParsedPlan,
  { signal }: ActionOptions = {},
  watched?: WatchedQuery,
): Promise<StartedQuery> {
  state.checkIsRunning();
  signal?.throwIfAborted();
  if (state.pendingCommands !== undefined) await untilAborted(state.pendingCommands, signal);
  return analyzeNow(state, plan, watched?.newAction(state.settings) ?? new Action(state.settings, signal));
}

/** The same for a command, which must not wait for itself. */
export async function analyzeNow(
  state: SessionState,
  plan: ParsedPlan,
  action: Action,
  pivots = new Map<ParsedPivot, ParsedExpression[]>(),
): Promise<StartedQuery> {
  // The caches as they are now, whatever `unpersist` does while files are being listed.
  const slots = new Map<object, ReturnType<typeof state.caches.get>>();
  const parts = partsOf(
    plan,
    (part) => slots.set(part, freshSlot(state.caches, part as ParsedPlan)).get(part)?.filled !== undefined,
  );
  const { settings, warn } = action;
  const { functions } = state.catalog;
  const called = parts.flatMap((part) =>
    part.kind === "Call" ? (functions.get(part.name.toLowerCase())?.user ?? []) : [],
  );
  const linker = new Linker([...parts, ...called], settings, warn);
  if (state.remote !== undefined) {
    const cacheOf = (node: ParsedPlan): ReturnType<typeof slots.get> => slots.get(node);
    const analyzed = await state.remote.analyze(plan, { action, linker, functions, cacheOf });
    action.recorder?.lambdas.push(...linker.reports);
    return { ...analyzed, action, lambdas: linker.reports };
  }
  const tables = new Map<ParsedRead, FileTable | OpenedTable>();
  for (const part of parts) {
    if (part.kind !== "Read") continue;
    tables.set(
      part,
      await (isFormatName(part.format) ? loadFileTable(part, action) : loadSourceTable(state, part, action)),
    );
  }
  const tableOf = (read: ParsedRead): FileTable | OpenedTable => tables.get(read) as FileTable | OpenedTable;
  const planOf = async (query: ParsedPlan): Promise<LogicalPlan> =>
    (await analyzeNow(state, query, action, pivots)).plan;
  for (const part of parts) {
    if (part.kind !== "Pivot" || part.values !== undefined || pivots.has(part)) continue;
    pivots.set(part, await findPivotValues(part, action, planOf));
  }
  const pivotValuesOf = (pivot: ParsedPivot): ParsedExpression[] => pivots.get(pivot) ?? [];
  const analyzed = analyze(plan, {
    settings,
    linker,
    functions,
    tableOf,
    pivotValuesOf,
    cacheOf: (node) => slots.get(node),
  });
  action.recorder?.lambdas.push(...linker.reports);
  return { ...analyzed, action, lambdas: linker.reports };
}
