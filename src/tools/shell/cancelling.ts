import type { SparkSession } from "../../api/spark-session.js";
import type { Query } from "../../monitor/listener.js";

const PATIENCE_MS = 3000;

/** Runs `work`. If `signal` aborts meanwhile, cancels the queries and commands that it started, and waits for their end. */
export async function cancelling<T>(spark: SparkSession, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  const running = new Set<Query>();
  let onIdle = (): void => undefined;
  const cancel = (): void => {
    for (const query of running) query.cancel();
  };
  const forget = (query: Query): void => {
    running.delete(query);
    if (running.size === 0) onIdle();
  };
  const onStart = (query: Query): void => {
    running.add(query);
    if (signal.aborted) query.cancel();
  };
  const listener = { onStart, onSuccess: forget, onFailure: forget };
  spark.listenerManager.register(listener);
  signal.addEventListener("abort", cancel);
  try {
    return await work();
  } finally {
    // A query whose iterator nobody reads does not end.
    if (signal.aborted && running.size > 0) {
      await new Promise<void>((resolve) => {
        onIdle = resolve;
        setTimeout(resolve, PATIENCE_MS).unref();
      });
    }
    spark.listenerManager.unregister(listener);
    signal.removeEventListener("abort", cancel);
  }
}
