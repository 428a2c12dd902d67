/** What a warehouse stores. These types are its format: a change that old code would misread needs a new version. */
import type { Buckets } from "../plan/scan.js";
import type { Analysis } from "../plan/statistics.js";
import type { Properties, SchemaMode } from "../sql/commands/command.js";

export interface DatabaseEntry {
  readonly name: string;
  readonly comment?: string;
  /** Where its managed tables go, if not in the warehouse. */
  readonly location?: string;
  readonly properties: Properties;
}

export interface StoredColumn {
  readonly name: string;
  /** As DDL. */
  readonly type: string;
  readonly comment?: string;
  /** As SQL. */
  readonly default?: string;
}

/** Both parts are in lower case. */
export interface TableName {
  readonly database: string;
  readonly name: string;
}

interface Relation extends TableName {
  readonly columns: readonly StoredColumn[];
  readonly comment?: string;
  readonly properties: Properties;
  /** In ISO 8601. */
  readonly createdAt: string;
}

export interface TableEntry extends Relation {
  readonly kind: "table";
  readonly format: string;
  readonly options: Properties;
  /** The names of the last of `columns`. */
  readonly partitionColumns: readonly string[];
  readonly buckets?: Buckets;
  /** Present just if the table is external. */
  readonly location?: string;
  /** The folder that holds a managed table's own, if that is not in the warehouse. */
  readonly parent?: string;
  readonly statistics?: Analysis;
}

export interface ViewEntry extends Relation {
  readonly kind: "view";
  readonly text: string;
  /** The database that bare names in `text` belong to. */
  readonly currentDatabase: string;
  /** For each of `columns`, the name of the query's column that it shows. */
  readonly queryColumns: readonly string[];
  readonly schemaMode: SchemaMode;
}

export type Entry = TableEntry | ViewEntry;
