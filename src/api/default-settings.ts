import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { withPlace } from "../core/call-site.js";
import { checkSetting } from "../core/settings.js";
import { fileError } from "../storage/file-errors.js";

const FILE = "spark-defaults.conf";

/** The settings that a new session starts with, the weakest first: those of the defaults file, then those of `--conf`. */
export function outsideSettings(): [key: string, value: string][] {
  const { SPARK_CONF_DIR: folder, FIRESTEEL_CONF: fromCommandLine = "{}" } = process.env;
  const path = (folder ? [folder] : [".", "conf"]).map((each) => resolve(each, FILE)).find(existsSync);
  return [...(path === undefined ? [] : readSettings(path)), ...Object.entries<string>(JSON.parse(fromCommandLine))];
}

/** A line is a key and a value, with blanks, `=` or `:` between them. A backslash at its end joins it to the next. */
function readSettings(path: string): [string, string][] {
  const settings: [string, string][] = [];
  let pending = "";
  for (const [i, raw] of [...readText(path).split(/\r?\n/), ""].entries()) {
    const line = pending + raw.trim();
    if (line === "" || /^[#!]/.test(line)) continue;
    pending = line.endsWith("\\") ? line.slice(0, -1) : "";
    if (pending !== "") continue;
    const [, key, value] = /^([^\s=:]*)\s*[=:]?\s*(.*)$/s.exec(line) as RegExpExecArray;
    try {
      checkSetting(key, value);
    } catch (error) {
      throw withPlace(error, `${path}:${i + 1}`);
    }
    settings.push([key, value]);
  }
  return settings;
}

function readText(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw fileError("read", path, error);
  }
}
