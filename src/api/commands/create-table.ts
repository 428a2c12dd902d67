import { mkdirSync } from "node:fs";
import { fieldOf, storedColumn } from "../../catalog/columns.js";
import type { StoredColumn, TableEntry, TableName } from "../../catalog/entries.js";
import { beginMove, stagedFolder } from "../../catalog/moves.js";
import { checkedName, keyOf } from "../../catalog/names.js";
import { optionsOf } from "../../catalog/table-plan.js";
import { type Contents, databaseIn, type Warehouse } from "../../catalog/warehouse.js";
import { FiresteelError } from "../../core/errors.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { isFormatName, loadFormat } from "../../sources/registry.js";
import type { CreateTable, TableDefinition } from "../../sql/commands/command.js";
import { onFile } from "../../storage/file-errors.js";
import { isGlob } from "../../storage/glob.js";
import { isTaken, localPath } from "../../storage/local-path.js";
import { namesIn } from "../../storage/renames.js";
import { bucketColumns } from "../buckets.js";
import { loadFileTable } from "../file-tables.js";
import { noteChange } from "../stale-caches.js";
import { checkColumns, splitColumns, writeFiles } from "../write-files.js";
import type { CommandRun } from "./command-run.js";
import { defaultValue } from "./defaults.js";
import { columnsOf } from "./describe.js";
import { dropEntry } from "./drop.js";
import { sourceLayout } from "./source-tables.js";
import { readOf } from "./views.js";

/** What to do if the name is taken. */
export type Conflict = "fail" | "skip" | "replace";

export function alreadyExists(name: TableName): FiresteelError {
  const detail = `There is a table or view \`${keyOf(name)}\` already. Choose another name, drop it, or add IF NOT EXISTS.`;
  return new FiresteelError("TABLE_OR_VIEW_ALREADY_EXISTS", detail);
}

export async function createTable(run: CommandRun, command: CreateTable): Promise<void> {
  const name = run.catalog.tableName(command.name);
  const conflict = command.ifNotExists ? "skip" : "fail";
  if (command.like === undefined) {
    const rows = command.query && (await run.resolve(command.query));
    await defineTable(run, name, command, conflict, rows);
    return;
  }
  const model = run.catalog.get(command.like);
  const { format, options, partitionColumns, buckets } = model.kind === "table" ? model : command;
  const definition = {
    ...command,
    format: command.format ?? format,
    options: { ...options, ...command.options },
    partitionColumns,
    buckets,
  };
  await defineTable(run, name, definition, conflict, undefined, await columnsOf(run, model));
}

/**
 * Creates a table, with `rows` in it if they are given. Its columns are `copied`, or the definition's, or those of the
 * rows, or those of the files at its location. Gives false if it was skipped.
 */
export async function defineTable(
  run: CommandRun,
  name: TableName,
  definition: TableDefinition,
  conflict: Conflict,
  rows?: LogicalPlan,
  copied?: readonly StoredColumn[],
): Promise<boolean> {
  const { warehouse } = run.catalog;
  checkedName(name.name);
  const contents = warehouse.read();
  if (!mayCreate(contents, name, conflict)) return false;
  if (rows !== undefined) checkColumns(rows.output);
  const format = (definition.format ?? run.action.settings.defaultFormat).toLowerCase();
  const isFiles = isFormatName(format);
  const location = definition.location === undefined || !isFiles ? undefined : localPath(definition.location);
  const write = rows && ({ rows, mode: conflict === "replace" ? "overwrite" : "errorifexists" } as const);
  const given = copied ?? (definition.columns ?? rows?.output)?.map(storedColumn);
  const table: TableEntry = {
    kind: "table",
    ...name,
    options: definition.options ?? {},
    ...(await (isFiles
      ? layoutOf(run, definition, format, given, rows === undefined)
      : sourceLayout(run, definition, format, given, write))),
    comment: definition.comment,
    properties: definition.properties ?? {},
    createdAt: new Date().toISOString(),
    format,
    buckets: definition.buckets,
    location,
    parent: location === undefined ? databaseIn(contents, name.database).location : undefined,
  };
  await checkTable(run, table);
  if (location === undefined || (rows !== undefined && conflict !== "replace")) checkVacant(table, contents, warehouse);
  const isCreated = await publish(run, table, conflict, isFiles ? rows : undefined);
  noteChange(warehouse.locationOf(table));
  return isCreated;
}

function mayCreate(contents: Contents, name: TableName, conflict: Conflict): boolean {
  databaseIn(contents, name.database);
  const existing = contents.tables.get(keyOf(name));
  if (existing === undefined || (conflict === "replace" && existing.kind === "table")) return true;
  if (conflict === "skip") return false;
  throw alreadyExists(name);
}

/** Existing files give what the definition leaves out. */
async function layoutOf(
  run: CommandRun,
  definition: TableDefinition,
  format: string,
  given: readonly StoredColumn[] | undefined,
  adoptsFiles: boolean,
): Promise<Pick<TableEntry, "columns" | "partitionColumns">> {
  let [columns, names] = [given, definition.partitionColumns];
  const { location } = definition;
  if (
    location !== undefined &&
    adoptsFiles &&
    (given === undefined || (names === undefined && isTaken(localPath(location))))
  ) {
    const read = readOf(definition, format);
    const { schema, partitioning } = await loadFileTable(
      given ? { ...read, schema: given.map(fieldOf), schemaOrigin: "given" } : read,
      run.action,
    );
    const byName = new Map(given?.map((column) => [column.name, column]));
    columns = schema.map((column) => byName.get(column.name) ?? storedColumn(column));
    names ??= partitioning?.columns.map((position) => schema[position].name);
  }
  if (columns === undefined || columns.length === 0) {
    throw new FiresteelError(
      "UNABLE_TO_INFER_SCHEMA",
      "A table needs a list of columns, a query, or a LOCATION with files in it.",
    );
  }
  const { stored, partitions } = splitColumns(
    columns.map((column) => ({ ...fieldOf(column), column })),
    names,
  );
  return {
    columns: [...stored, ...partitions].map(({ column }) => column),
    partitionColumns: partitions.map(({ name }) => name),
  };
}

/** Refuses columns, defaults and options that no insert could use. */
export async function checkTable(
  run: CommandRun,
  { columns, partitionColumns, buckets, format, options }: TableEntry,
): Promise<void> {
  const fields = columns.map(fieldOf);
  checkColumns(fields);
  if (buckets !== undefined) bucketColumns(buckets, fields, partitionColumns);
  const schema = fields.slice(0, fields.length - partitionColumns.length);
  if (isFormatName(format))
    (await loadFormat(format)).planWrite({ schema, options: optionsOf(options), settings: run.action.settings });
  for (const column of columns) await defaultValue(run, column);
}

/** Files that belong to no table of this name are somebody's, and are neither adopted nor replaced. */
export function checkVacant(table: TableEntry, { tables }: Contents, warehouse: Warehouse): void {
  const location = warehouse.locationOf(table);
  const old = tables.get(keyOf(table));
  if (old?.kind === "table" && old.location === undefined && warehouse.locationOf(old) === location) return;
  if (!isTaken(location) || (namesIn(location).length === 0 && isTaken(`${location}/.`))) return;
  const detail = `\`${keyOf(table)}\` would be stored in ${location}, which has files in it. Remove them, or choose another name or place.`;
  throw new FiresteelError("LOCATION_ALREADY_EXISTS", detail);
}

/** A managed table's files are written in a hidden folder, and come into place together with its entry. */
async function publish(
  run: CommandRun,
  table: TableEntry,
  conflict: Conflict,
  rows: LogicalPlan | undefined,
): Promise<boolean> {
  const { warehouse } = run.catalog;
  const { location, format, partitionColumns, buckets } = table;
  const parent = warehouse.parentOf(table);
  const begin = (): ReturnType<typeof beginMove> => beginMove({ parent, to: table.name, isStaged: true });
  const staged = location === undefined ? await onFile("write", parent, begin) : undefined;
  let isCreated = false;
  try {
    const path = staged === undefined ? warehouse.locationOf(table) : stagedFolder(staged);
    if (rows !== undefined) {
      const mode = conflict === "replace" ? "overwrite" : "append";
      await writeFiles(
        rows,
        { format, path, mode, options: optionsOf(table.options), partitionColumns, buckets },
        run.action,
      );
    } else if (!isTaken(path) && !isGlob(path)) await onFile("write", path, () => mkdirSync(path, { recursive: true }));
    isCreated = warehouse.update((draft) => {
      if (!mayCreate(draft, table, conflict)) return false;
      if (staged !== undefined) checkVacant(table, draft, warehouse);
      const old = draft.tables.get(keyOf(table));
      // An external table that takes over a managed one's folder has just written its rows there.
      const keepsFolder = old?.kind === "table" && `${location}/`.startsWith(`${warehouse.locationOf(old)}/`);
      if (old !== undefined && !keepsFolder) dropEntry(old, draft, warehouse);
      if (staged !== undefined) draft.moves.push(staged);
      draft.tables.set(keyOf(table), table);
      return true;
    });
    return isCreated;
  } finally {
    if (staged !== undefined && !isCreated) warehouse.abandon(staged);
  }
}
