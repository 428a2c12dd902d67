import { vectorOf } from "../columnar/builders.js";
import { field, STRING } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { defaultOf } from "../core/settings.js";
import { ROW_SHAPE } from "../core/shape.js";
import { Action } from "../execution/action.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Command, CreateView } from "../sql/commands.js";
import { parseStatement } from "../sql/parse.js";
import type { SessionState } from "./session-state.js";
import { analyzeNow } from "./start-query.js";

type Parameters = ReadonlyMap<string | number, ParsedExpression>;

const NO_RESULT: ParsedPlan = { kind: "Rows", schema: [], batches: [], shape: ROW_SHAPE };

/**
 * Parses a statement at once, and gives the step that runs in order with the session's commands: it binds a query's
 * names, or carries out a command. The step gives the plan of the result.
 */
export function statementStep(
  state: SessionState,
  text: string,
  parameters: Parameters,
): () => ParsedPlan | Promise<ParsedPlan> {
  const statement = parseStatement(text);
  if (statement.kind === "Query") return () => state.bind(statement.query, parameters);
  return async () => runCommand(state, statement, parameters);
}

function runCommand(state: SessionState, command: Command, parameters: Parameters): ParsedPlan | Promise<ParsedPlan> {
  state.checkIsRunning();
  switch (command.kind) {
    case "CreateView":
      return createView(state, command, parameters);
    case "DropView": {
      if (state.views.drop(command.name) || command.ifExists) return NO_RESULT;
      const hint = didYouMean(command.name, state.views.names) || " DROP VIEW IF EXISTS allows that.";
      throw new FiresteelError("TABLE_OR_VIEW_NOT_FOUND", `There is no view named \`${command.name}\`.${hint}`);
    }
    case "Set": {
      const { key, value } = command;
      if (key !== undefined && value !== undefined) state.configure(key, value);
      return settingsTable(state, key === undefined ? [...state.conf.keys()].sort() : [key]);
    }
    case "Reset":
      for (const key of command.key === undefined ? [...state.conf.keys()] : [command.key])
        state.configure(key, undefined);
      return NO_RESULT;
  }
}

/** The query is analyzed first, so that a view with a mistake in it is never made. */
async function createView(state: SessionState, command: CreateView, parameters: Parameters): Promise<ParsedPlan> {
  const { name, columns: names } = command;
  const query = state.bind(command.query, parameters);
  const { output } = (await analyzeNow(state, query, new Action(state.settings))).plan;
  if (names !== undefined && names.length !== output.length) {
    const reason = names.length < output.length ? "TOO_MANY_DATA_COLUMNS" : "NOT_ENOUGH_DATA_COLUMNS";
    const detail = `The view \`${name}\` names ${names.length} columns, and its query gives ${output.length}.`;
    throw new FiresteelError(`CREATE_VIEW_COLUMN_ARITY_MISMATCH.${reason}`, detail);
  }
  state.views.create(
    name,
    names === undefined ? query : { kind: "ToDataFrame", child: query, names },
    command.replaces,
  );
  return NO_RESULT;
}

function settingsTable(state: SessionState, keys: readonly string[]): ParsedPlan {
  const values = keys.map((key) => state.conf.get(key) ?? defaultOf(key) ?? "<undefined>");
  return {
    kind: "Rows",
    schema: [field("key", STRING, false), field("value", STRING, false)],
    batches:
      keys.length === 0 ? [] : [{ length: keys.length, columns: [vectorOf(STRING, keys), vectorOf(STRING, values)] }],
    shape: ROW_SHAPE,
  };
}
