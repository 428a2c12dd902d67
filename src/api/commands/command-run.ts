import type { Parameters, SessionCatalog } from "../../catalog/session-catalog.js";
import { vectorOf } from "../../columnar/builders.js";
import { readDatum } from "../../columnar/read.js";
import { CallSite, withPlace } from "../../core/call-site.js";
import { type DataType, field } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { ROW_SHAPE } from "../../core/shape.js";
import { Action } from "../../execution/action.js";
import { executePlan } from "../../execution/execute.js";
import type { WatchedQuery } from "../../monitor/watched-query.js";
import { optimize } from "../../optimizer/optimize.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { SessionState } from "../session-state.js";
import { analyzeNow } from "../start-query.js";
import { reporting, watchQuery } from "../watch-query.js";

/** What one command works with. It is made when the command's turn comes. */
export class CommandRun {
  readonly catalog: SessionCatalog;

  constructor(
    readonly state: SessionState,
    readonly parameters: Parameters = new Map(),
    signal?: AbortSignal,
    readonly action: Action = new Action(state.settings, signal),
  ) {
    signal?.throwIfAborted();
    this.catalog = state.catalog;
  }

  /** For a plan whose names are bound. */
  async analyze(bound: ParsedPlan): Promise<LogicalPlan> {
    return (await analyzeNow(this.state, bound, this.action)).plan;
  }

  /** For a query in the command's text. */
  resolve(query: ParsedPlan): Promise<LogicalPlan> {
    return this.analyze(this.state.bind(query, this.parameters));
  }

  async rowsOf(plan: LogicalPlan): Promise<Datum[][]> {
    const rows: Datum[][] = [];
    for await (const { length, columns } of executePlan(optimize(plan, this.action.settings), this.action)) {
      for (let row = 0; row < length; row++) rows.push(columns.map((column) => readDatum(column, row)));
    }
    return rows;
  }
}

/** `watched` is there if the command has listeners. */
type Work<T> = (run: CommandRun, watched: WatchedQuery | undefined) => T | Promise<T>;

interface Details {
  readonly text?: string;
  readonly parameters?: Parameters;
  readonly signal?: AbortSignal;
}

/** With no listeners, work that is synchronous stays so. */
function runNow<T>(state: SessionState, site: CallSite, work: Work<T>, details: Details): T | Promise<T> {
  const { text, parameters, signal } = details;
  const watched = watchQuery(state, text, site, signal);
  const run = (): T | Promise<T> =>
    work(new CommandRun(state, parameters, signal, watched?.newAction(state.settings)), watched);
  return watched === undefined ? run() : reporting(watched, run);
}

/** Runs `work` as a command: after those already issued, and before what is issued later. */
export async function asCommand<T>(state: SessionState, work: Work<T>, signal?: AbortSignal): Promise<T> {
  const site = new CallSite();
  try {
    state.checkIsRunning();
    return await state.inOrder(() => runNow(state, site, work, { signal }));
  } catch (error) {
    throw withPlace(error, site.place);
  }
}

/** The same as a step, for a caller that puts it in order. One that was made before the session stopped still runs. */
export function commandStep<T>(state: SessionState, work: Work<T>, details: Details = {}): () => Promise<T> {
  const site = new CallSite();
  const wasRunning = !state.isStopped;
  return async () => {
    try {
      if (!wasRunning) state.checkIsRunning();
      return await runNow(state, site, work, details);
    } catch (error) {
      throw withPlace(error, site.place);
    }
  };
}

/** The result of a command. */
export function resultOf(columns: Readonly<Record<string, DataType>>, rows: readonly (readonly Datum[])[]): ParsedPlan {
  const cells = Object.keys(columns).map((_, i) => rows.map((row) => row[i]));
  const schema = Object.entries(columns).map(([name, type], i) => field(name, type, cells[i].includes(null)));
  const batch = { length: rows.length, columns: schema.map(({ type }, i) => vectorOf(type, cells[i])) };
  return { kind: "Rows", schema, batches: rows.length === 0 ? [] : [batch], shape: ROW_SHAPE };
}
