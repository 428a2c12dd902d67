/** A table's passwords stay in this process. Its stored options hold only a random key to them. */
import { randomUUID } from "node:crypto";
import type { Properties } from "../sql/commands/command.js";
import { isSecretName, withoutPasswords } from "../text/passwords.js";

const KEY = "firesteel.secrets";

const held = new Map<string, Properties>();

/** The options as they may be stored. */
export function withoutSecrets(options: Properties): Properties {
  const stored: Record<string, string> = {};
  const secrets: Record<string, string> = {};
  for (const [name, value] of Object.entries(withSecrets(options))) {
    const shown = isSecretName(name) ? undefined : /url$|uri$|^path$/i.test(name) ? withoutPasswords(value) : value;
    if (shown !== undefined) stored[name] = shown;
    if (shown !== value) secrets[name] = value;
  }
  if (Object.keys(secrets).length === 0) return stored;
  const key = randomUUID();
  held.set(key, secrets);
  return { ...stored, [KEY]: key };
}

/** Stored options as they were given, if that was in this process. */
export function withSecrets({ [KEY]: key, ...options }: Properties): Properties {
  return { ...options, ...held.get(key) };
}
