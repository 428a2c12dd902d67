import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Finding } from "../../codegen/check/check-files.js";
import { FiresteelError } from "../core/errors.js";
import type { Command } from "./command.js";
import { parseOptions } from "./options.js";

const USAGE = "[paths...] [--strict]";

export const check: Command = {
  usage: USAGE,
  summary: `Lists the lambdas that would not be translated, without running the program.
paths     Files or folders. The default is the current folder.
--strict  Exits with code 1 if there are any.`,
  async run(args) {
    const { values, positionals: paths } = parseOptions(`check ${USAGE}`, args, { strict: { type: "boolean" } }, true);
    const files = new Set((paths.length > 0 ? paths : ["."]).flatMap((path) => filesAt(resolve(path))));
    const { packageRootOf } = await import("../../codegen/packages.js");
    const { checkFiles } = await import("../../codegen/check/check-files.js");
    const findings = await checkFiles(packageRootOf(resolve("package.json")) ?? process.cwd(), [...files]);
    console.log(report(findings));
    const failing = values.strict ? ["inlined", "opaque", "error"] : ["error"];
    if (findings.some(({ verdict }) => failing.includes(verdict))) process.exitCode = 1;
  },
};

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) {
    throw new FiresteelError("PATH_NOT_FOUND", `There is no ${path}. Give the files or folders to check.`);
  }
  if (!stats.isDirectory()) return [realpathSync(path)];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isSymbolicLink() && entry.name !== "node_modules" && !entry.name.startsWith("."))
    .flatMap(({ name }) => filesAt(join(path, name)));
}

const WORDING: Readonly<Record<Finding["verdict"], string>> = {
  translated: "translated",
  inlined: "inlined",
  opaque: "opaque",
  undecided: "decided at run time",
  error: "in error",
};

function report(findings: readonly Finding[]): string {
  const having = (...verdicts: string[]): Finding[] => findings.filter(({ verdict }) => verdicts.includes(verdict));
  const falls = having("inlined", "opaque", "error").map(({ place, role, verdict, reason, wayOut }) =>
    verdict === "error"
      ? `${place}  this ${role} would fail: ${reason}`
      : `${place}  this ${role} would be ${verdict}: ${reason}.\n  ${wayOut}`,
  );
  const undecided = having("undecided").map(({ place, role, reason }) => `${place}  ${role}: ${reason}.`);
  const counts = Object.entries(WORDING)
    .filter(([verdict]) => having(verdict).length > 0)
    .map(([verdict, words]) => `${having(verdict).length} ${words}`);
  const total = `${findings.length} ${findings.length === 1 ? "lambda" : "lambdas"}: ${counts.join(", ")}.`;
  return [
    falls.join("\n"),
    undecided.length > 0 ? ["Decided at run time:", ...undecided].join("\n") : "",
    findings.length > 0 ? total : "No function is passed to firesteel in these files.",
  ]
    .filter(Boolean)
    .join("\n\n");
}
