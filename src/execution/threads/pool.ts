import { existsSync } from "node:fs";
import { extname } from "node:path";
import { SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { OWN_URL } from "../../core/own-url.js";
import { BUNDLED_WORKER } from "./bundled-worker.js";
import type { Reply, Request, WorkerData } from "./messages.js";

interface Submission {
  readonly request: Request;
  readonly signal: AbortSignal;
  /** Only the first this many threads may take it. */
  readonly threads: number;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

function startWorker(workerData: WorkerData): Worker {
  // The user's loaders and flags are for the user's code, of which none runs here. A worker outlives changes to
  // the AWS variables, so it shares the environment.
  const options = { workerData, execArgv: [], env: SHARE_ENV } satisfies WorkerOptions;
  const evaluating = (code: string): Worker => new Worker(code, { ...options, eval: true });
  if (BUNDLED_WORKER !== undefined)
    return evaluating(`"use strict"; const BUNDLE_URL = ${JSON.stringify(OWN_URL)}; ${BUNDLED_WORKER}`);
  const entry = new URL(`../execution/threads/worker${extname(OWN_URL)}`, OWN_URL);
  if (!existsSync(entry)) {
    const detail = `This bundle holds firesteel, but not its worker threads. Bundle with firesteel/plugin, keep firesteel external, or use master("local[1]").`;
    throw new FiresteelError("FIRESTEEL_WORKER_LOST", detail);
  }
  if (!OWN_URL.endsWith(".ts")) return new Worker(entry, options);
  return evaluating(`import("tsx/esm/api").then((tsx) => (tsx.register(), import(${JSON.stringify(entry.href)})));`);
}

/** A worker that runs one request at a time. It keeps the process alive only while it does. */
class Thread {
  current: Submission | undefined;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private worker: Worker | undefined;
  private readonly cancel = (): void => void Atomics.store(this.cancelled, 0, 1);

  constructor(private readonly onIdle: () => void) {}

  run(submission: Submission): void {
    this.current = submission;
    Atomics.store(this.cancelled, 0, 0);
    submission.signal.addEventListener("abort", this.cancel);
    try {
      this.worker ??= this.start();
      this.worker.ref();
      this.worker.postMessage(submission.request);
    } catch (error) {
      this.settle(({ reject }) => reject(error));
    }
  }

  private start(): Worker {
    const worker = startWorker({ cancelled: this.cancelled });
    const fail = (cause: unknown): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      void worker.terminate();
      const detail = `A worker thread stopped (${messageOf(cause)}). The next query gets a new one.`;
      this.settle(({ reject }) => reject(new FiresteelError("FIRESTEEL_WORKER_LOST", detail, { cause })));
    };
    worker.on("message", (reply: Reply) => this.settle(({ resolve }) => resolve(reply)));
    worker.on("messageerror", fail);
    worker.on("error", fail);
    worker.on("exit", (code) => fail(`exit code ${code}`));
    return worker;
  }

  private settle(deliver: (submission: Submission) => void): void {
    const submission = this.current;
    if (submission === undefined) return;
    this.current = undefined;
    submission.signal.removeEventListener("abort", this.cancel);
    this.worker?.unref();
    deliver(submission);
    this.onIdle();
  }
}

const threads: Thread[] = [];
const waiting: Submission[] = [];

function dispatch(): void {
  while (waiting.length > 0) {
    const [submission] = waiting;
    if (submission.signal.aborted) {
      waiting.shift()?.reject(submission.signal.reason);
      continue;
    }
    while (threads.length < submission.threads) threads.push(new Thread(dispatch));
    const idle = threads.find((thread, i) => i < submission.threads && thread.current === undefined);
    if (idle === undefined) return;
    waiting.shift();
    idle.run(submission);
  }
}

/**
 * Runs a request on one of the process's first `threadCount` workers, which start as they are needed. After `signal`
 * aborts, the promise settles once the worker has stopped working on it.
 */
export function submit(request: Request, threadCount: number, signal: AbortSignal): Promise<Reply> {
  return new Promise((resolve, reject) => {
    waiting.push({ request, signal, threads: threadCount, resolve, reject });
    dispatch();
  });
}
