import type { Batch } from "../columnar/vector.js";
import type { Field } from "../core/data-types.js";
import type { Settings } from "../core/settings.js";
import type { FileSet, Options, Scan } from "../plan/scan.js";
import type { StoredStatistics } from "../plan/statistics.js";

export type { DataFile, FileSet, Options, Scan, SourceFilter } from "../plan/scan.js";

/** A piece of a scan that one thread reads. Splits depend on the data alone, never on the number of threads. */
export interface Split<Detail = unknown> {
  /** Exact or estimated. */
  readonly rows: number;
  /** The file that it is a piece of. */
  readonly path: string;
  /** Plain data, for the format's `read`. */
  readonly detail: Detail;
}

export interface ScanPlan<Detail = unknown> {
  /** In the order of their rows. An async iterable lets reading start before all splits are known. */
  readonly splits: readonly Split<Detail>[] | AsyncIterable<Split<Detail>>;
  /** Exact or estimated, over all the splits. */
  readonly rows: number;
  /** For formats that have row groups: how many there are, and how many the filters leave. */
  readonly rowGroups?: { readonly total: number; readonly read: number };
  /** The same for partition folders. */
  readonly partitions?: { readonly total: number; readonly read: number };
  /** What the files say of one of the scan's columns, in the splits that are left. */
  statisticsOf?(column: Field): StoredStatistics;
}

export interface ReadMonitor {
  countBytes(bytes: number): void;
  /**
   * Prints on stderr. Of the warnings that have one `topic`, an action prints only the first. One about some `rows`
   * waits until the reading ends, and is printed with the total of them.
   */
  warn(topic: string, message: string, rows?: number): void;
}

export interface InferenceContext {
  /** Calls the format's `inferPart` on each request, on the session's threads. Both directions are plain data. */
  inferParts(requests: readonly unknown[]): Promise<unknown[]>;
  warn(topic: string, message: string): void;
}

/** One part file being written. */
export interface PartWriter {
  write(batch: Batch): Promise<void>;
  /** Completes the file and flushes it to disk. */
  close(): Promise<void>;
  /** Releases what the writer holds, after a failure. It does not throw. */
  abort(): Promise<void>;
}

export interface WriteRequest {
  readonly schema: readonly Field[];
  /** Columns that follow those of `schema` in each row, and choose its folder. A format never sees their values. */
  readonly partitionColumns?: readonly Field[];
  /** Whether each row ends in the number of its bucket, which chooses its file. A format never sees that either. */
  readonly hasBuckets?: boolean;
  readonly maxRowsPerFile?: number;
  readonly options: Options;
  readonly settings: Settings;
}

/** A file format. `inferPart`, `read` and `createWriter` may run on any thread; the rest run on the main one. */
export interface FileFormat<Detail = unknown> {
  /** Whether the files hold no types of their own, so that `.as()` straight after a read supplies the schema. */
  readonly takesSchemaFromRowType: boolean;
  inferSchema(files: FileSet, context: InferenceContext): Promise<Field[]>;
  inferPart?(request: unknown): Promise<unknown>;
  planScan(scan: Scan, monitor: ReadMonitor): Promise<ScanPlan<Detail>>;
  /**
   * The split's rows, in order. `scan.files` is empty here: a split's detail names its file. A column whose arrays are
   * borrowed is given back once its batch has been used, so it must be in no other.
   */
  read(scan: Scan, detail: Detail, monitor: ReadMonitor): AsyncIterable<Batch>;
  /** Refuses a schema or option that cannot be written, and gives the part files' ending, such as `.snappy.parquet`. */
  planWrite(request: WriteRequest): { readonly extension: string };
  /** Closing a writer that was given no batch leaves a valid file with no rows. */
  createWriter(path: string, request: WriteRequest): Promise<PartWriter>;
}
