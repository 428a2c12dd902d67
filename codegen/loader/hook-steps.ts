/** What the module hooks do, be they on the main thread or on one of their own. */
import { readFileSync } from "node:fs";
import type { LoadFnOutput, ResolveFnOutput } from "node:module";
import { fileURLToPath } from "node:url";
import type { BuildStep, Transformed } from "../build-step.js";
import { isInstalled } from "../packages.js";

/** The program that the loader runs. */
export interface App {
  readonly root: string;
  readonly main?: string;
  /** Whether the main file has a top-level `await`, in a project that is not of type `module`. */
  readonly awaits: boolean;
}

/** A script that awaits at its top level cannot run as CommonJS, so it and the modules that it imports run as written. */
export function withFormat(resolved: ResolveFnOutput, app: App): ResolveFnOutput {
  const path = app.awaits ? pathOf(resolved.url) : undefined;
  if (path === undefined || !/\.[jt]sx?$/.test(path) || isInstalled(path)) return resolved;
  const isModule = path === app.main || /^(import|export)[\s{*]/m.test(readFileSync(path, "utf8"));
  return isModule ? { ...resolved, format: "module" } : resolved;
}

/** The path and text of a loaded ES module that the build step reads. CommonJS files are for the `require` hook. */
export function moduleToTransform(url: string, loaded: LoadFnOutput, step: BuildStep): [string, string] | undefined {
  const path = pathOf(url);
  if (!loaded.source || isCommonJs(loaded) || path === undefined || !step.handles(path)) return undefined;
  return [path, textOf(loaded.source)];
}

/**
 * tsx compiles an imported CommonJS file straight from the disk, to find its exports. A main file needs none, and
 * without a source it is left to `require`.
 */
export function withMainRequired(url: string, loaded: LoadFnOutput, app: App): LoadFnOutput {
  return isCommonJs(loaded) && pathOf(url) === app.main ? { format: "commonjs" } : loaded;
}

/**
 * tsx has compiled the file from the disk, without the build step. That code is kept for Node to find the exports in,
 * but what runs is the `require` hook.
 */
export function withRequireHook(url: string, loaded: LoadFnOutput): LoadFnOutput {
  // tsx may have put a query of its own in the path.
  const path = pathOf(url)?.replace(/\?tsx-.*/, "");
  if (!loaded.source || !isCommonJs(loaded) || path === undefined || !/\.c?tsx?$/.test(path) || isInstalled(path)) {
    return loaded;
  }
  const viaHook = `return require("node:module")._extensions[".ts"](module, ${JSON.stringify(path)});`;
  return { format: "commonjs", source: viaHook + textOf(loaded.source).replace(/^#!/, "//") };
}

/** Code that carries its source map, which both tsx and Node read. */
export function withInlineMap({ code, map }: Transformed): string {
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

function textOf(source: NonNullable<LoadFnOutput["source"]>): string {
  return typeof source === "string" ? source : new TextDecoder().decode(source);
}

function isCommonJs({ format }: LoadFnOutput): boolean {
  return format?.startsWith("commonjs") ?? false;
}

function pathOf(url: string): string | undefined {
  return url.startsWith("file:") ? fileURLToPath(url) : undefined;
}
