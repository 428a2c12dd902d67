/**
 * Formats name a file by its path alone. What else it takes to reach a remote one travels beside the calls, so that
 * sessions with different keys or endpoints can work at once.
 */
import { AsyncLocalStorage } from "node:async_hooks";
import { internalError } from "../../core/errors.js";
import type { RemoteFile } from "../../plan/scan.js";

export interface RemoteScope {
  /** The `spark.hadoop.fs.s3a.` settings, without that prefix. */
  readonly s3a: Readonly<Record<string, string>>;
  /** By path. A file that has changed since it came here is not read. */
  readonly files: Map<string, RemoteFile>;
  /** The last read of each of a few files, with what was fetched beyond it. */
  readonly windows: Map<string, { readonly end: number; readonly ahead: Uint8Array }>;
}

const scopes = new AsyncLocalStorage<RemoteScope>();

export function newScope(s3a: RemoteScope["s3a"], files: Iterable<readonly [string, RemoteFile]> = []): RemoteScope {
  return { s3a, files: new Map(files), windows: new Map() };
}

export function inScope<T>(scope: RemoteScope, work: () => T): T {
  return scopes.run(scope, work);
}

/** A generator runs in the scope of whoever asks for its next item, so each request has to enter this one. */
export function iteratedInScope<T>(scope: RemoteScope, items: () => AsyncGenerator<T>): AsyncIterable<T> {
  return {
    [Symbol.asyncIterator]() {
      const iterator = items();
      return {
        next: () => inScope(scope, () => iterator.next()),
        return: () => inScope(scope, () => iterator.return(undefined)),
      };
    },
  };
}

export function currentScope(): RemoteScope {
  const scope = scopes.getStore();
  if (scope === undefined) throw internalError("A remote file was opened without its session's settings.");
  return scope;
}
