import { Binder } from "../../catalog/binder.js";
import { storedColumn } from "../../catalog/columns.js";
import type { ViewEntry } from "../../catalog/entries.js";
import { checkedName, keyOf } from "../../catalog/names.js";
import { temporaryViewName } from "../../catalog/session-catalog.js";
import { optionsOf } from "../../catalog/table-plan.js";
import { databaseIn } from "../../catalog/warehouse.js";
import { field } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Attribute } from "../../plan/expression.js";
import { type ParsedPlan, type ParsedRead, tableKey } from "../../plan/parsed-plan.js";
import { partsOf } from "../../plan/parsed-tree.js";
import { isFormatName } from "../../sources/registry.js";
import type { CommandOf, CreateView, TableDefinition } from "../../sql/commands/command.js";
import { checkColumns } from "../write-files.js";
import type { CommandRun } from "./command-run.js";
import { alreadyExists } from "./create-table.js";

/** The query is analyzed first, so that a view with a mistake in it is never made. */
export function createView(run: CommandRun, command: CreateView): Promise<void> {
  return command.scope === "stored" ? createStoredView(run, command) : createTemporaryView(run, command);
}

async function createTemporaryView(run: CommandRun, command: CreateView): Promise<void> {
  const { catalog, parameters } = run;
  const { currentDatabase } = catalog;
  const { query } = command;
  const views = command.scope === "global" ? catalog.shared.globalViews : catalog.views;
  const old = views.get(temporaryViewName(command.name));
  const bound = new Binder(catalog, command.replaces ? old : undefined).statement(query, {
    currentDatabase,
    parameters,
  });
  const { output } = await run.analyze(bound);
  const columns = columnsOf(command, output);
  const temporaryNames = new Set(
    partsOf(query).flatMap((part) =>
      part.kind === "Table" && catalog.findTemporary(part.name) ? tableKey(part.name) : [],
    ),
  );
  const bindings = output.map(({ name, type }, i) => ({ source: name, name: columns[i].name, type, onlyWidens: true }));
  catalog.createTemporary(command, {
    kind: "query",
    query,
    parameters,
    currentDatabase,
    temporaryNames,
    bindings,
    columns,
  });
}

async function createStoredView(run: CommandRun, command: CreateView): Promise<void> {
  const { warehouse, currentDatabase } = run.catalog;
  const { text, comment, properties = {}, schemaMode = "COMPENSATION" } = command;
  if (partsOf(command.query).some(({ kind }) => kind === "Parameter")) {
    const detail = "A stored view cannot have parameters. Write the values into it, or make it temporary.";
    throw new FiresteelError("UNSUPPORTED_FEATURE.PARAMETER_MARKER_IN_UNEXPECTED_STATEMENT", detail);
  }
  const name = run.catalog.tableName(command.name);
  checkedName(name.name);
  const old = warehouse.read().tables.get(keyOf(name));
  const binder = new Binder(run.catalog, command.replaces && old?.kind === "view" ? old : undefined);
  const { output } = await run.analyze(binder.statement(command.query, { currentDatabase, storedView: command.name }));
  if (command.columns === undefined) requireAliases(command.query, output);
  const view: ViewEntry = {
    kind: "view",
    ...name,
    columns: columnsOf(command, output),
    comment,
    properties,
    createdAt: new Date().toISOString(),
    text,
    currentDatabase,
    queryColumns: output.map((column) => column.name),
    // Names that the user gave outlast a change to the query's.
    schemaMode: schemaMode === "EVOLUTION" && command.columns !== undefined ? "TYPE EVOLUTION" : schemaMode,
  };
  const isCreated = warehouse.update((draft) => {
    databaseIn(draft, name.database);
    const existing = draft.tables.get(keyOf(name));
    if (existing !== undefined && command.ifNotExists) return false;
    if (existing !== undefined && !command.replaces) throw alreadyExists(name);
    if (existing?.kind === "table") throw notAView(keyOf(name), "NO_ALTERNATIVE");
    draft.tables.set(keyOf(name), view);
    return true;
  });
  if (isCreated) run.catalog.shared.uncache(keyOf(name));
}

/** A stored view finds its columns by name, and the names that are generated for calls may change between versions. */
function requireAliases(query: ParsedPlan, output: readonly Attribute[]): void {
  if (query.kind !== "Select" && query.kind !== "Aggregate") {
    if ("child" in query) requireAliases(query.child, output);
    return;
  }
  const generated = output.find(({ name }) => /\(.*\)|^CASE WHEN /.test(name));
  if (generated === undefined || !query.items.some(({ kind }) => kind === "Call" || kind === "Case" || kind === "Cast"))
    return;
  throw new FiresteelError(
    "CREATE_PERMANENT_VIEW_WITHOUT_ALIAS",
    `A stored view needs a name for ${generated.name}. Add AS and one.`,
  );
}

export function notAView(name: string, reason: string): FiresteelError {
  return new FiresteelError(
    `EXPECT_VIEW_NOT_TABLE.${reason}`,
    `\`${name}\` is a table, and this command is for views.`,
  );
}

function columnsOf({ name, columns: given }: CreateView, output: readonly Attribute[]): ViewEntry["columns"] {
  if (given !== undefined && given.length !== output.length) {
    const reason = given.length < output.length ? "TOO_MANY_DATA_COLUMNS" : "NOT_ENOUGH_DATA_COLUMNS";
    const detail = `The view \`${name.join(".")}\` names ${given.length} columns, and its query gives ${output.length}.`;
    throw new FiresteelError(`CREATE_VIEW_COLUMN_ARITY_MISMATCH.${reason}`, detail);
  }
  const columns = output.map(({ name, type, comment }, i) => ({
    name,
    type,
    ...given?.[i],
    comment: given?.[i].comment ?? comment,
  }));
  checkColumns(columns);
  return columns.map(storedColumn);
}

export async function createFileView(run: CommandRun, { view, table }: CommandOf<"CreateFileView">): Promise<void> {
  const plan = readOf(table, table.format ?? run.action.settings.defaultFormat);
  await run.analyze(plan);
  run.catalog.createTemporary(view, { kind: "dataset", plan });
}

export function readOf({ location, options, columns }: TableDefinition, format: string): ParsedRead {
  if (location === undefined && columns === undefined && isFormatName(format)) {
    throw new FiresteelError("UNABLE_TO_INFER_SCHEMA", "Say where the files are, with OPTIONS (path '...').");
  }
  const schema = columns?.map(({ name, type }) => field(name, type));
  const schemaOrigin = schema === undefined ? "inferred" : "given";
  return {
    kind: "Read",
    format,
    paths: location === undefined ? [] : [location],
    options: optionsOf(options),
    schema,
    schemaOrigin,
  };
}
