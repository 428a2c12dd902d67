import { parseAddress } from "../connect/client/address.js";
import { checkSetting, SETTINGS } from "../core/settings.js";
import { outsideSettings } from "./default-settings.js";
import { RemoteLink } from "./remote/remote-link.js";
import { type SettingValue, settingText } from "./runtime-config.js";
import { SessionState } from "./session-state.js";
import type { SparkSession } from "./spark-session.js";
import { openWebUi } from "./web-ui.js";

const REMOTE = "spark.remote";

let defaultSession: SparkSession | undefined;

/** Configures a session. What is set here wins over `firesteel run --conf`, and that over `spark-defaults.conf`. */
export class SessionBuilder {
  private readonly values = new Map<string, string>();
  /** It may hold a token, so it does not show when this is printed. */
  #address: string | undefined;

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

  /**
   * Runs the queries on Apache Spark 4, whose Spark Connect server is at an address such as `sc://host:15002`.
   * Without this, the variable `SPARK_REMOTE` can give one.
   */
  remote(address: string): this {
    parseAddress(address);
    this.#address = address;
    return this;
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
      const text = settingText(key, each as SettingValue);
      checkSetting(key, text);
      if (key === REMOTE) this.remote(text);
      else this.values.set(key, text);
    }
    return this;
  }

  /** The process's session with these settings applied, made if there is none or it is not at this `remote()`. */
  getOrCreate(): SparkSession {
    const isElsewhere = this.#address !== undefined && !defaultSession?.state.remote?.isAt(this.#address);
    if (defaultSession === undefined || defaultSession.state.isStopped || isElsewhere) defaultSession = this.create();
    for (const [key, value] of this.values) defaultSession.state.initialize(key, value);
    openWebUi(defaultSession.state);
    return defaultSession;
  }

  /** A new session, with its own settings and views. */
  create(): SparkSession {
    const state = new SessionState();
    const settings = new Map([...outsideSettings(), ...this.values]);
    const address = this.#address ?? (process.env.SPARK_REMOTE || settings.get(REMOTE));
    if (address !== undefined) state.remote = new RemoteLink(state, address);
    for (const [key, value] of settings) if (key !== REMOTE) state.initialize(key, value);
    openWebUi(state);
    return this.newSession(state);
  }
}
