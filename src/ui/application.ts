import type { History } from "../monitor/history.js";

/** What the pages show. */
export interface Application {
  readonly name: string;
  readonly history: History;
  /** The settings that have been set. */
  conf(): ReadonlyMap<string, string>;
  caches(): readonly CacheSummary[];
}

export interface CacheSummary {
  /** The table's name, or where `cache()` was called. */
  readonly name: string;
  /** Known once a query has read it. */
  readonly columns?: readonly { readonly name: string; readonly type: string }[];
  /** Absent until its rows have been computed. */
  readonly size?: { readonly rows: number; readonly memoryBytes: number; readonly diskBytes: number };
}
