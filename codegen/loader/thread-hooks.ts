/** Module hooks for `module.register`, which runs them on a thread of their own. */
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { BuildStep } from "../build-step.js";
import { type App, moduleToTransform, withFormat, withInlineMap, withMainRequired } from "./hook-steps.js";

let app: App;
let step: BuildStep;

export const initialize: InitializeHook<App> = (data) => {
  app = data;
  step = new BuildStep({ root: app.root });
};

export const resolve: ResolveHook = async (specifier, context, next) => withFormat(await next(specifier, context), app);

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  const file = moduleToTransform(url, loaded, step);
  const output = file && (await step.transformFile(...file)).output;
  return output ? { ...loaded, source: withInlineMap(output) } : withMainRequired(url, loaded, app);
};
