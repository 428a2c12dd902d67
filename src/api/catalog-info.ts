import { Binder } from "../catalog/binder.js";
import type { DatabaseEntry } from "../catalog/entries.js";
import { CATALOG } from "../catalog/names.js";
import { type Definition, isStored } from "../catalog/session-catalog.js";
import type { Warehouse } from "../catalog/warehouse.js";
import type { CommandRun } from "./commands/command-run.js";
import { columnsOf, shownType, tableTypeOf } from "./commands/describe.js";
import type { Listed } from "./commands/show.js";

/** A database, as `spark.catalog` describes it. */
export interface DatabaseInfo {
  readonly name: string;
  readonly catalog: string;
  readonly description: string | null;
  /** The folder of its managed tables. */
  readonly locationUri: string;
}

/** A table or view, as `spark.catalog` describes it. */
export interface TableInfo {
  readonly name: string;
  /** Null for a view of the session. */
  readonly database: string | null;
  readonly description: string | null;
  readonly tableType: "MANAGED" | "EXTERNAL" | "VIEW" | "TEMPORARY";
  readonly isTemporary: boolean;
}

/** A column of a table or view, as `spark.catalog` describes it. */
export interface ColumnInfo {
  readonly name: string;
  readonly description: string | null;
  /** As DESCRIBE shows it, such as `array<int>`. */
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
}

/** A function, as `spark.catalog` describes it. */
export interface FunctionInfo {
  readonly name: string;
  /** Null for one that `spark.udf` registered. */
  readonly description: string | null;
}

export function databaseInfo({ name, comment, location }: DatabaseEntry, warehouse: Warehouse): DatabaseInfo {
  return {
    name,
    catalog: CATALOG,
    description: comment ?? null,
    locationUri: `file:${location ?? warehouse.folderOf(name)}`,
  };
}

export function tableInfo({ database, name, definition }: Listed): TableInfo {
  const stored = isStored(definition) ? definition : undefined;
  return {
    name,
    database: database || null,
    description: stored?.comment ?? null,
    tableType: stored === undefined ? "TEMPORARY" : tableTypeOf(stored),
    isTemporary: stored === undefined,
  };
}

export async function columnInfos(run: CommandRun, found: Definition): Promise<ColumnInfo[]> {
  const output =
    found.kind === "table" ? [] : (await run.analyze(new Binder(run.catalog).definition(found).plan)).output;
  return (await columnsOf(run, found)).map((column, i) => ({
    name: column.name,
    description: column.comment ?? null,
    dataType: shownType(column),
    nullable: output[i]?.nullable ?? true,
    isPartition: found.kind === "table" && found.partitionColumns.includes(column.name),
  }));
}
