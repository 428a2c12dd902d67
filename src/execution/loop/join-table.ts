import type { Batch } from "../../columnar/vector.js";
import type { HashIndex } from "./hash-index.js";
import type { IntegerIndex } from "./integer-index.js";

/** One side of a join, on shared memory. Rows with equal keys form a chain, and a row with a NULL key is in none. */
export interface JoinTable {
  /** The rows, and after them perhaps a row of NULLs. */
  readonly batch: Batch;
  /** Not counting the row of NULLs. */
  readonly rows: number;
  /** Where each key is among the columns. */
  readonly keyColumns: readonly number[];
  /** Finds the first row of a key's chain. */
  readonly index: HashIndex | IntegerIndex;
  /** The next row with the same key, or -1. Absent if no two rows share a key. */
  readonly next?: Int32Array;
  /** The mean length of a chain. */
  readonly fanOut: number;
  /** 1 for each row that a probe has matched, if the join needs to know. */
  readonly matched?: Uint8Array;
}
