import { sameName } from "../../analyzer/lookup.js";
import type { TableEntry } from "../../catalog/entries.js";
import { keyOf } from "../../catalog/names.js";
import { FiresteelError, invalidArgument } from "../../core/errors.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { Name, TableDefinition } from "../../sql/commands/command.js";
import type { SaveMode } from "../../storage/commit.js";
import { localPath } from "../../storage/local-path.js";
import type { CommandRun } from "./command-run.js";
import { defineTable } from "./create-table.js";
import { insertRows } from "./insert.js";
import { bucketsSql } from "./show-create.js";

const CONFLICTS = { errorifexists: "fail", ignore: "skip", append: "skip", overwrite: "replace" } as const;

/** Creates or replaces a table, or appends to it by name. */
export async function saveTable(
  run: CommandRun,
  parts: Name,
  definition: TableDefinition,
  mode: SaveMode,
  rows: LogicalPlan,
): Promise<void> {
  const name = run.catalog.tableName(parts);
  if ((await defineTable(run, name, definition, CONFLICTS[mode], rows)) || mode !== "append") return;
  const table = run.catalog.getTable([name.database, name.name], "saveAsTable()");
  checkAgreement(table, run.catalog.warehouse.locationOf(table), definition);
  if (rows.output.length < table.columns.length) {
    const missing = table.columns.filter((column) => !rows.output.some((each) => sameName(each.name, column.name)));
    const detail = `The rows lack these columns of \`${keyOf(table)}\`: ${missing.map((column) => column.name).join(", ")}. Add them.`;
    throw new FiresteelError("INSERT_COLUMN_ARITY_MISMATCH.NOT_ENOUGH_DATA_COLUMNS", detail);
  }
  await insertRows(run, table, rows, { overwrites: false, byName: true, options: definition.options });
}

function checkAgreement(
  table: TableEntry,
  folder: string,
  { format, partitionColumns, buckets, location }: TableDefinition,
): void {
  const differs = (what: string, actual: string): FiresteelError =>
    invalidArgument(`The ${what} of \`${keyOf(table)}\` is ${actual}. Append with the same, or overwrite the table.`);
  if (format !== undefined && format !== table.format) throw differs("format", table.format);
  if (partitionColumns !== undefined && !sameName(partitionColumns.join(), table.partitionColumns.join())) {
    throw differs("partitioning", `(${table.partitionColumns.join(", ")})`);
  }
  if (buckets !== undefined && !sameName(bucketsSql(buckets), bucketsSql(table.buckets))) {
    throw differs("bucketing", bucketsSql(table.buckets).replaceAll("\n", " ") || "none");
  }
  if (location !== undefined && localPath(location) !== folder) throw differs("path", folder);
}
