import { nameSql } from "../../catalog/columns.js";
import type { StoredColumn, TableEntry, ViewEntry } from "../../catalog/entries.js";
import { CATALOG } from "../../catalog/names.js";
import { isStored } from "../../catalog/session-catalog.js";
import { STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { Buckets } from "../../plan/scan.js";
import type { CommandOf, Properties } from "../../sql/commands/command.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { shownEntries } from "./show.js";

type Lines = (string | false | undefined)[];

export function showCreate({ catalog }: CommandRun, { name }: CommandOf<"ShowCreate">): ParsedPlan {
  const found = catalog.get(name);
  if (!isStored(found)) {
    throw new FiresteelError("EXPECT_PERMANENT_VIEW_NOT_TEMP", `\`${name.join(".")}\` is temporary. Use DESCRIBE.`);
  }
  const lines = found.kind === "table" ? tableLines(found) : viewLines(found);
  return resultOf({ createtab_stmt: STRING }, [[`${lines.filter(Boolean).join("\n")}\n`]]);
}

function tableLines(table: TableEntry): Lines {
  const columnSql = (column: StoredColumn): string =>
    words(nameSql(column.name), column.type, column.default && `DEFAULT ${column.default}`, commentSql(column));
  return [
    block(`CREATE TABLE ${CATALOG}.${nameSql(table.database)}.${nameSql(table.name)}`, table.columns.map(columnSql)),
    `USING ${table.format}`,
    propertiesSql("OPTIONS", table.options),
    table.partitionColumns.length > 0 && `PARTITIONED BY (${table.partitionColumns.map(nameSql).join(", ")})`,
    bucketsSql(table.buckets),
    commentSql(table),
    table.location && `LOCATION ${stringSql(`file:${table.location}`)}`,
    propertiesSql("TBLPROPERTIES", table.properties),
  ];
}

function viewLines(view: ViewEntry): Lines {
  const columns = view.columns.map((column) => words(nameSql(column.name), commentSql(column)));
  return [
    block(`CREATE VIEW ${nameSql(view.database)}.${nameSql(view.name)}`, columns),
    commentSql(view),
    propertiesSql("TBLPROPERTIES", view.properties),
    `WITH SCHEMA ${view.schemaMode}`,
    `AS ${view.text}`,
  ];
}

function words(...parts: Lines): string {
  return parts.filter(Boolean).join(" ");
}

function block(head: string, items: readonly string[]): string | false {
  return items.length > 0 && `${head} (\n  ${items.join(",\n  ")})`;
}

function propertiesSql(head: string, properties: Properties): string | false {
  return block(
    head,
    shownEntries(properties).map((pair) => pair.map(stringSql).join(" = ")),
  );
}

function commentSql({ comment }: { readonly comment?: string }): string | undefined {
  return comment && `COMMENT ${stringSql(comment)}`;
}

function stringSql(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

export function bucketsSql(buckets: Buckets | undefined): string {
  if (buckets === undefined) return "";
  const [columns, order] = [buckets.columns, buckets.sortColumns].map((names) => names.map(nameSql).join(", "));
  return `CLUSTERED BY (${columns})\n${order && `SORTED BY (${order})\n`}INTO ${buckets.count} BUCKETS`;
}
