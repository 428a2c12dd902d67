import type { ReadMonitor } from "../../sources/format.js";
import type { Action } from "../action.js";
import { fromFailure, type Request } from "./messages.js";
import { submit, withdraw } from "./pool.js";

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
  const running: ReturnType<typeof submit>[] = [];
  const stop = (): void => withdraw(action, running);
  action.signal?.addEventListener("abort", stop);
  // Warnings and failures are taken in turn, so that each is about the first bad row.
  const next = async (): Promise<T> => {
    const { value, failure, bytesRead, warnings } = await (running.shift() as ReturnType<typeof submit>);
    monitor.countBytes(bytesRead);
    for (const warning of warnings) monitor.warn(...warning);
    if (failure !== undefined) throw fromFailure(failure);
    return value as T;
  };
  try {
    let window = startsSlowly ? 1 : 2 * threads;
    for await (const request of requests) {
      action.signal?.throwIfAborted();
      const result = submit(request, action, running);
      result.catch(() => undefined);
      if (running.push(result) < window) continue;
      yield await next();
      window = Math.min(2 * window, 2 * threads);
    }
    while (running.length > 0) yield await next();
  } catch (error) {
    action.signal?.throwIfAborted();
    throw error;
  } finally {
    action.signal?.removeEventListener("abort", stop);
    if (running.length > 0) stop();
    await Promise.allSettled(running);
  }
}
