import type { CacheSlot } from "../analyzer/context.js";
import { Binder } from "../catalog/binder.js";
import { type Parameters, type Restrictions, SessionCatalog } from "../catalog/session-catalog.js";
import { CallSite } from "../core/call-site.js";
import { FiresteelError } from "../core/errors.js";
import { checkSetting, isFixed, resolveSettings, type Settings } from "../core/settings.js";
import type { QueryExecutionListener } from "../monitor/listener.js";
import { type ParsedPlan, tableKey } from "../plan/parsed-plan.js";
import { parseTableName } from "../sql/parse.js";
import type { RemoteLink } from "./remote/remote-link.js";
import { checkClientSetting } from "./restrictions.js";
import { SharedState } from "./shared-state.js";

/** What a session and its Datasets share. */
export class SessionState {
  readonly catalog: SessionCatalog;
  /** The settings that the session was built with, which RESET restores. */
  readonly initialConf = new Map<string, string>();
  readonly listeners = new Set<QueryExecutionListener>();
  isStopped = false;
  /** Present if Spark runs the queries. */
  remote: RemoteLink | undefined;
  private readonly values = new Map<string, string>();
  private resolved: Settings | undefined;
  private lastCommand: Promise<unknown> | undefined;

  constructor(
    readonly shared = new SharedState(),
    restrictions?: Restrictions,
  ) {
    this.catalog = new SessionCatalog(shared.catalog, () => shared.warehouseAt(this.settings.warehouse), restrictions);
  }

  /** Settings may hold keys and tokens, which must not reach a log with the session. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "[SessionState]";
  }

  get caches(): WeakMap<ParsedPlan, CacheSlot> {
    return this.shared.caches;
  }

  /** The settings that have been set. */
  get conf(): ReadonlyMap<string, string> {
    return this.values;
  }

  get settings(): Settings {
    this.resolved ??= { ...resolveSettings(this.values), confinement: this.catalog.restrictions?.confinement };
    const { currentDatabase } = this.catalog;
    if (this.resolved.currentDatabase !== currentDatabase) this.resolved = { ...this.resolved, currentDatabase };
    return this.resolved;
  }

  /** For the builder, which alone may give the settings that are fixed. */
  initialize(key: string, value: string): void {
    checkSetting(key, value);
    this.initialConf.set(key, value);
    this.configure(key, value);
  }

  /** With no value, the setting goes back to its default. */
  configure(key: string, value: string | undefined): void {
    if (isFixed(key) && value !== this.initialConf.get(key)) {
      throw new FiresteelError(
        "CANNOT_MODIFY_CONFIG",
        `${key} is fixed for a session. Give it to the builder's config().`,
      );
    }
    if (this.catalog.restrictions !== undefined && value !== this.initialConf.get(key)) checkClientSetting(key);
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

  /** The query with its names bound to the views, tables and variables as they are now. */
  bind(query: ParsedPlan, parameters?: Parameters): ParsedPlan {
    return new Binder(this.catalog).statement(query, { currentDatabase: this.catalog.currentDatabase, parameters });
  }

  /** The plan of a table or view, as it is after the commands already issued. */
  tablePlan(name: string): ParsedPlan {
    const table = { kind: "Table", name: parseTableName(name), site: new CallSite() } as const;
    return this.planInOrder(() => this.remote?.bind(table) ?? this.bind(table)).plan;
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
      parameters: new Map(),
    };
    return { plan, done: result.then((made) => views.set(tableKey([RESULT]), made)) };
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
