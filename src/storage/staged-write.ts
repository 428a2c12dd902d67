/** What writes have in common, wherever they are stored. */
import { FiresteelError } from "../core/errors.js";

export type SaveMode = "errorifexists" | "overwrite" | "append" | "ignore";

export interface WriteManner {
  readonly mode: SaveMode;
  /** The target is to be the one part itself, and no folder. */
  readonly isSingleFile?: boolean;
  /** An overwrite replaces only the partitions that it has files for, however their folders are spelt. */
  readonly replacesPartitions?: PartitionKey;
}

/** Gives the same text for two folders' names, such as `month=1` and `month=01`, only if they mean the same. */
export type PartitionKey = (name: string) => string;

/** A write in progress. Nothing of it is visible, and the target's old files stay readable, until `commit`. */
export interface StagedWrite {
  /** The hidden folder that holds the parts. They may be in subfolders. */
  readonly folder: string;
  /** Whether closing the only part is what shows it, so that it is too late to give up after that. */
  readonly isVisibleOnClose?: boolean;
  /** Where to create a part file. `extension` starts with a dot. */
  partPath(index: number, extension: string): string;
  /**
   * Makes all the parts visible at once, with `_SUCCESS`. They must have been closed. An append on disk removes the
   * target's subfolders `superseded` at the same moment.
   */
  commit(superseded?: readonly string[]): Promise<void>;
  /** Removes the parts. It does not throw, and does nothing after a commit. */
  abort(): Promise<void>;
}

export function partName(index: number, job: string, extension: string): string {
  return `part-${String(index).padStart(5, "0")}-${job}-c000${extension}`;
}

/** Whether the write goes ahead although a file or folder is at `path`. Throws if that is an error. */
export function acceptsExisting(path: string, isFile: boolean, manner: WriteManner): boolean {
  const { mode, isSingleFile, replacesPartitions } = manner;
  const refusal = (detail: string): FiresteelError => new FiresteelError("PATH_ALREADY_EXISTS", detail);
  if (mode === "errorifexists") throw refusal(`${path} already exists. Use mode("overwrite") or mode("append").`);
  if (mode === "append" && isSingleFile) {
    const reason = isFile ? "it is in S3, or another write has just made it" : "it is a folder";
    throw refusal(`Cannot append to ${path} as a single file: ${reason}. Append to a folder, without singleFile.`);
  }
  if (isFile && (mode === "append" || replacesPartitions)) {
    throw refusal(`Cannot append to ${path}: it is a file. Append to a folder.`);
  }
  return mode !== "ignore";
}
