import type { DataType } from "../../core/data-types.js";
import type { Address } from "./address.js";
import type { Sql } from "./sql-text.js";
import type { TableName } from "./table-name.js";

/** A value on its way to or from a driver. Whatever a `number` could not hold exactly is text. */
export type Cell = null | boolean | number | string | Uint8Array;

/** A column as the database describes it. */
export interface DatabaseColumn {
  readonly name: string;
  /** A time with no zone is TIMESTAMP_NTZ here. A TIMESTAMP travels as text in UTC. */
  readonly type: DataType;
  /** The dialect's own name for the type. */
  readonly native: string;
  /** Whether the values that we read are the ones that the database compares, collation aside. */
  readonly isComparable: boolean;
}

/** A condition that holds for every row that a filter keeps, and if it is exact for no other. */
export interface Condition {
  readonly sql: Sql;
  readonly isExact: boolean;
}

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "startsWith";

export interface Statement {
  readonly text: string;
  readonly values: readonly Cell[];
}

/** A driver's connection. It runs one statement at a time. */
export interface Driver {
  run(statement: Statement): Promise<Cell[][]>;
  describe(query: string): Promise<DatabaseColumn[]>;
  /** The connection is good for nothing else afterwards. */
  pages(statement: Statement, rows: number): AsyncIterable<Cell[][]>;
  /** Ends the connection, and with it a running statement and an open transaction. */
  close(): void;
}

/** What differs between databases. Names that it is given are quoted already. */
export interface Dialect {
  readonly name: string;
  /** The environment variable that the database's own client takes a password from. */
  readonly passwordVariable: string;
  readonly maxParameters: number;
  readonly maxInsertRows: number;
  /** Statements that make a new connection's values exact. */
  readonly setup: readonly string[];
  /** After it, changes to rows last only if `COMMIT` follows. */
  readonly begin: string;
  /** Whether a rollback undoes CREATE TABLE. */
  readonly hasTransactionalDdl: boolean;
  connect(address: Address): Promise<Driver>;
  isMissingTable(error: unknown): boolean;
  quote(name: string): string;
  /** `position` counts from 1. */
  placeholder(position: number): string;
  limited(columns: string, rest: Sql, limit: number): Sql;
  /** An expression that gives the column's values exactly. */
  selected(column: DatabaseColumn, name: string): string;
  /** A value in a form that compares exactly with the column. */
  operand(column: DatabaseColumn, value: Cell): Sql;
  /** A value for an INSERT, where a bare parameter will not do. */
  inserted?(column: DatabaseColumn, value: Cell): Sql;
  /** A comparison by code point, whatever the column's collation, if there is one. */
  compareText(name: string, operator: Operator, values: readonly string[]): Condition | undefined;
  /** The type of a new column. */
  typeSql(type: DataType): string | undefined;
  textSql(kind: "CHAR" | "VARCHAR", length: number): string;
  /** Throws if emptying or replacing the table would harm something else, and the database would let it. */
  checkReplaceable?(run: Driver["run"], table: TableName): Promise<void>;
  /** Statements that give the table `staged` the name `target`. */
  rename(staged: TableName, target: TableName, replaces: boolean): string[];
  /** The name of a new, empty temporary table that has the query's columns, and the statement that makes it. */
  temporary(name: string, columns: string, from: string): { readonly name: string; readonly create: string };
  /** Removes all rows, within the transaction. */
  empty(table: string): string;
}
