/** The process's workers, which start as they are needed, and who gets them next. */
import type { Action } from "../action.js";
import type { Reply, Request } from "./messages.js";
import { FairQueue, Share } from "./shares.js";
import { DEPTH, Thread } from "./thread.js";

interface Submission {
  readonly request: Request;
  readonly action: Action;
  readonly share: Share<Submission>;
  /** The requests of one stage have the same. */
  readonly group: object;
  readonly order: number;
  /** What its share was charged when it left the queue. */
  charged: number;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

/** How long the task of an aborted query has to reach a checkpoint, before its worker is ended and replaced. */
const GRACE_MS = 50;

const threads: (Thread<Submission> | undefined)[] = [];
const queue = new FairQueue<Submission>();
const shares = new WeakMap<Action, Share<Submission>>();
let submitted = 0;

/** Runs a request on one of the first of the process's workers, as many as the action has threads. */
export function submit(request: Request, action: Action, group: object): Promise<Reply> {
  const share = shares.get(action) ?? new Share();
  shares.set(action, share);
  return new Promise((resolve, reject) => {
    // What another query has lined up behind a running task must now compete.
    for (const thread of threads) if (thread?.load === DEPTH && thread.work[1].share !== share) recall(thread);
    queue.add(share, { request, action, share, group, order: submitted++, charged: 0, resolve, reject });
    dispatch();
  });
}

/** Gives up a group's requests. Each settles once no worker is busy with it. */
export function withdraw(action: Action, group: object): void {
  const share = shares.get(action);
  if (share === undefined) return;
  const isInGroup = (submission: Submission): boolean => submission.group === group;
  const unstarted = queue.remove(share, isInGroup);
  for (const thread of threads) {
    if (thread === undefined) continue;
    for (const submission of thread.work.filter(isInGroup).reverse()) {
      if (thread.takeBack(submission)) unstarted.push(submission);
      else stop(thread, submission);
    }
  }
  for (const { reject } of unstarted) reject(action.signal?.reason);
  dispatch();
}

function stop(thread: Thread<Submission>, submission: Submission): void {
  const { request, action } = submission;
  thread.stop(submission);
  // A write is left to end its own uploads.
  if (!action.signal?.aborted || (request.kind === "task" && request.task.stage.sink.kind === "Write")) return;
  const endIfStuck = (): void => {
    if (thread.work[0] !== submission || (thread.load === DEPTH && !recall(thread))) return;
    thread.end();
    dispatch();
  };
  // Timers run before messages, so the reply may be waiting if the main thread has been busy.
  setTimeout(() => setImmediate(endIfStuck), GRACE_MS).unref();
}

/** Puts a thread's second request back in the queue, unless it has started. */
function recall(thread: Thread<Submission>): boolean {
  const [, submission] = thread.work;
  if (!thread.takeBack(submission)) return false;
  requeue(submission);
  return true;
}

function requeue(submission: Submission): void {
  const { share, order, charged } = submission;
  share.used -= charged;
  queue.add(share, submission, (other) => other.order > order);
}

function dispatch(): void {
  let count = threads.length;
  for (const { action } of queue.heads()) count = Math.max(count, action.settings.threads);
  for (let i = 0; i < count; i++) {
    const fits = ({ action }: Submission): boolean => i < action.settings.threads;
    const canSpare = (other: Thread<Submission> | undefined): boolean =>
      other?.load === DEPTH && fits(other.work[1]) && recall(other);
    while (!threads[i]?.load && !threads[i]?.isEnding && (feed(i, fits) || threads.some(canSpare)));
  }
  // Lining work up is fair only while there is no other query to choose.
  const [first, ...others] = queue.heads();
  if (first === undefined || others.length > 0) return;
  if (threads.some((thread) => thread?.work.some(({ share }) => share !== first.share))) return;
  for (const [i, thread] of threads.entries())
    if (thread?.load === 1 && !thread.isEnding) feed(i, ({ action }) => i < action.settings.threads);
}

/** False if no work fits. */
function feed(i: number, fits: (submission: Submission) => boolean): boolean {
  const submission = queue.take(fits);
  if (submission === undefined) return false;
  submission.charged = submission.share.estimate;
  try {
    threads[i] ??= newThread(i);
    threads[i].give(submission);
  } catch (error) {
    submission.reject(error);
  }
  return true;
}

function newThread(i: number): Thread<Submission> {
  return new Thread({
    onReply({ share, charged, resolve }, reply) {
      share.used += reply.milliseconds - charged;
      share.estimate = reply.milliseconds;
      resolve(reply);
      // This reply may be what its query needs to ask for more, so a rival does not get the worker before it can.
      if (share.waiting.length === 0 && queue.heads().length > 0) setImmediate(dispatch);
      else dispatch();
    },
    onExit(lost, unstarted, error) {
      threads[i] = undefined;
      for (const { reject } of lost) reject(error);
      unstarted.forEach(requeue);
      dispatch();
    },
  });
}
