import { setMaxListeners } from "node:events";
import type { ReadMonitor } from "../../sources/format.js";
import type { Action } from "../action.js";
import { fromFailure, type Request } from "./messages.js";
import { submit } from "./pool.js";

/**
 * Runs requests on the workers and gives their results in order. Only a few run ahead of the consumer. However this
 * ends, no worker is still busy with one of them afterwards.
 */
export async function* inParallel<T>(
  requests: AsyncIterable<Request> | Iterable<Request>,
  action: Action,
  monitor: ReadMonitor,
  startsSlowly = false,
): AsyncGenerator<T> {
  const { threads } = action.settings;
  const stopped = new AbortController();
  const stop = (): void => stopped.abort();
  setMaxListeners(0, stopped.signal);
  action.signal?.addEventListener("abort", stop);
  const running: Promise<T>[] = [];
  const start = async (request: Request): Promise<T> => {
    const { value, failure, bytesRead, warnings } = await submit(request, threads, stopped.signal);
    monitor.countBytes(bytesRead);
    if (!stopped.signal.aborted) for (const [topic, message] of warnings) monitor.warn(topic, message);
    if (failure !== undefined) throw fromFailure(failure);
    return value as T;
  };
  try {
    let window = startsSlowly ? 1 : 2 * threads;
    for await (const request of requests) {
      action.signal?.throwIfAborted();
      const result = start(request);
      // A failure is thrown when its turn comes, so the error is that of the first bad row.
      result.catch(() => undefined);
      if (running.push(result) < window) continue;
      yield await (running.shift() as Promise<T>);
      window = Math.min(2 * window, 2 * threads);
    }
    while (running.length > 0) yield await (running.shift() as Promise<T>);
  } catch (error) {
    action.signal?.throwIfAborted();
    throw error;
  } finally {
    action.signal?.removeEventListener("abort", stop);
    if (running.length > 0) stop();
    await Promise.allSettled(running);
  }
}
