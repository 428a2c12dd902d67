import type { CacheSlot } from "../analyzer/context.js";
import { TempViews } from "../catalog/temp-views.js";
import { FiresteelError } from "../core/errors.js";
import { checkSetting, resolveSettings, type Settings } from "../core/settings.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";

/** What a session and its Datasets share. */
export class SessionState {
  readonly views = new TempViews();
  readonly caches = new WeakMap<ParsedPlan, CacheSlot>();
  isStopped = false;
  private readonly values = new Map<string, string>();
  private resolved: Settings | undefined;
  private lastCommand: Promise<unknown> | undefined;

  /** The settings that have been set. */
  get conf(): ReadonlyMap<string, string> {
    return this.values;
  }

  get settings(): Settings {
    this.resolved ??= resolveSettings(this.values);
    return this.resolved;
  }

  /** With no value, the setting goes back to its default. */
  configure(key: string, value: string | undefined): void {
    if (value === undefined) this.values.delete(key);
    else {
      checkSetting(key, value);
      this.values.set(key, value);
    }
    this.resolved = undefined;
  }

  /** If commands are still running, a promise that settles after them and never rejects. */
  get pendingCommands(): Promise<unknown> | undefined {
    return this.lastCommand;
  }

  /** Runs `step` after the commands already issued: at once if there are none. What is issued later waits for it. */
  inOrder<T>(step: () => T | Promise<T>): T | Promise<T> {
    const result = this.lastCommand === undefined ? step() : this.lastCommand.then(step);
    if (!(result instanceof Promise)) return result;
    const done: Promise<unknown> = Promise.allSettled([result]).then(() => {
      if (this.lastCommand === done) this.lastCommand = undefined;
    });
    this.lastCommand = done;
    // A promise of the caller's own, so that a failure which nobody awaits is still reported.
    return result.then((value) => value);
  }

  /** The query with its table names bound to the views as they are now. */
  bind(query: ParsedPlan, parameters: ReadonlyMap<string | number, ParsedExpression> = new Map()): ParsedPlan {
    const views = new Map<string, ParsedPlan>();
    for (const part of partsOf(query)) {
      const view = part.kind === "Table" && part.name.length === 1 ? this.views.get(part.name[0]) : undefined;
      if (part.kind === "Table" && view !== undefined) views.set(part.name[0].toLowerCase(), view);
    }
    return { kind: "Statement", child: query, views, viewNames: this.views.names, parameters };
  }

  /** A plan that stands for the one that `step` gives, which runs in order with the commands. */
  planInOrder(step: () => ParsedPlan | Promise<ParsedPlan>): { plan: ParsedPlan; done?: Promise<unknown> } {
    const result = this.inOrder(step);
    if (!(result instanceof Promise)) return { plan: result };
    const views = new Map<string, ParsedPlan>();
    const plan: ParsedPlan = {
      kind: "Statement",
      child: { kind: "Table", name: [RESULT] },
      views,
      viewNames: [],
      parameters: new Map(),
    };
    return { plan, done: result.then((made) => views.set(RESULT, made)) };
  }

  checkIsRunning(): void {
    if (!this.isStopped) return;
    throw new FiresteelError(
      "NO_ACTIVE_SESSION",
      "The session has been stopped. Make another with SparkSession.builder().",
    );
  }
}

const RESULT = "result of a command that failed";
