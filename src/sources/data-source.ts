/** The public interface of a source. Nothing here may name a type that users cannot import. */
import type { Table } from "apache-arrow";
import type { StructType } from "../core/data-types.js";
import type { Decimal } from "../core/decimal.js";
import type { Row } from "../core/row.js";

/**
 * What `format(name)` reads from and writes to. Its methods run on the main thread. Values are as in a `Row`, except
 * that a TIMESTAMP or TIMESTAMP_NTZ is a `bigint` of microseconds since 1970. A source may also give one as a `Date`.
 */
export interface DataSource {
  /** Finds what the options name. It is called for each action, and must leave nothing open. */
  open?(request: OpenRequest): SourceTable | Promise<SourceTable>;
  /** Stores the rows. If `request.pages` throws, it should undo what it can and pass the error on. */
  write?(request: SaveRequest): Promise<void>;
}

/** What every call of a source is told. */
export interface SourceRequest {
  /** The reader's, writer's or table's options, with keys in lower case. The path, if there is one, is `path`. */
  readonly options: Readonly<Record<string, string>>;
  /** The session's time zone. */
  readonly timeZone: string;
  /** The action's signal. */
  readonly signal?: AbortSignal;
}

/** The start of a read. */
export interface OpenRequest extends SourceRequest {
  /** The columns that the user stated, if any. The table must then have these names and types. */
  readonly schema?: StructType;
}

/** Rows that can be read. */
export interface SourceTable {
  /** A `StructType`, or DDL such as `"name STRING, age INT"`. */
  readonly schema: StructType | string;
  /** Plans a read, which `explain()` does not go on to run. A query may scan one table several times. */
  scan(request: ScanRequest): SourceScan | Promise<SourceScan>;
}

/** What a query needs of a table. The engine applies the filters and the limit again, so a source may ignore them. */
export interface ScanRequest {
  /** The columns to give, in the schema's order. With none, only the number of rows matters. */
  readonly columns: readonly string[];
  /** Rows that fail any of these are not needed. They may name columns that are not in `columns`. */
  readonly filters: readonly ScanFilter[];
  /** This many rows that pass all the filters are enough. Use it only if you apply every filter exactly. */
  readonly limit?: number;
}

/** A value in a filter. */
export type FilterValue = boolean | number | bigint | string | Decimal | Date | Uint8Array;

/**
 * A test with Spark's meaning: NULL fails every comparison, strings compare by code point, and NaN is the largest
 * number and equals itself. Later versions may add operators: treat one that you do not know as true.
 */
export type ScanFilter =
  | { readonly op: "and" | "or"; readonly filters: readonly ScanFilter[] }
  | { readonly op: "isNull" | "isNotNull"; readonly column: string }
  | { readonly op: "=" | "!=" | "<" | "<=" | ">" | ">="; readonly column: string; readonly value: FilterValue }
  | { readonly op: "startsWith"; readonly column: string; readonly value: string }
  | { readonly op: "in"; readonly column: string; readonly values: readonly FilterValue[] };

/** A planned read. */
export interface SourceScan {
  /** Several are read at once, and their rows keep this order. */
  readonly partitions: readonly SourcePartition[];
  /** A guess at the number of rows, which helps to plan joins. */
  readonly estimatedRows?: number;
  /** Shown by `explain()`. Keep secrets out of it. */
  readonly description?: string;
}

/** Reads a part of the rows, and may be called again. `signal` aborts when no more of them are wanted. */
export type SourcePartition = (signal: AbortSignal) => AsyncIterable<SourcePage> | Iterable<SourcePage>;

/** Some rows: objects (by name), arrays or `Row`s (in the order of `columns`), or an Arrow table (by name). */
export type SourcePage = readonly object[] | Table;

/** A write. */
export interface SaveRequest extends SourceRequest {
  readonly schema: StructType;
  /** What to do if the target exists. */
  readonly mode: "errorifexists" | "overwrite" | "append" | "ignore";
  /** The query runs as this is iterated, which can be done once. */
  readonly pages: AsyncIterable<readonly Row[]>;
}
