import { existsSync } from "node:fs";
import { extname } from "node:path";
import { SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import { FiresteelError } from "../../core/errors.js";
import { OWN_URL } from "../../core/own-url.js";
import { BUNDLED_WORKER } from "./bundled-worker.js";
import type { WorkerData } from "./messages.js";

export function startWorker(workerData: WorkerData): Worker {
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
