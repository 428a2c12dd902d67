import { spawnSync } from "node:child_process";
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./scratch.js";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(REPOSITORY, "dist/src/tools/cli.js");

/** Writes files by relative path. An object is written as JSON. */
export function writeFiles(folder: string, files: Record<string, string | object>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** A user's project in a scratch folder, with the compiled firesteel and the named packages linked into it. */
export function userProject(files: Record<string, string | object>, packages: string[] = []) {
  const folder = realpathSync(scratchFolder());
  writeFiles(folder, files);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(REPOSITORY, join(folder, "node_modules/firesteel"), "junction");
  for (const name of packages) {
    symlinkSync(join(REPOSITORY, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  return folder;
}

/** Runs Node in a folder, to its end. */
export function runNode(folder: string, ...args: string[]) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", env });
}

/** Source for an expression that gives `file:line:column` of the function `fn` if it is captured, and else null. */
export const PLACE_OF = `((fn) => {
  const json = globalThis[Symbol.for("firesteel.functions")]?.read(fn)?.(fn)[1];
  const record = json && JSON.parse(json);
  return record ? [record.file, record.line, record.column].join(":") : null;
})`.replaceAll("\n", "");
