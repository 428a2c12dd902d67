import { FiresteelError } from "../core/errors.js";
import { defaultOf, isFixed } from "../core/settings.js";
import type { SessionState } from "./session-state.js";

/** The value of a setting. It is stored as text. */
export type SettingValue = string | number | boolean;

/** A session's settings. An action uses the values that they have when it starts. */
export class RuntimeConfig {
  /** @internal */
  constructor(private readonly state: SessionState) {}

  /** Changes a setting. A bad value is refused at once. */
  set(key: string, value: SettingValue): void {
    this.state.configure(key, String(value));
  }

  /** The value that was set, or else `fallback`, or else the setting's default. */
  get(key: string, fallback?: string): string {
    const value = this.state.conf.get(key) ?? fallback ?? defaultOf(key);
    if (value === undefined) throw new FiresteelError("SQL_CONF_NOT_FOUND", `The setting ${key} has not been set.`);
    return value;
  }

  /** Gives a setting its default again. */
  unset(key: string): void {
    this.state.configure(key, undefined);
  }

  /** Whether the key is that of a known setting which a running session can change. */
  isModifiable(key: string): boolean {
    return defaultOf(key) !== undefined && !isFixed(key);
  }

  /** The settings that have been set. */
  getAll(): Record<string, string> {
    return Object.fromEntries(this.state.conf);
  }
}
