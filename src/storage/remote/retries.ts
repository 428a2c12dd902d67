import { setTimeout as sleep } from "node:timers/promises";

export const DEFAULT_RETRIES = 5;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;

/** How long a connection may stay silent. */
export const DEFAULT_TIMEOUT_MS = 60_000;

const BUSY_STATUSES = [408, 429, 500, 502, 503, 504];
const BROKEN_CONNECTION =
  /^(ECONN\w+|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(SOCKET|\w+_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH)|TimeoutError|RequestTimeout|RequestTimeTooSkewed|InternalError|SlowDown)$/;

/** A failure as the AWS client, `fetch` or a socket reports it. */
export interface RequestFailure {
  readonly name?: string;
  readonly code?: string;
  readonly status?: number;
  readonly $metadata?: { readonly httpStatusCode?: number };
  readonly cause?: RequestFailure;
}

export function statusOf(error: unknown): number | undefined {
  const { status, $metadata } = error as RequestFailure;
  return status ?? $metadata?.httpStatusCode;
}

function mayPass(error: RequestFailure): boolean {
  if (BUSY_STATUSES.includes(statusOf(error) ?? 0)) return true;
  if ([error.code, error.name].some((word) => BROKEN_CONNECTION.test(String(word)))) return true;
  return error.cause instanceof Error && mayPass(error.cause);
}

/** Repeats a request, the reading of its body included, after a busy server or a broken connection. Pauses double. */
export async function withRetries<T>(retries: number, request: () => Promise<T>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await request();
    } catch (error) {
      if (attempt >= retries || !mayPass(error as RequestFailure)) throw error;
      await sleep(Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** attempt) * (0.5 + Math.random() / 2));
    }
  }
}

export function cutShort(): Error {
  return Object.assign(new Error("the answer was cut short"), { code: "ECONNRESET" });
}

const REQUESTS_AT_ONCE = 16;

/** Calls `request` on each item, a few at a time. After a failure it starts no more, and waits for those under way. */
export async function requestEach<T>(items: readonly T[], request: (item: T) => Promise<unknown>): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) await request(items[next++]).catch((e) => failures.push(e));
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
  if (failures.length > 0) throw failures[0];
}
