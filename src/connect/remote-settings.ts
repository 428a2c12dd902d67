import { SETTINGS, type Settings } from "../core/settings.js";
import type { Client } from "./client/client.js";

/** Those that only mean something to this process, or that Spark fixes when it starts. */
const OURS = /^(firesteel\.|spark\.(master|app\.name|sql\.warehouse\.dir)$|spark\.ui\.)/;

/** The settings that a session has been given, and those that it was built with. */
export interface SessionSettings {
  readonly conf: ReadonlyMap<string, string>;
  readonly initialConf: ReadonlyMap<string, string>;
  readonly settings: Settings;
}

/** Keeps Spark's settings for a session the same as ours. */
export class RemoteSettings {
  private readonly sent = new Map<string, string>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly client: Client) {}

  /** For when Spark has reset them. */
  forget(): void {
    this.sent.clear();
  }

  /** Sends what has changed. Gives whether anything had. */
  send({ conf, initialConf, settings }: SessionSettings): Promise<boolean> {
    const wanted = new Map([
      // A program means the same here and there, whatever the server's defaults are.
      [SETTINGS.timeZone.key, settings.timeZone],
      [SETTINGS.ansi.key, String(settings.ansi)],
      // Spark resolves one level of nested lambdas in each round, and cuts a plan's PushedFilters short.
      ["spark.sql.analyzer.maxIterations", "2000"],
      ["spark.sql.maxMetadataStringLength", "1000"],
      ...[...conf].filter(([key]) => !OURS.test(key)),
    ]);
    this.client.retrySeconds = settings.retrySeconds;
    const sending = this.last.then(async () => {
      const changed = [...wanted].filter(([key, value]) => this.sent.get(key) !== value);
      const keys = [...this.sent.keys()].filter((key) => !wanted.has(key));
      // As in Spark's own clients, the builder may give settings that only count when a cluster starts.
      for (const silent of [false, true]) {
        const pairs = changed.filter(
          ([key, value]) => silent === (initialConf.get(key) === value && !key.startsWith("spark.sql.")),
        );
        if (pairs.length > 0)
          await this.client.configure({ set: { pairs: pairs.map(([key, value]) => ({ key, value })), silent } });
      }
      if (keys.length > 0) await this.client.configure({ unset: { keys } });
      this.sent.clear();
      for (const [key, value] of wanted) this.sent.set(key, value);
      return changed.length + keys.length > 0;
    });
    this.last = sending.catch(() => undefined);
    return sending;
  }
}
