import { FiresteelError, messageOf } from "../core/errors.js";

const CAUSES: ReadonlyMap<string, string> = new Map([
  ["EACCES", "permission is denied. Check the permissions of the path and of the folders above it."],
  ["EPERM", "the operation is not permitted. Check who owns the path."],
  ["EBUSY", "it is in use or is a mount point. Use a folder inside it."],
  ["EDQUOT", "the disk quota is used up. Free some space, or write elsewhere."],
  ["EEXIST", "a file is in the way. Remove it, or choose another path."],
  ["EFBIG", "the file has reached the size limit. Raise it with `ulimit -f`, or set maxRecordsPerFile."],
  ["EISDIR", "it is a folder, where a file is needed."],
  ["ELOOP", "its symbolic links form a loop. Remove the link that leads back."],
  ["EMFILE", "too many files are open. Raise the limit with `ulimit -n`."],
  ["ENAMETOOLONG", "the name is too long."],
  ["ENOENT", "it does not exist. It may have been removed or overwritten since the query was planned."],
  ["ENOSPC", "the disk is full. Free some space, or write elsewhere."],
  ["ENOTDIR", "a part of the path is a file, where a folder is needed."],
  ["EROFS", "the file system is read-only. Write elsewhere."],
  ["EXDEV", "it is a mount point. Use a folder inside it."],
]);

/** Whether `thrown` is one of the given errors of the operating system. */
export function hasErrno(thrown: unknown, ...codes: string[]): boolean {
  return codes.includes((thrown as NodeJS.ErrnoException | undefined)?.code ?? "");
}

/** Runs `action`, turning an error of the operating system into one that names `path`. */
export async function onFile<T>(access: "read" | "write", path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (cause) {
    throw fileError(access, path, cause);
  }
}

/** What `onFile` throws for `cause`. */
export function fileError(access: "read" | "write", path: string, cause: unknown): FiresteelError {
  if (cause instanceof FiresteelError) return cause;
  const reason = CAUSES.get((cause as NodeJS.ErrnoException).code ?? "") ?? messageOf(cause);
  const readCode = hasErrno(cause, "ENOENT") ? "FAILED_READ_FILE.FILE_NOT_EXIST" : "FAILED_READ_FILE.NO_HINT";
  const code = access === "read" ? readCode : "TASK_WRITE_FAILED";
  return new FiresteelError(code, `Cannot ${access} ${path}: ${reason}`, { cause });
}
