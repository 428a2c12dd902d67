/** Tables whose rows a `DataSource` keeps. Their folder in the warehouse stays empty, so DROP TABLE loses no rows. */
import { fieldOf, storedColumn } from "../../catalog/columns.js";
import type { StoredColumn, TableEntry } from "../../catalog/entries.js";
import { withoutSecrets } from "../../catalog/secrets.js";
import { optionsOf } from "../../catalog/table-plan.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ParsedRead } from "../../plan/parsed-plan.js";
import type { TableDefinition } from "../../sql/commands/command.js";
import { checkFormat } from "../restrictions.js";
import { SourceRegistry } from "../source-registry.js";
import { checkUnpartitioned, loadSourceTable, saveToSource } from "../source-tables.js";
import { noteChange } from "../stale-caches.js";
import { checkColumns } from "../write-files.js";
import type { CommandRun } from "./command-run.js";

/** Writes `rows` to the source, if there are any, and gives what the catalog is to store. */
export async function sourceLayout(
  { state, action }: CommandRun,
  { location: path, options: stated, partitionColumns, buckets }: TableDefinition,
  format: string,
  given: readonly StoredColumn[] | undefined,
  write?: { readonly rows: LogicalPlan; readonly mode: "errorifexists" | "overwrite" },
): Promise<Pick<TableEntry, "columns" | "partitionColumns" | "options">> {
  checkFormat(format, action.settings);
  checkUnpartitioned({ format, partitionColumns, buckets });
  const options = optionsOf(path === undefined ? stated : { ...stated, path });
  let columns = given;
  if (write !== undefined) await saveToSource(state, write.rows, { format, mode: write.mode, options }, action);
  if (columns === undefined) {
    const read: ParsedRead = { kind: "Read", format, paths: [], options, schemaOrigin: "inferred" };
    columns = (await loadSourceTable(state, read, action)).schema.map(storedColumn);
  } else new SourceRegistry(state).get(format);
  checkColumns(columns.map(fieldOf));
  return { columns, partitionColumns: [], options: withoutSecrets(options) };
}

/** An insert changes rows and never the table, so an overwrite asks the source to truncate. */
export async function insertIntoSource(
  { state, action, catalog }: CommandRun,
  table: TableEntry,
  rows: LogicalPlan,
  overwrites: boolean | undefined,
): Promise<void> {
  const options = { ...optionsOf(table.options), ...(overwrites && { truncate: "true" }) };
  await saveToSource(state, rows, { format: table.format, mode: overwrites ? "overwrite" : "append", options }, action);
  noteChange(catalog.warehouse.locationOf(table));
}
