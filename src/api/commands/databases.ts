import { CATALOG, checkedName, DEFAULT_DATABASE, databaseNameOf, GLOBAL_DATABASE, keyOf } from "../../catalog/names.js";
import { databaseIn } from "../../catalog/warehouse.js";
import { FiresteelError } from "../../core/errors.js";
import type { CommandOf, Properties } from "../../sql/commands/command.js";
import { localPath } from "../../storage/local-path.js";
import { removeIfEmpty } from "../../storage/renames.js";
import type { CommandRun } from "./command-run.js";
import { dropEntry } from "./drop.js";

export function createDatabase({ catalog }: CommandRun, command: CommandOf<"CreateDatabase">): void {
  const { comment, properties = {} } = command;
  const name = checkedName(databaseNameOf(command.name));
  const location = command.location === undefined ? undefined : localPath(command.location);
  catalog.warehouse.update(({ databases }) => {
    if (databases.has(name) && command.ifNotExists) return false;
    if (databases.has(name) || name === GLOBAL_DATABASE) {
      throw new FiresteelError(
        "SCHEMA_ALREADY_EXISTS",
        `The database \`${name}\` exists already. Choose another name.`,
      );
    }
    databases.set(name, { name, comment, location, properties });
    return true;
  });
}

export function alterDatabase({ catalog }: CommandRun, command: CommandOf<"AlterDatabase">): void {
  catalog.warehouse.update((draft) => {
    const old = databaseIn(draft, databaseNameOf(command.name));
    draft.databases.set(old.name, {
      name: old.name,
      comment: command.comment ?? old.comment,
      location: command.location === undefined ? old.location : localPath(command.location),
      properties: { ...without(old.properties, command.unset ?? []), ...command.properties },
    });
    return true;
  });
}

export function without(properties: Properties, keys: readonly string[]): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([key]) => !keys.includes(key)));
}

/** Only the folders of managed tables are removed, so an external table's files survive even inside the database's folder. */
export function dropDatabase({ catalog }: CommandRun, command: CommandOf<"DropDatabase">): void {
  const name = databaseNameOf(command.name);
  if (name === DEFAULT_DATABASE) {
    throw new FiresteelError(
      "UNSUPPORTED_FEATURE.DROP_DATABASE",
      "The default database cannot be dropped. Drop its tables.",
    );
  }
  const { warehouse, shared } = catalog;
  let keys: string[] = [];
  const isDropped = warehouse.update((draft) => {
    if (command.ifExists && !draft.databases.has(name)) return false;
    draft.databases.delete(databaseIn(draft, name).name);
    const entries = [...draft.tables.values()].filter(({ database }) => database === name);
    if (entries.length > 0 && !command.cascades) {
      throw new FiresteelError(
        "SCHEMA_NOT_EMPTY",
        `The database \`${name}\` has tables or views. Add CASCADE to drop them too.`,
      );
    }
    for (const entry of entries) dropEntry(entry, draft, warehouse);
    keys = entries.map(keyOf);
    return true;
  });
  for (const key of keys) shared.uncache(key);
  try {
    if (isDropped) removeIfEmpty(warehouse.folderOf(name));
  } catch {
    // It is a link, or is not ours to remove. An empty folder does no harm.
  }
}

export function use({ state, catalog }: CommandRun, command: CommandOf<"Use">): void {
  const name = databaseNameOf(command.name);
  const contents = catalog.warehouse.read();
  if (name !== CATALOG || contents.databases.has(name)) state.catalog.currentDatabase = databaseIn(contents, name).name;
}

export function setCatalog(_: CommandRun, { name }: CommandOf<"SetCatalog">): void {
  if (name.toLowerCase() === CATALOG) return;
  throw new FiresteelError("CATALOG_NOT_FOUND", `There is no catalog \`${name}\`. The only one is ${CATALOG}.`);
}
