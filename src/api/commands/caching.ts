import { Binder, type Binding } from "../../catalog/binder.js";
import { cacheKeyOf, type SessionCatalog } from "../../catalog/session-catalog.js";
import { planExecution } from "../../execution/execute.js";
import type { CommandOf, Name } from "../../sql/commands/command.js";
import { noteChange, pathsOf } from "../stale-caches.js";
import type { CommandRun } from "./command-run.js";
import { createView } from "./views.js";

function bindingOf(catalog: SessionCatalog, name: Name): Binding {
  return new Binder(catalog).definition(catalog.get(name));
}

export async function cache(run: CommandRun, { name, isLazy, view }: CommandOf<"Cache">): Promise<void> {
  const { catalog } = run;
  if (view !== undefined) await createView(run, view);
  const binding = bindingOf(catalog, name);
  catalog.shared.cache(cacheKeyOf(catalog.get(name)), binding);
  if (!isLazy) await planExecution(await run.analyze(binding.plan), run.action, true);
}

export function uncache({ catalog, state }: CommandRun, { name, ifExists }: CommandOf<"Uncache">): void {
  if (ifExists && catalog.find(name) === undefined) return;
  const found = catalog.get(name);
  if (found.kind === "dataset") state.caches.delete(found.plan);
  catalog.shared.uncache(cacheKeyOf(found));
}

export function refreshTable({ catalog }: CommandRun, { name }: CommandOf<"RefreshTable">): void {
  pathsOf(bindingOf(catalog, name).plan).forEach(noteChange);
}
