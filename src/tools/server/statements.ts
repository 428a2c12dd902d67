import { CommandRun } from "../../api/commands/command-run.js";
import { identifierValues } from "../../api/commands/identifier-values.js";
import { runStatement } from "../../api/commands/run-statement.js";
import type { SessionState } from "../../api/session-state.js";
import { analyzeNow } from "../../api/start-query.js";
import { watchQuery } from "../../api/watch-query.js";
import type { Batch } from "../../columnar/vector.js";
import { containsKind, type Field, field, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { Action } from "../../execution/action.js";
import { executePlan } from "../../execution/execute.js";
import type { WatchedQuery } from "../../monitor/watched-query.js";
import { optimize } from "../../optimizer/optimize.js";
import { parseStatement } from "../../sql/parse.js";

/** Rows that are computed as they are asked for. */
export interface Result {
  readonly columns: readonly Field[];
  readonly batches: AsyncIterator<Batch> | Iterator<Batch>;
  readonly timeZone: string;
}

/** How listeners and the web UI name a client's statement. */
const CALLER = { method: "SQL server", place: undefined };

/** Runs a command, or plans a query, after the session's earlier ones. `conf` holds for this statement alone. */
export async function startStatement(
  state: SessionState,
  text: string,
  conf: ReadonlyMap<string, string>,
  signal: AbortSignal,
): Promise<Result> {
  return state.inOrder(async () => {
    signal.throwIfAborted();
    const before = [...conf.keys()].map((key) => [key, state.conf.get(key)] as const);
    const watched = watchQuery(state, text, CALLER, signal);
    watched?.begin();
    watched?.announce();
    try {
      for (const [key, value] of conf) state.configure(key, value);
      const action = watched?.newAction(state.settings) ?? new Action(state.settings, signal);
      return await resultOf(new CommandRun(state, undefined, undefined, action), text, watched);
    } catch (error) {
      watched?.end({ error });
      throw error;
    } finally {
      for (const [key, value] of before) state.configure(key, value);
    }
  });
}

async function resultOf(run: CommandRun, text: string, watched: WatchedQuery | undefined): Promise<Result> {
  const { state } = run;
  const statement = parseStatement(text, identifierValues(state, run.parameters));
  const result = await runStatement(run, statement);
  // A command that has had its effect is past cancelling.
  const isDone = statement.kind !== "Query" && result.kind === "Rows";
  const { plan, action } = await analyzeNow(state, result, isDone ? new Action(state.settings) : run.action);
  if (plan.output.some(({ type }) => containsKind(type, "object"))) {
    const detail = "These rows are JavaScript objects with no columns. State their type with map(fn, Type).";
    throw new FiresteelError("ENCODER_NOT_FOUND", detail);
  }
  async function* batches(): AsyncGenerator<Batch> {
    try {
      yield* executePlan(optimize(plan, action.settings), action);
    } catch (error) {
      watched?.end({ error });
      throw error;
    } finally {
      watched?.end();
    }
  }
  // JDBC needs a column even where there is nothing to report, and Spark gives this one.
  const columns = isDone && plan.output.length === 0 ? [field("Result", STRING)] : plan.output;
  return { columns, batches: batches(), timeZone: action.settings.timeZone };
}
