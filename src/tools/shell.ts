import type { Command } from "./command.js";
import { parseOptions } from "./options.js";
import { SESSION_HELP, SESSION_OPTIONS } from "./shell/session-options.js";

const USAGE = "[options]";

export const shell: Command = {
  usage: USAGE,
  summary: `A TypeScript shell with spark and the functions at hand, whose lambdas are translated.
${SESSION_HELP}`,
  async run(args) {
    const { values } = parseOptions(`shell ${USAGE}`, args, SESSION_OPTIONS);
    await (await import("./shell/typescript-shell.js")).runTypeScriptShell(values);
  },
};
