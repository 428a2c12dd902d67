import { messageOf } from "../core/errors.js";
import { History } from "../monitor/history.js";
import type { UiServer } from "../ui/server.js";
import { cacheSummaries } from "./cache-summaries.js";
import type { SessionState } from "./session-state.js";

/** The web UI of a session and of those that `newSession()` makes from it. Its code loads only when there is one. */
export class WebUi {
  readonly history: History;
  private readonly server: Promise<UiServer | undefined>;

  constructor(readonly owner: SessionState) {
    this.history = new History(owner.settings.retainedQueries);
    this.server = this.serve();
  }

  get url(): Promise<string | undefined> {
    return this.server.then((server) => server?.url);
  }

  async close(): Promise<void> {
    (await this.server)?.close();
  }

  /** Queries do not need it, so a failure is only a warning. */
  private async serve(): Promise<UiServer | undefined> {
    const { owner, history } = this;
    const { settings } = owner;
    const application = {
      name: settings.appName,
      history,
      conf: () => owner.conf,
      caches: () => cacheSummaries(owner),
    };
    try {
      const server = await (await import("../ui/server.js")).serveUi(application, settings);
      console.warn(`firesteel: the web UI is at ${server.url}`);
      return server;
    } catch (error) {
      console.warn(
        `firesteel: the web UI could not start (${messageOf(error)}). Check spark.ui.port and firesteel.ui.host.`,
      );
      return undefined;
    }
  }
}

/** Starts the session's web UI, if its settings ask for one and it has none. */
export function openWebUi(state: SessionState): void {
  if (state.settings.hasUi) state.shared.ui ??= new WebUi(state);
}
