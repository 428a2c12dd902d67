/** What the session of a server's client may not do. `storage/confinement.ts` guards the paths that it reaches. */
import { Binder } from "../catalog/binder.js";
import { databaseNameOf } from "../catalog/names.js";
import type { SessionCatalog, TemporaryView } from "../catalog/session-catalog.js";
import { defaultOf, S3A_PREFIX, SETTINGS, type Settings } from "../core/settings.js";
import type { ParsedRead } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";
import { isFormatName } from "../sources/registry.js";
import type { Command, TableDefinition } from "../sql/commands/command.js";
import { checkNamed, checkReached, forbidden } from "../storage/confinement.js";

const published = new WeakSet<ParsedRead>();

/** The view with its names bound as they are now. Confined sessions can read it, wherever its rows come from. */
export function publish(catalog: SessionCatalog, view: TemporaryView): TemporaryView {
  const { plan } = new Binder(catalog).definition(view);
  for (const part of partsOf(plan)) if (part.kind === "Read") published.add(part);
  return { kind: "dataset", plan };
}

/** Refuses a read that the session may not make, and gives the settings under which to list its files. */
export function admitRead(read: ParsedRead, settings: Settings): Settings {
  if (settings.confinement === undefined) return settings;
  if (published.has(read)) return { ...settings, confinement: undefined };
  checkFormat(read.format, settings);
  if (read.table === undefined) for (const path of read.paths) checkNamed(path, settings.confinement);
  return settings;
}

export function checkFormat(format: string, { confinement }: Pick<Settings, "confinement">): void {
  if (confinement === undefined || isFormatName(format.toLowerCase())) return;
  throw forbidden(`This server is confined to its folders, so it cannot use "${format}", which is no file format.`);
}

/** Settings that govern the process, or say where the server's S3 keys are sent, are not a client's to change. */
export function checkClientSetting(key: string): void {
  const isEngines = defaultOf(key) !== undefined && !key.startsWith("spark.sql.") && key !== SETTINGS.appName.key;
  if (isEngines || key.startsWith(S3A_PREFIX))
    throw forbidden(`${key} is the server's to set. Give it to firesteel serve --conf.`);
}

/** Refuses a command that the session may not run, before it has any effect. */
export function admitCommand(catalog: SessionCatalog, command: Command): void {
  const { isReadOnly = false, confinement } = catalog.restrictions ?? {};
  if (isReadOnly && !changesOnlySession(catalog, command))
    throw forbidden("This server is read-only. It runs queries, and commands that change only your own session.");
  if (confinement === undefined) return;
  const checkPlace = ({ location, format }: TableDefinition): void => {
    if (format !== undefined) checkFormat(format, { confinement });
    if (location !== undefined) checkNamed(location, confinement);
  };
  switch (command.kind) {
    case "CreateTable": {
      checkPlace(command);
      const parent = catalog.warehouse.read().databases.get(catalog.tableName(command.name).database)?.location;
      if (parent !== undefined && command.location === undefined) checkReached(parent, confinement);
      break;
    }
    case "CreateDatabase":
    case "AlterDatabase":
      checkPlace(command);
      break;
    case "InsertDirectory":
      checkPlace(command.target);
      break;
    case "Alter":
      if (command.change.kind === "SetLocation") checkPlace(command.change);
      break;
    case "Drop":
      // Finding a table checks it.
      catalog.find(command.name);
      break;
    case "DropDatabase":
      for (const entry of catalog.warehouse.read().tables.values())
        if (entry.database === databaseNameOf(command.name)) catalog.checked(entry);
  }
}

/** The statement of an EXECUTE IMMEDIATE is judged when it runs. */
const SESSION_COMMANDS: ReadonlySet<Command["kind"]> = new Set([
  "Declare",
  "DropFunction",
  "DropVariable",
  "Execute",
  "Explain",
  "RefreshTable",
  "Reset",
  "Set",
  "SetCatalog",
  "SetVariables",
  "Use",
] as const);

function changesOnlySession(catalog: SessionCatalog, command: Command): boolean {
  switch (command.kind) {
    case "CreateView":
      return command.scope === "session";
    case "CreateFileView":
      // A database's options can hold SQL of their own.
      return command.view.scope === "session" && isFormatName(command.table.format?.toLowerCase() ?? "");
    case "Drop":
    case "Alter": {
      const isOwn = command.name.length === 1 && catalog.findTemporary(command.name) !== undefined;
      return isOwn || (command.kind === "Drop" && command.ifExists && catalog.find(command.name) === undefined);
    }
    default:
      return SESSION_COMMANDS.has(command.kind) || /^(Show|Describe)/.test(command.kind);
  }
}
