/** Node's module hooks. They run on a thread of their own. */
import { readFileSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { BuildStep } from "../build-step.js";
import { isInstalled } from "../packages.js";
import { withInlineMap } from "./inline-map.js";

export interface HookData {
  readonly root: string;
  readonly main?: string;
  /** Whether the main file has a top-level `await`, in a project that is not of type `module`. */
  readonly awaits: boolean;
}

let step: BuildStep;
let app: HookData;

export const initialize: InitializeHook<HookData> = (data) => {
  step = new BuildStep({ root: data.root });
  app = data;
};

/** A script that awaits at its top level cannot run as CommonJS, so it and the modules that it imports run as written. */
export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const resolved = await nextResolve(specifier, context);
  const path = app.awaits ? pathOf(resolved.url) : undefined;
  if (path === undefined || !/\.[jt]sx?$/.test(path) || isInstalled(path)) return resolved;
  const isModule = path === app.main || /^(import|export)[\s{*]/m.test(readFileSync(path, "utf8"));
  return isModule ? { ...resolved, format: "module" } : resolved;
};

/** CommonJS files come with no source, and reach the `require` hook. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  const path = pathOf(url);
  // Given a `responseURL`, tsx compiles a .cts file straight from the disk to find its exports. A main file needs none.
  if (path === app.main && path?.endsWith(".cts")) return { format: "commonjs" };
  if (!loaded.source || path === undefined || !step.handles(path)) return loaded;
  const source = typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source);
  const { output } = await step.transformFile(path, source);
  return output === undefined ? loaded : { ...loaded, source: withInlineMap(output) };
};

function pathOf(url: string): string | undefined {
  return url.startsWith("file:") ? fileURLToPath(url) : undefined;
}
