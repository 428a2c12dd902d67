import { resolve } from "node:path";
import { invalidArgument } from "../core/errors.js";
import type { Command } from "./command.js";
import { parseOptions } from "./options.js";

const USAGE = "[folder]";

export const init: Command = {
  usage: USAGE,
  summary: "Sets up a new or existing project. It only adds, and installs nothing.",
  async run(args) {
    const { positionals } = parseOptions(`init ${USAGE}`, args, {}, true);
    if (positionals.length > 1) throw invalidArgument(`Name one folder: firesteel init ${USAGE}`);
    const { setUpProject } = await import("./set-up-project.js");
    console.log(setUpProject(resolve(positionals[0] ?? ".")).join("\n"));
  },
};
