import type { Parameters } from "../../catalog/session-catalog.js";
import { STRING } from "../../core/data-types.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { Command, CommandOf, Statement } from "../../sql/commands/command.js";
import { parseStatement } from "../../sql/parse.js";
import { type ExplainMode, explainQuery } from "../explain.js";
import { admitCommand } from "../restrictions.js";
import type { SessionState } from "../session-state.js";
import { noteChange } from "../stale-caches.js";
import { analyzeNow } from "../start-query.js";
import { noteCommandResult } from "../watch-query.js";
import { alter } from "./alter.js";
import { analyzeTable, analyzeTables } from "./analyze-table.js";
import { cache, refreshTable, uncache } from "./caching.js";
import { type CommandRun, commandStep, resultOf } from "./command-run.js";
import { createTable } from "./create-table.js";
import { alterDatabase, createDatabase, dropDatabase, setCatalog, use } from "./databases.js";
import { describeDatabase, describeQuery, describeTable, showTableDetails } from "./describe.js";
import { drop } from "./drop.js";
import { describeFunction, dropFunction, showFunctions } from "./functions.js";
import { identifierValues } from "./identifier-values.js";
import { insert, insertDirectory } from "./insert.js";
import { showPartitions, truncate } from "./partitions.js";
import { describeSettings, reset, set } from "./settings.js";
import { showCatalogs, showColumns, showCurrentDatabase, showDatabases, showProperties, showTables } from "./show.js";
import { showCreate } from "./show-create.js";
import { declare, dropVariable, prepareExecute, setVariables } from "./variables.js";
import { createFileView, createView } from "./views.js";

/** A command that has nothing to report gives no plan. */
type Runner<C> = (run: CommandRun, command: C) => ParsedPlan | Promise<ParsedPlan | undefined> | Promise<void> | void;

const RUNNERS: { readonly [Kind in Command["kind"]]: Runner<CommandOf<Kind>> } = {
  Alter: alter,
  AlterDatabase: alterDatabase,
  Analyze: analyzeTable,
  AnalyzeTables: analyzeTables,
  Cache: cache,
  ClearCache: ({ state }) => state.shared.clearCaches(),
  CreateDatabase: createDatabase,
  CreateFileView: createFileView,
  CreateTable: createTable,
  CreateView: createView,
  Declare: declare,
  DescribeDatabase: describeDatabase,
  DescribeFunction: describeFunction,
  DescribeQuery: describeQuery,
  DescribeSettings: describeSettings,
  DescribeTable: describeTable,
  Drop: drop,
  DropDatabase: dropDatabase,
  DropFunction: dropFunction,
  DropVariable: dropVariable,
  Execute: async (run, command) => runStatement(...(await prepareExecute(run, command))),
  Explain: explain,
  Insert: insert,
  InsertDirectory: insertDirectory,
  MultipleInserts: async (run, { inserts }) => {
    for (const each of inserts) await runStatement(run, each);
  },
  RefreshPath: (_, { path }) => noteChange(path),
  RefreshTable: refreshTable,
  Reset: reset,
  Set: set,
  SetCatalog: setCatalog,
  SetVariables: setVariables,
  ShowCatalogs: showCatalogs,
  ShowColumns: showColumns,
  ShowCreate: showCreate,
  ShowCurrentDatabase: showCurrentDatabase,
  ShowDatabases: showDatabases,
  ShowFunctions: showFunctions,
  ShowPartitions: showPartitions,
  ShowProperties: showProperties,
  ShowTableDetails: showTableDetails,
  ShowTables: showTables,
  ShowViews: showTables,
  Truncate: truncate,
  Uncache: uncache,
  Use: use,
};

/**
 * Parses a statement at once, and gives the step that runs in order with the session's commands: it binds a query's
 * names, or carries out a command. The step gives the plan of the result.
 */
export function statementStep(
  state: SessionState,
  text: string,
  parameters: Parameters,
): () => ParsedPlan | Promise<ParsedPlan> {
  const parse = (): Statement => parseStatement(text, identifierValues(state, parameters));
  // A name may be computed from a variable that a command before this one has yet to set.
  const parsed = state.pendingCommands !== undefined && /\bidentifier\s*\(/i.test(text) ? undefined : parse();
  if (parsed?.kind === "Query") return () => state.bind(parsed.query, parameters);
  return commandStep(
    state,
    (run, watched) => {
      const statement = parsed ?? parse();
      if (statement.kind !== "Query") watched?.announce();
      return runStatement(run, statement);
    },
    { text, parameters },
  );
}

export async function runStatement(run: CommandRun, statement: Statement): Promise<ParsedPlan> {
  if (statement.kind === "Query") return run.state.bind(statement.query, run.parameters);
  admitCommand(run.catalog, statement);
  const result = (await (RUNNERS[statement.kind] as Runner<Command>)(run, statement)) ?? resultOf({}, []);
  return result.kind === "Rows" ? noteCommandResult(result) : result;
}

/** A command is not run. Its plan is its name, and the plan of its query if it has one. */
async function explain(
  { state, parameters, action }: CommandRun,
  { mode, statement }: CommandOf<"Explain">,
): Promise<ParsedPlan> {
  const sections = statement.kind === "Query" ? [] : [`== Command ==\n${statement.kind}\n`];
  if ("query" in statement && statement.query !== undefined) {
    const bound = state.bind(statement.query, parameters);
    sections.push(await explainQuery(bound, await analyzeNow(state, bound, action), mode as ExplainMode));
  }
  return resultOf({ plan: STRING }, [[sections.join("\n")]]);
}
