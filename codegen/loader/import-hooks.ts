import Module, { type LoadFnOutput, type ResolveFnOutput } from "node:module";
import { register as registerTsx } from "tsx/esm/api";
import type { BuildStep } from "../build-step.js";
import {
  type App,
  moduleToTransform,
  withFormat,
  withInlineMap,
  withMainRequired,
  withRequireHook,
} from "./hook-steps.js";

type Hook<Output> = (
  name: string,
  context: { readonly conditions: Iterable<string> },
  next: (name: string, context: object) => Output,
) => Output;

type RegisterHooks = (hooks: { resolve?: Hook<ResolveFnOutput>; load?: Hook<LoadFnOutput> }) => void;

/**
 * Puts the build step and tsx behind `import`. Hooks run last to first, so the build step is registered first: it is
 * handed the file as it is on disk, and tsx is handed its output. For that, both must use the same kind of hook.
 */
export function hookImport(app: App, step: BuildStep): void {
  const [major, minor] = process.versions.node.split(".").map(Number);
  const tsxUsesMainThread = major > 25 || (major === 25 && minor >= 1) || (major === 24 && minor >= 12);
  if (!tsxUsesMainThread) {
    Module.register<App>("./thread-hooks.js", import.meta.url, { data: app });
    registerTsx();
    Module.register("./outer-hooks.js", import.meta.url);
    return;
  }
  const { registerHooks } = Module as unknown as { registerHooks: RegisterHooks };
  const imports = ({ conditions }: { conditions: Iterable<string> }): boolean => [...conditions].includes("import");
  registerHooks({
    resolve: (specifier, context, next) => withFormat(next(specifier, context), app),
    load(url, context, next) {
      const loaded = next(url, context);
      const file = imports(context) ? moduleToTransform(url, loaded, step) : undefined;
      const output = file && step.transformFileSync(...file).output;
      return output ? { ...loaded, source: withInlineMap(output) } : loaded;
    },
  });
  registerTsx();
  registerHooks({
    load: (url, context, next) =>
      imports(context) ? withRequireHook(url, withMainRequired(url, next(url, context), app)) : next(url, context),
  });
}
