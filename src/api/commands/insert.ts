import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { sameName } from "../../analyzer/lookup.js";
import { assign, incompatibleData } from "../../analyzer/store-assignment.js";
import { typeOf } from "../../catalog/columns.js";
import type { StoredColumn, TableEntry } from "../../catalog/entries.js";
import { keyOf } from "../../catalog/names.js";
import { Partitions } from "../../catalog/partitions.js";
import { optionsOf, verifyTable } from "../../catalog/table-plan.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError, invalidArgument } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import { literal, named } from "../../plan/build-expression.js";
import { project } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { partsOf } from "../../plan/parsed-tree.js";
import type { Options } from "../../plan/scan.js";
import { isFormatName } from "../../sources/registry.js";
import type { CommandOf, Insert } from "../../sql/commands/command.js";
import { isGlob } from "../../storage/glob.js";
import { isTaken } from "../../storage/local-path.js";
import { noteChange } from "../stale-caches.js";
import { checkDistinct, overwritesDynamically, writeFiles } from "../write-files.js";
import type { CommandRun } from "./command-run.js";
import { defaultValue, isDefaultKeyword, parsedDefault, withDefaults } from "./defaults.js";
import { insertIntoSource } from "./source-tables.js";

export type InsertOptions = Omit<Insert, "kind" | "name" | "query"> & { readonly options?: Options };

export async function insert(run: CommandRun, command: Insert): Promise<void> {
  const table = run.catalog.getTable(command.name, "INSERT");
  // A column named `default` wins over the keyword.
  const rows = await run.resolve(command.query).catch((error) => {
    if (!(error instanceof FiresteelError) || !error.code.startsWith("UNRESOLVED_COLUMN") || command.byName)
      throw error;
    const targets = targetsOf(table, command);
    const query = withDefaults(command.query, (position) => targets[position] && parsedDefault(targets[position]));
    if (partsOf(query).some(isDefaultKeyword))
      throw new FiresteelError(
        "DEFAULT_PLACEMENT_INVALID",
        "DEFAULT must be the whole value of one of the table's columns.",
      );
    return run.resolve(query);
  });
  await insertRows(run, table, rows, command);
}

export async function insertRows(
  run: CommandRun,
  table: TableEntry,
  rows: LogicalPlan,
  options: InsertOptions,
): Promise<void> {
  const { action } = run;
  const { warehouse } = run.catalog;
  const path = writableLocation(run, table);
  const partitions = new Partitions(table, path, action.settings);
  const pattern = partitions.pattern(options.partition);
  const fixed = pattern.filter((value): value is Datum => value !== undefined);
  if (fixed.some((_, i) => pattern[i] === undefined))
    throw partitions.invalid("The columns with values must be the first ones.");
  const values = valuesFor(run, table, rows, options);
  if (options.partition !== undefined && options.partition.length < pattern.length)
    throw partitions.invalid("PARTITION must name every partition column.");
  const firstPartitionColumn = table.columns.length - pattern.length;
  for (const [i, value] of fixed.entries()) {
    const column = table.columns[firstPartitionColumn + i];
    values.set(
      column,
      assign(
        literal(value, typeOf(column).type),
        { name: column.name, ...typeOf(column) },
        "position",
        action.settings,
      ),
    );
  }
  const items = [];
  for (const column of table.columns)
    items.push(named(column.name, values.get(column) ?? (await defaultValue(run, column))));
  if (options.ifNotExists && partitions.list(pattern).length > 0) return;

  const { format, partitionColumns, buckets } = table;
  if (!isFormatName(format)) return insertIntoSource(run, table, project(rows, items), options.overwrites);
  const fileOptions = optionsOf(table.options);
  const isDynamic =
    fixed.length < pattern.length && overwritesDynamically({ ...fileOptions, ...options.options }, action);
  const replacesAll = options.overwrites && fixed.length === 0 && !isDynamic;
  const prepare = (staged: string): string[] => {
    verifyTable(table, warehouse);
    const isOnePartition = fixed.length > 0 && fixed.length === pattern.length;
    if (isOnePartition && partitions.list([], staged).length === 0)
      mkdirSync(join(staged, partitions.folderOf(fixed)), { recursive: true });
    if (!options.overwrites || replacesAll) return [];
    const written = new Set(partitions.list([], staged).map(({ folder }) => folder));
    const existing = partitions
      .list(pattern)
      .filter((old) => !isDynamic || written.has(partitions.folderOf(old.values)));
    return [...(isDynamic ? [] : [partitions.folderOf(fixed)]), ...written, ...existing.map(({ folder }) => folder)];
  };
  const { maxrecordsperfile } = options.options ?? {};
  const rowLimit: Options = maxrecordsperfile === undefined ? {} : { maxrecordsperfile };
  const mode = replacesAll ? "overwrite" : "append";
  await writeFiles(
    project(rows, items),
    { format, path, mode, options: { ...fileOptions, ...rowLimit }, partitionColumns, buckets, prepare },
    action,
  );
  noteChange(path);
}

export function writableLocation({ catalog }: CommandRun, table: TableEntry): string {
  const path = catalog.warehouse.locationOf(table);
  if (isTaken(path) || !isGlob(table.location ?? "")) return path;
  throw new FiresteelError(
    "UNSUPPORTED_INSERT.MULTI_PATH",
    `\`${keyOf(table)}\` reads a glob, so it has no folder to write to.`,
  );
}

/** The columns that the query's own go into, in order, unless they are matched by name. */
function targetsOf(table: TableEntry, { partition = [], columns }: InsertOptions): readonly StoredColumn[] {
  const isFixed = (name: string): boolean =>
    partition.some(({ column, value }) => value !== undefined && sameName(column, name));
  if (columns === undefined) return table.columns.filter(({ name }) => !isFixed(name));
  checkDistinct(columns);
  const byName = columnsByName(table.columns);
  return columns.map((name) => {
    if (isFixed(name)) {
      throw new FiresteelError(
        "STATIC_PARTITION_COLUMN_IN_INSERT_COLUMN_LIST",
        `PARTITION gives \`${name}\` already. Leave it out of the list.`,
      );
    }
    const column = byName.get(name.toLowerCase());
    if (column !== undefined) return column;
    const hint = didYouMean(name, [...byName.keys()]);
    throw new FiresteelError(
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      `\`${keyOf(table)}\` has no column \`${name}\`.${hint}`,
    );
  });
}

function columnsByName(columns: readonly StoredColumn[]): Map<string, StoredColumn> {
  return new Map(columns.map((column) => [column.name.toLowerCase(), column]));
}

function valuesFor(
  run: CommandRun,
  table: TableEntry,
  { output }: LogicalPlan,
  options: InsertOptions,
): Map<StoredColumn, Expression> {
  const targets = targetsOf(table, options);
  if (output.length > targets.length || (output.length < targets.length && !options.byName)) {
    const reason = output.length < targets.length ? "NOT_ENOUGH_DATA_COLUMNS" : "TOO_MANY_DATA_COLUMNS";
    const detail = `The rows have ${output.length} columns, for ${targets.length} of \`${keyOf(table)}\`: ${targets.map(({ name }) => name).join(", ")}.`;
    const hasValues = options.columns === undefined && targets.length < table.columns.length;
    throw new FiresteelError(
      hasValues ? "INSERT_PARTITION_COLUMN_ARITY_MISMATCH" : `INSERT_COLUMN_ARITY_MISMATCH.${reason}`,
      detail,
    );
  }
  const byName = columnsByName(targets);
  const values = new Map<StoredColumn, Expression>();
  for (const [i, value] of output.entries()) {
    const column = options.byName ? byName.get(value.name.toLowerCase()) : targets[i];
    if (column === undefined)
      throw incompatibleData(
        "EXTRA_COLUMNS",
        `\`${keyOf(table)}\` has no column \`${value.name}\`. Rename or drop it.`,
      );
    if (values.has(column))
      throw incompatibleData("AMBIGUOUS_COLUMN_NAME", `Two columns are named \`${value.name}\`. Drop one.`);
    const matching = options.byName ? "name" : options.columns === undefined ? "position" : "nameInCollections";
    values.set(column, assign(value, { name: column.name, ...typeOf(column) }, matching, run.action.settings));
  }
  return values;
}

export async function insertDirectory(run: CommandRun, { target, query }: CommandOf<"InsertDirectory">): Promise<void> {
  const { location: path, format = run.action.settings.defaultFormat } = target;
  if (path === undefined) throw invalidArgument("Name the folder after DIRECTORY, or with OPTIONS (path '...').");
  await writeFiles(
    await run.resolve(query),
    { format, path, mode: "overwrite", options: optionsOf(target.options) },
    run.action,
  );
  noteChange(path);
}
