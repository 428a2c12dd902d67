import type { Worker } from "node:worker_threads";
import { countShared } from "../../columnar/ballast.js";
import { FiresteelError, messageOf } from "../../core/errors.js";
import type { Stage } from "../task.js";
import { type Order, REST, type Reply, type Request } from "./messages.js";
import { startWorker } from "./start-worker.js";

/** What a thread tells of the work that it was given. Each piece comes back in exactly one of these ways, or is taken back. */
export interface ThreadOwner<Work> {
  onReply(work: Work, reply: Reply): void;
  /** The worker has died while it was running `lost`, and before it started `unstarted`. */
  onExit(lost: readonly Work[], unstarted: readonly Work[], error: FiresteelError): void;
}

interface Assignment<Work> {
  readonly work: Work;
  readonly slot: number;
  readonly ticket: number;
  isStopped?: boolean;
}

/** One request runs, and one waits beside it, so that the worker need not wait for the main thread between them. */
export const DEPTH = 2;
const REST_AFTER_MS = 50;

/** One worker, for its lifetime. It keeps the process alive only while it has work. */
export class Thread<Work extends { readonly request: Request }> {
  /** It is not to be given more. */
  isEnding = false;
  private assignments: Assignment<Work>[] = [];
  private readonly slots = new Int32Array(new SharedArrayBuffer(4 * DEPTH));
  private readonly worker: Worker = startWorker({ slots: this.slots });
  private readonly restTimer = setTimeout(() => this.rest(), REST_AFTER_MS).unref();
  private lastTicket = 0;
  private lastStage: Stage | undefined;
  private hasReplied = false;

  constructor(owner: ThreadOwner<Work>) {
    let cause: unknown;
    const fail = (error: unknown): void => {
      cause ??= error;
      this.end();
    };
    this.worker.on("message", (reply: Reply) => {
      this.hasReplied = true;
      countShared(reply.sharedBytes);
      const assignment = this.assignments.find(({ ticket }) => ticket === reply.ticket) as Assignment<Work>;
      this.remove(assignment);
      owner.onReply(assignment.work, reply);
    });
    this.worker.on("messageerror", fail).on("error", fail);
    // By now Node has delivered all of the worker's replies.
    this.worker.on("exit", (code) => {
      this.isEnding = true;
      cause ??= `exit code ${code}`;
      const detail = `A worker thread stopped (${messageOf(cause)}). The next query gets a new one.`;
      // If workers cannot start at all, trying again with another would never end.
      const lost = this.assignments
        .filter((each, i) => this.hasStarted(each) || (i === 0 && !this.hasReplied))
        .map(({ work }) => work);
      const unstarted = this.work.filter((work) => !lost.includes(work));
      this.assignments = [];
      owner.onExit(lost, unstarted, new FiresteelError("FIRESTEEL_WORKER_LOST", detail, { cause }));
    });
    this.worker.unref();
  }

  /** In the order in which it will be done. */
  get work(): Work[] {
    return this.assignments.map(({ work }) => work);
  }

  get load(): number {
    return this.assignments.length;
  }

  /** It throws if the request cannot be copied. */
  give(work: Work): void {
    const slot = this.assignments[0]?.slot === 0 ? 1 : 0;
    const ticket = (this.lastTicket % 2 ** 30) + 1;
    this.lastTicket = ticket;
    Atomics.store(this.slots, slot, ticket);
    const { request } = work;
    if (request.kind === "task") {
      const { stage, ...task } = request.task;
      this.worker.postMessage({
        kind: "task",
        slot,
        ticket,
        task,
        stage: stage === this.lastStage ? undefined : stage,
      } satisfies Order);
      this.lastStage = stage;
    } else this.worker.postMessage({ ...request, slot, ticket } satisfies Order);
    if (this.assignments.push({ work, slot, ticket }) === 1) this.worker.ref();
  }

  /** False if the worker has started it. */
  takeBack(work: Work): boolean {
    const assignment = this.assignmentOf(work);
    if (Atomics.compareExchange(this.slots, assignment.slot, assignment.ticket, 0) !== assignment.ticket) return false;
    this.remove(assignment);
    return true;
  }

  /** Makes work that has started fail at its next checkpoint. */
  stop(work: Work): void {
    const assignment = this.assignmentOf(work);
    assignment.isStopped = true;
    Atomics.store(this.slots, assignment.slot, 0);
  }

  end(): void {
    this.isEnding = true;
    void this.worker.terminate();
  }

  private assignmentOf(work: Work): Assignment<Work> {
    return this.assignments.find((each) => each.work === work) as Assignment<Work>;
  }

  private hasStarted({ slot, ticket, isStopped }: Assignment<Work>): boolean {
    return isStopped === true || Atomics.load(this.slots, slot) === -ticket;
  }

  private remove(assignment: Assignment<Work>): void {
    this.assignments = this.assignments.filter((each) => each !== assignment);
    // Work may be waiting for the worker that replaces this one.
    if (this.assignments.length > 0 || this.isEnding) return;
    this.worker.unref();
    this.restTimer.refresh();
  }

  private rest(): void {
    if (this.assignments.length > 0 || this.lastStage === undefined) return;
    this.lastStage = undefined;
    this.worker.postMessage(REST);
  }
}
