import { sameName } from "../../analyzer/lookup.js";
import { storedColumn } from "../../catalog/columns.js";
import type { Entry, StoredColumn, TableEntry } from "../../catalog/entries.js";
import { checkedName, GLOBAL_DATABASE, keyOf, tableNameOf } from "../../catalog/names.js";
import { withoutSecrets, withSecrets } from "../../catalog/secrets.js";
import { isStored, type TemporaryView } from "../../catalog/session-catalog.js";
import { optionsOf } from "../../catalog/table-plan.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import { isFormatName } from "../../sources/registry.js";
import type { Alteration, AlterCommand, Name } from "../../sql/commands/command.js";
import { listFiles } from "../../storage/list-files.js";
import { localPath } from "../../storage/local-path.js";
import { noteChange } from "../stale-caches.js";
import type { CommandRun } from "./command-run.js";
import { alreadyExists, checkTable, checkVacant } from "./create-table.js";
import { without } from "./databases.js";
import { changePartitions } from "./partitions.js";
import { createView, notAView } from "./views.js";

type EntryChange = Exclude<Alteration, { kind: "Rename" | "SetQuery" }>;

export async function alter(run: CommandRun, { what, name, change }: AlterCommand): Promise<void> {
  const { catalog } = run;
  const found = catalog.get(name);
  if (what === "view" && found.kind === "table") throw notAView(keyOf(found), "USE_ALTER_TABLE");
  if (change.kind === "Rename" && !isStored(found)) return renameTemporary(run, name, found, change.to);
  const table = what === "table" ? catalog.getTable(name, "ALTER TABLE") : undefined;
  if (change.kind === "SetQuery") {
    const { comment, properties, schemaMode } = found.kind === "view" ? found : ({} as Record<string, undefined>);
    const scope = isStored(found) ? "stored" : scopeOf(name);
    const header = { name: isStored(found) ? name : name.slice(-1), scope, replaces: true } as const;
    return createView(run, { ...change, kind: "CreateView", ...header, comment, properties, schemaMode });
  }
  if (!isStored(found)) {
    throw new FiresteelError(
      "EXPECT_PERMANENT_VIEW_NOT_TEMP",
      `\`${name.join(".")}\` is temporary, so it has nothing of that kind to change.`,
    );
  }
  switch (change.kind) {
    case "Rename":
      return rename(run, found, change.to);
    case "AddPartitions":
    case "DropPartitions":
    case "RenamePartition":
    case "RecoverPartitions":
      return changePartitions(run, table as TableEntry, change);
    default:
      return changeEntry(run, name, change);
  }
}

function scopeOf(name: Name): "session" | "global" {
  return name.length === 1 ? "session" : "global";
}

function renameTemporary({ catalog }: CommandRun, name: Name, view: TemporaryView, to: Name): void {
  const isQualified = name.length === 2 && to.length === 2 && sameName(to[0], GLOBAL_DATABASE);
  catalog.createTemporary({ name: isQualified ? to.slice(1) : to, scope: scopeOf(name), replaces: false }, view);
  catalog.dropTemporary(name);
}

function rename({ catalog }: CommandRun, found: Entry, to: Name): void {
  const { warehouse } = catalog;
  const target = tableNameOf(to, found.database);
  if (target.database !== found.database) {
    throw new FiresteelError(
      "UNSUPPORTED_FEATURE.TABLE_OPERATION",
      "A rename stays within its database. Use CREATE TABLE ... AS SELECT.",
    );
  }
  warehouse.update((draft) => {
    const old = draft.tables.get(keyOf(found));
    if (old === undefined) throw catalog.notFound([found.database, found.name]);
    if (draft.tables.has(keyOf(target))) throw alreadyExists(target);
    const renamed = { ...old, name: checkedName(target.name) };
    if (renamed.kind === "table" && renamed.location === undefined) {
      checkVacant(renamed, draft, warehouse);
      draft.moves.push({ parent: warehouse.parentOf(renamed), from: old.name, to: renamed.name });
      noteChange(warehouse.locationOf(renamed));
    }
    draft.tables.delete(keyOf(old));
    draft.tables.set(keyOf(renamed), renamed);
    return true;
  });
  catalog.shared.uncache(keyOf(found));
}

/** Checking a table takes time, so the change starts again if another process alters the entry meanwhile. */
async function changeEntry(run: CommandRun, name: Name, change: EntryChange): Promise<void> {
  const { catalog } = run;
  for (let isDone = false; !isDone; ) {
    const old = catalog.get(name) as Entry;
    const changed = old.kind === "table" ? await changedTable(run, old, change) : changedEntry(old, change);
    if (changed.kind === "table") await checkTable(run, changed);
    isDone = catalog.warehouse.update(({ tables }) => {
      if (JSON.stringify(tables.get(keyOf(old))) !== JSON.stringify(old)) return false;
      tables.set(keyOf(old), changed);
      return true;
    });
  }
}

function changedEntry<E extends Entry>(old: E, change: EntryChange): E {
  if (change.kind === "SetSchemaMode") return { ...old, schemaMode: change.mode };
  if (change.kind === "SetProperties") {
    const { comment = old.comment, ...properties } = change.properties;
    return { ...old, comment, properties: { ...old.properties, ...properties } };
  }
  if (change.kind !== "UnsetProperties") return old;
  return {
    ...old,
    comment: change.keys.includes("comment") ? undefined : old.comment,
    properties: without(old.properties, change.keys),
  };
}

async function changedTable(run: CommandRun, old: TableEntry, change: EntryChange): Promise<TableEntry> {
  switch (change.kind) {
    case "SetOptions":
      if (!isFormatName(old.format))
        return { ...old, options: withoutSecrets({ ...withSecrets(old.options), ...optionsOf(change.properties) }) };
      return { ...old, options: { ...old.options, ...change.properties } };
    case "SetLocation":
      if (!isFormatName(old.format))
        return changedTable(run, old, { kind: "SetOptions", properties: { path: change.location } });
      return { ...old, location: localPath(change.location), parent: undefined };
    case "AddColumns": {
      const hasDefault = change.columns.some((column) => column.default !== undefined);
      if (
        hasDefault &&
        (await listFiles([run.catalog.warehouse.locationOf(old)], {}, run.action.settings)).length > 0
      ) {
        throw notImplemented(
          "adding a column with a DEFAULT to a table that has rows",
          "Add it without one, and then SET DEFAULT for new rows.",
        );
      }
      const end = old.columns.length - old.partitionColumns.length;
      return { ...old, columns: old.columns.toSpliced(end, 0, ...change.columns.map(storedColumn)) };
    }
    case "ChangeColumn": {
      const at = old.columns.findIndex((column) => sameName(column.name, change.column));
      if (at >= 0) return { ...old, columns: old.columns.with(at, changedColumn(old.columns[at], change)) };
      const hint = didYouMean(
        change.column,
        old.columns.map((column) => column.name),
      );
      throw new FiresteelError(
        "UNRESOLVED_COLUMN.WITH_SUGGESTION",
        `\`${keyOf(old)}\` has no column \`${change.column}\`.${hint}`,
      );
    }
    case "Refused":
      throw new FiresteelError(
        "UNSUPPORTED_FEATURE.TABLE_OPERATION",
        `A table of files allows no ${change.operation}. Use CREATE TABLE ... AS SELECT.`,
      );
    default:
      return changedEntry(old, change);
  }
}

function changedColumn(old: StoredColumn, change: Extract<Alteration, { kind: "ChangeColumn" }>): StoredColumn {
  const { name = old.name, type, limit, comment = old.comment } = change;
  if (!sameName(name, old.name) || (type !== undefined && storedColumn({ name, type, limit }).type !== old.type)) {
    const detail = `The name and type of \`${old.name}\` are in the table's files. Use CREATE TABLE ... AS SELECT.`;
    throw new FiresteelError("NOT_SUPPORTED_CHANGE_COLUMN", detail);
  }
  return { ...old, comment, default: change.dropsDefault ? undefined : (change.default?.text ?? old.default) };
}
