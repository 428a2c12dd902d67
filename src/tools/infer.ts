import { invalidArgument } from "../core/errors.js";
import type { Command } from "./command.js";
import { parseOptions, parsePair, parseSetting } from "./options.js";

const USAGE = "[--name Class] [--format name] [--option key=value]... [--conf key=value]... FILE|TABLE";

const OPTIONS = {
  name: { type: "string" },
  format: { type: "string" },
  option: { type: "string", multiple: true },
  conf: { type: "string", multiple: true },
} as const;

export const infer: Command = {
  usage: USAGE,
  summary: "Prints a caseClass for the rows of a file, folder, glob, URL or table.",
  async run(args) {
    const { values, positionals } = parseOptions(`infer ${USAGE}`, args, OPTIONS, true);
    if (positionals.length !== 1) throw invalidArgument(`Name one file or table: firesteel infer ${USAGE}`);
    if (!/^[\p{L}_$][\p{L}\d_$]*$/u.test(values.name ?? "Row")) {
      throw invalidArgument(`--name takes the name of a class, such as Flight, not "${values.name}".`);
    }
    const options = (values.option ?? []).map((pair) => parsePair("--option", pair, "header=false"));
    const settings = Object.fromEntries((values.conf ?? []).map(parseSetting));
    // The other commands start sooner without the engine.
    const { inferCaseClass } = await import("./infer-case-class.js");
    console.log(await inferCaseClass(positionals[0], { ...values, options, settings }));
  },
};
