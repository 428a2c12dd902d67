import { checkSetting, SETTINGS } from "../core/settings.js";
import { outsideSettings } from "./default-settings.js";
import type { SettingValue } from "./runtime-config.js";
import { SessionState } from "./session-state.js";
import type { SparkSession } from "./spark-session.js";
import { openWebUi } from "./web-ui.js";

let defaultSession: SparkSession | undefined;

/** Configures a session. What is set here wins over `firesteel run --conf`, and that over `spark-defaults.conf`. */
export class SessionBuilder {
  private readonly values = new Map<string, string>();

  /** @internal */
  constructor(private readonly newSession: (state: SessionState) => SparkSession) {}

  /** Names the application. */
  appName(name: string): this {
    return this.config(SETTINGS.appName.key, name);
  }

  /** `local[N]` runs queries on N threads, and `local[*]`, the default, on one for each core. */
  master(master: string): this {
    return this.config(SETTINGS.threads.key, master);
  }

  /** Changes nothing: tables and views are always stored, with no Hive metastore. */
  enableHiveSupport(): this {
    return this;
  }

  /** Sets one setting, or several. */
  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>>): this;
  config(first: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): this {
    for (const [key, each] of typeof first === "string" ? [[first, value] as const] : Object.entries(first)) {
      checkSetting(key, String(each));
      this.values.set(key, String(each));
    }
    return this;
  }

  /** The process's session with these settings applied, made if there is none. */
  getOrCreate(): SparkSession {
    if (defaultSession === undefined || defaultSession.state.isStopped) defaultSession = this.create();
    for (const [key, value] of this.values) defaultSession.state.initialize(key, value);
    openWebUi(defaultSession.state);
    return defaultSession;
  }

  /** A new session, with its own settings and views. */
  create(): SparkSession {
    const state = new SessionState();
    for (const [key, value] of [...outsideSettings(), ...this.values]) state.initialize(key, value);
    openWebUi(state);
    return this.newSession(state);
  }
}
