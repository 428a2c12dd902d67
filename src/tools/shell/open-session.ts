import { outsideSettings } from "../../api/default-settings.js";
import { SparkSession } from "../../api/spark-session.js";
import { SETTINGS } from "../../core/settings.js";
import { parseSetting } from "../options.js";
import type { SessionOptions } from "./session-options.js";

/**
 * The process's session, so that a module which the shell imports finds the same one. At a prompt it has a web UI,
 * unless a setting says otherwise.
 */
export async function openSession(
  { conf = [], database, remote, ui }: SessionOptions,
  hasPrompt: boolean,
): Promise<SparkSession> {
  process.env.FIRESTEEL_PROGRESS ??= "true";
  const builder = SparkSession.builder();
  if (remote !== undefined) builder.remote(remote);
  const { key } = SETTINGS.hasUi;
  if (ui || (hasPrompt && !outsideSettings().some(([given]) => given === key))) builder.config(key, true);
  const spark = builder.config(Object.fromEntries(conf.map(parseSetting))).getOrCreate();
  if (database !== undefined) await spark.catalog.setCurrentDatabase(database);
  // Its address is printed before the first prompt.
  await spark.state.shared.ui?.url;
  return spark;
}
