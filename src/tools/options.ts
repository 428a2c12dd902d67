import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type ParseArgsConfig, parseArgs } from "node:util";
import { FiresteelError, invalidArgument, messageOf } from "../core/errors.js";
import { checkSetting } from "../core/settings.js";

type Options = NonNullable<ParseArgsConfig["options"]>;

/** `parseArgs`, whose complaints end with `usage`: the command's name and what follows it. */
export function parseOptions<const T extends Options>(
  usage: string,
  args: readonly string[],
  options: T,
  allowPositionals = false,
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  try {
    return parseArgs({ args: [...args], options, allowPositionals: allowPositionals as true });
  } catch (error) {
    throw invalidArgument(`${messageOf(error).split(/\.\s/)[0]}. Use: firesteel ${usage}`);
  }
}

/** The `key=value` that was given to `option`. */
export function parsePair(option: string, pair: string, example: string): [key: string, value: string] {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (key === undefined) throw invalidArgument(`${option} takes key=value, such as ${example}, not "${pair}".`);
  return [key, value];
}

export function parseSetting(pair: string): [key: string, value: string] {
  const [key, value] = parsePair("--conf", pair, "spark.master=local[2]");
  checkSetting(key, value);
  return [key, value];
}

export function scriptPath(script: string): string {
  const path = resolve(script);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  throw new FiresteelError("PATH_NOT_FOUND", `There is no file ${path}. Give the path of the script to run.`);
}
