import { existsSync, readFileSync, realpathSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { register as registerRequire } from "tsx/cjs/api";
import { BuildStep } from "../build-step.js";
import { manifestIn, packageRootOf } from "../packages.js";
import { hookImport } from "./import-hooks.js";
import { hookRequire } from "./require-hook.js";

/**
 * Makes this process run TypeScript, through the build step and then tsx. `script` is the main file, whose package is
 * the project. Gives whether it must be imported, where Node would `require` it.
 */
export async function installLoader(script: string | undefined): Promise<boolean> {
  const main = script !== undefined && existsSync(script) ? realpathSync(script) : undefined;
  const anchor = main ?? resolve("package.json");
  const root = packageRootOf(anchor) ?? dirname(anchor);
  const step = new BuildStep({ root });
  const mayBeCommonJs = main !== undefined && /\.[jt]sx?$/.test(main) && manifestIn(root).type !== "module";
  const awaits = mayBeCommonJs && (await step.awaitsAtTopLevel(main, readFileSync(main, "utf8")));

  hookImport({ root, main, awaits }, step);
  const { _extensions: extensions } = Module as unknown as { _extensions: NodeJS.RequireExtensions };
  const nodeHandler = extensions[".js"];
  registerRequire();
  hookRequire(extensions, nodeHandler, step);
  return awaits || (main?.endsWith(".mts") ?? false);
}

/** Runs a script with the loader installed. Unlike `Module.runMain`, it waits for the script's top-level awaits. */
export async function runToEnd(script: string): Promise<void> {
  const main = realpathSync(script);
  const isInModules = manifestIn(packageRootOf(main) ?? dirname(main)).type === "module" && !/\.c[jt]s$/.test(main);
  if ((await installLoader(main)) || isInModules || main.endsWith(".mjs")) await import(pathToFileURL(main).href);
  else createRequire(main)(main);
}
