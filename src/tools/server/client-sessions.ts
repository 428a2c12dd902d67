import { statSync } from "node:fs";
import { publish } from "../../api/restrictions.js";
import { SessionState } from "../../api/session-state.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import type { Confinement } from "../../core/settings.js";
import { localPath, physicalPath } from "../../storage/local-path.js";

export interface ClientRights {
  readonly isReadOnly?: boolean;
  /** With this, clients reach nothing but these folders and the warehouse. */
  readonly folders?: readonly string[];
}

/** Gives a maker of sessions that share the catalog of `root`, and start with all that it has of its own. */
export async function clientSessions(root: SessionState, rights: ClientRights): Promise<() => SessionState> {
  if (root.remote !== undefined)
    throw notImplemented("serving a remote session", "Leave out spark.remote and SPARK_REMOTE.");
  await root.pendingCommands;
  const { catalog, shared } = root;
  const { functions, variables, currentDatabase } = catalog;
  const confinement = rights.folders && confinementTo(rights.folders, catalog.warehouse.folder);
  const conf = [...root.conf];
  const views = [...catalog.views].map(([name, view]) => [name, publish(catalog, view)] as const);
  const { globalViews } = shared.catalog;
  for (const [name, view] of globalViews) globalViews.set(name, publish(catalog, view));
  return () => {
    const state = new SessionState(shared, { isReadOnly: rights.isReadOnly ?? false, confinement });
    for (const [key, value] of conf) state.initialize(key, value);
    for (const listener of root.listeners) state.listeners.add(listener);
    Object.assign(state.catalog, { functions, variables, currentDatabase });
    // A copy each, so that dropping or caching one touches no other session's.
    for (const [name, view] of views) state.catalog.views.set(name, { ...view });
    return state;
  };
}

function confinementTo(folders: readonly string[], warehouse: string): Confinement {
  const paths = folders.map(localPath);
  const missing = paths.find((path) => !statSync(path, { throwIfNoEntry: false })?.isDirectory());
  if (missing !== undefined)
    throw new FiresteelError("PATH_NOT_FOUND", `--allow takes a folder, and ${missing} is none.`);
  return { folders: paths.map(physicalPath), warehouse: physicalPath(warehouse) };
}

/** Frees what the session's temporary views hold in the shared cache. */
export function endSession({ catalog }: SessionState): void {
  for (const name of catalog.views.keys()) catalog.dropTemporary([name]);
}
