import type { Batch } from "../columnar/vector.js";
import type { DataType, Field } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import type { Analysis } from "./statistics.js";

/** Reader or writer options, with keys in lower case. */
export type Options = Readonly<Record<string, string>>;

/** A file in S3 or on the web, as it was when it was listed. */
export interface RemoteFile {
  readonly size: number;
  readonly version: string;
  /** In milliseconds since 1970. */
  readonly modifiedAt: number;
  /** On the web: the whole URL. The file's path lacks the parts that may be secret. */
  readonly url?: string;
  /** All of it, if its server sends no ranges. */
  readonly contents?: Uint8Array;
}

/** How rows are dealt to files by a hash, and ordered in each. */
export interface Buckets {
  readonly count: number;
  readonly columns: readonly string[];
  readonly sortColumns: readonly string[];
}

export interface DataFile {
  readonly path: string;
  readonly size: number;
  readonly remote?: RemoteFile;
  /** The values of the scan's partition columns in all of the file's rows. */
  readonly partitionValues?: readonly Datum[];
}

/** Files and how to read them. */
export interface FileSet {
  readonly files: readonly DataFile[];
  readonly options: Options;
  readonly settings: Settings;
}

/**
 * A condition that every wanted row meets, with SQL's meaning (NaN is the largest number and equals itself).
 * A source may use it to skip data; the engine still tests each row that comes back.
 */
export type SourceFilter =
  | { readonly kind: "And" | "Or"; readonly filters: readonly SourceFilter[] }
  | { readonly kind: "IsNull" | "IsNotNull"; readonly column: string }
  | {
      readonly kind: "Compare";
      readonly column: string;
      readonly type: DataType;
      readonly operator: "=" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "startsWith";
      /** Not NULL. There is one, except for `in`. */
      readonly values: readonly Datum[];
      /** The row type forbids NULL here. Data that holds one should be read, so that the error is raised. */
      readonly reportsNulls: boolean;
    };

/** One read of a file set. */
export interface Scan extends FileSet {
  /** All of the table's columns. */
  readonly schema: readonly Field[];
  /** The positions in `schema` of the columns that folders' names give, and how many leading ones the files hold. */
  readonly partitioning?: { readonly columns: readonly number[]; readonly storedColumns: number };
  /** Present if the files are those of a table with buckets. */
  readonly buckets?: Buckets;
  /** `inferred` by the format, `given` to `schema()`, or taken from the `rowType` of `.as()`, which binds by name. */
  readonly schemaOrigin: "inferred" | "given" | "rowType";
  /** The positions in `schema` of the columns to return, ascending. With none, batches still have their length. */
  readonly columns: readonly number[];
  /** By position in `schema`, the types of columns with only the struct fields that are wanted. The rest may be NULL. */
  readonly readTypes?: ReadonlyMap<number, DataType>;
  readonly filters: readonly SourceFilter[];
  /** Present if the table has been analyzed, and its files have not changed since. */
  readonly analysis?: Analysis;
}

/** What a query wants of a table. */
export type Selection = Pick<Scan, "schema" | "columns" | "filters" | "readTypes">;

/** A `DataSource`'s table, in the engine's terms. It stays on the main thread. */
export interface OpenedTable {
  readonly schema: readonly Field[];
  plan(selection: Selection, limit: number | undefined): Promise<PlannedRead>;
}

export interface PlannedRead {
  /** An estimate. */
  readonly rows: number;
  readonly description?: string;
  batches(signal: AbortSignal | undefined): AsyncIterable<Batch>;
}
