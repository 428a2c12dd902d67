import { FiresteelError, invalidArgument, refusePromise } from "../core/errors.js";
import { defaultOf, isFixed } from "../core/settings.js";
import type { SessionState } from "./session-state.js";

/** The value of a setting. It is stored as text. */
export type SettingValue = string | number | boolean;

export function settingText(key: string, value: SettingValue): string {
  refusePromise(value, `The value of ${key}`);
  if (value !== undefined && value !== null) return String(value);
  throw invalidArgument(`${key} cannot be ${value}. For its default, do not set it.`);
}

/** A session's settings. An action uses the values that they have when it starts. */
export class RuntimeConfig {
  /** @internal */
  constructor(private readonly state: SessionState) {}

  /** Changes a setting. A bad value is refused at once. */
  set(key: string, value: SettingValue): void {
    this.state.configure(key, settingText(key, value));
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
