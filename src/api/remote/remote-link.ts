import { type Address, parseAddress } from "../../connect/client/address.js";
import type { TranslationContext } from "../../connect/plans/translation.js";
import type { RemoteSession } from "../../connect/remote-session.js";
import { quoteIfNeeded } from "../../core/data-types.js";
import type { ParsedPlan, ParsedTable } from "../../plan/parsed-plan.js";
import type { ViewHeader } from "../../sql/commands/command.js";
import { commandStep } from "../commands/command-run.js";
import type { SessionState } from "../session-state.js";
import { analyzeNow } from "../start-query.js";

/** A session's tie to a Spark Connect server. The back end is loaded, and the server called, only when first needed. */
export class RemoteLink {
  /**
   * The views that were made from Datasets. Spark has them too, but binds a name each time that it runs a query, and
   * a DataFrame is to keep the view that it was made from.
   */
  readonly views = new Map<string, ParsedPlan>();
  /** These may hold a token, so they do not show when a session is printed. */
  readonly #text: string;
  #address: Address;
  #session: Promise<RemoteSession> | undefined;

  constructor(
    private readonly state: SessionState,
    address: string,
  ) {
    this.#text = address;
    this.#address = parseAddress(address);
  }

  isAt(address: string): boolean {
    return address === this.#text;
  }

  /** The link of a new session on the same server. */
  another(state: SessionState): RemoteLink {
    const link = new RemoteLink(state, this.#text);
    link.#address = { ...this.#address, sessionId: undefined };
    return link;
  }

  /** The session, with the settings as they are now. */
  async open(signal?: AbortSignal): Promise<RemoteSession> {
    const { conf, initialConf, settings } = this.state;
    const now = { conf: new Map(conf), initialConf, settings };
    this.#session ??= import("../../connect/remote-session.js").then(
      (module) => new module.RemoteSession(this.#address),
    );
    const session = await this.#session;
    await session.prepare(now, signal);
    return session;
  }

  async analyze(plan: ParsedPlan, context: Omit<TranslationContext, "viewOf">): ReturnType<RemoteSession["analyze"]> {
    const session = await this.open(context.action.signal);
    return session.analyze(plan, { ...context, viewOf: (name) => this.views.get(name) });
  }

  bind(table: ParsedTable): ParsedPlan {
    const child = table.name.length === 1 ? this.views.get(table.name[0].toLowerCase()) : undefined;
    return child === undefined ? table : { kind: "TableAlias", child, name: table.name[0] };
  }

  viewStep({ name: [name], scope, replaces }: ViewHeader, plan: ParsedPlan): () => Promise<void> {
    return commandStep(this.state, async ({ action }) => {
      const query = await analyzeNow(this.state, plan, action);
      await query.remote?.createView(query.plan, {
        name: quoteIfNeeded(name),
        is_global: scope === "global",
        replace: replaces,
      });
      if (scope === "session") this.views.set(name, plan);
    });
  }

  unpersist(plan: ParsedPlan): void {
    const slot = this.state.caches.get(plan);
    if (slot === undefined || this.#session === undefined || this.state.isStopped) return;
    // If the server cannot be told, the next action says so.
    void this.state.inOrder(async () => (await this.#session)?.unpersist(slot).catch(() => undefined));
  }

  async close(): Promise<void> {
    await (await this.#session)?.close();
  }
}
