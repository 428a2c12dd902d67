import type { Batch } from "../../columnar/vector.js";
import type { Code } from "../../compile/code.js";
import type { JoinKey } from "../job.js";
import type { KeyTable, KeyTableState } from "./key-table.js";
import { emitKeyWords, type KeyColumn } from "./key-words.js";

/** One side of a join, on shared memory. Rows with equal keys form a chain. */
export interface JoinTable {
  /** The rows, and after them perhaps a row of NULLs. */
  readonly batch: Batch;
  /** Not counting the row of NULLs. */
  readonly rows: number;
  /** Finds the first row of a key's chain. */
  readonly index: HashIndex | DenseIndex;
  /** The next row with the same key, or -1. Absent if no two rows share a key. */
  readonly next?: Int32Array;
  /** The mean length of a chain. */
  readonly fanOut: number;
  /** 1 for each row that a probe has matched, if the join needs to know. */
  readonly matched?: Uint8Array;
}

export interface HashIndex extends KeyTableState {
  readonly kind: "hash";
}

/** For one integer key with a small range: `heads[key - min]` is the row plus one. */
export interface DenseIndex {
  readonly kind: "dense";
  readonly min: number;
  readonly heads: Int32Array;
}

export function keyColumnsOf(keys: readonly JoinKey[]): KeyColumn[] {
  return keys.map(({ expression, isNullSafe }) => ({ type: expression.type, hasNulls: isNullSafe }));
}

/** Writes `use`'s code for the words of the row's key, to run unless a NULL keeps the row from matching. */
export function emitJoinKey(
  code: Code,
  keys: readonly JoinKey[],
  table: KeyTable,
  adds: boolean,
  use: (words: string[]) => void,
): void {
  const values = keys.map(({ expression }) => code.evaluate(expression));
  const required = values.filter((_, i) => !keys[i].isNullSafe);
  code.unlessNull(required, () => {
    use(keyColumnsOf(keys).flatMap((column, i) => emitKeyWords(code, column, values[i], table.strings, adds)));
  });
}
