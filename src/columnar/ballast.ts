/**
 * V8 collects garbage when enough plain buffers have been allocated, but does not count shared ones, which would pile
 * up. So each thread holds a plain buffer for the shared bytes that it meets, until its next full collection.
 */

/** An allocation this large gets pages of its own, and these take no memory since nothing touches them. */
const BALLAST_BYTES = 33 * 2 ** 20;
const SHARED_BYTES_PER_BALLAST = 96 * 2 ** 20;

let ballast: WeakRef<ArrayBuffer>[] = [];
let counted = 0;

/** Notes shared bytes that this thread has allocated or been sent, and that will soon be garbage. */
export function countShared(bytes: number): void {
  const count = Math.floor(((counted % SHARED_BYTES_PER_BALLAST) + bytes) / SHARED_BYTES_PER_BALLAST);
  counted += bytes;
  if (count === 0) return;
  // To ask whether one is alive would keep it so. Older ones have done their work.
  ballast = [...ballast.slice(-1), new WeakRef(new ArrayBuffer(Math.min(count, 2) * BALLAST_BYTES))];
}

/** All that `countShared` has been told on this thread. */
export function sharedSoFar(): number {
  return counted;
}
