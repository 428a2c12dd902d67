import type { Entry } from "../../catalog/entries.js";
import { keyOf } from "../../catalog/names.js";
import type { Draft, Warehouse } from "../../catalog/warehouse.js";
import { FiresteelError } from "../../core/errors.js";
import type { CommandOf } from "../../sql/commands/command.js";
import { noteChange } from "../stale-caches.js";
import type { CommandRun } from "./command-run.js";

export function drop({ catalog }: CommandRun, { what, name, ifExists }: CommandOf<"Drop">): void {
  if (catalog.dropTemporary(name)) return;
  const { warehouse } = catalog;
  const key = keyOf(catalog.tableName(name));
  warehouse.update((draft) => {
    const entry = draft.tables.get(key);
    if (entry === undefined && ifExists) return false;
    if (entry === undefined) throw catalog.notFound(name);
    if (entry.kind !== what) {
      const detail = `\`${key}\` is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`;
      throw new FiresteelError("WRONG_COMMAND_FOR_OBJECT_TYPE", detail);
    }
    dropEntry(entry, draft, warehouse);
    return true;
  });
  catalog.shared.uncache(key);
}

/** A managed table's files go with it. */
export function dropEntry(entry: Entry, draft: Draft, warehouse: Warehouse): void {
  draft.tables.delete(keyOf(entry));
  if (entry.kind === "view" || entry.location !== undefined) return;
  draft.moves.push({ parent: warehouse.parentOf(entry), from: entry.name });
  noteChange(warehouse.locationOf(entry));
}
