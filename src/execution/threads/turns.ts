interface Waiter {
  readonly signal: AbortSignal | undefined;
  resume(): void;
}

let waiters: Waiter[] = [];

/**
 * Waits for a turn on the main thread. One query gets a turn each time round the event loop, so the rest of the
 * program waits no longer for many queries than for one. A query that has been aborted is let out at once.
 */
export function nextTurn(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resume) => {
    if (waiters.push({ signal, resume }) === 1) setImmediate(giveTurn);
  });
}

function giveTurn(): void {
  const isDue = ({ signal }: Waiter, i: number): boolean => i === 0 || signal?.aborted === true;
  for (const { resume } of waiters.filter(isDue)) resume();
  waiters = waiters.filter((waiter, i) => !isDue(waiter, i));
  if (waiters.length > 0) setImmediate(giveTurn);
}
