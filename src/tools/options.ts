import { type ParseArgsConfig, parseArgs } from "node:util";
import { invalidArgument, messageOf } from "../core/errors.js";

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
