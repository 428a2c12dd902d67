import { sameName } from "../../analyzer/lookup.js";
import { CATALOG, databaseNameOf, GLOBAL_DATABASE, keyOf, patternMatcher } from "../../catalog/names.js";
import { type Definition, isStored, type SessionCatalog } from "../../catalog/session-catalog.js";
import { databaseIn } from "../../catalog/warehouse.js";
import { BOOLEAN, STRING } from "../../core/data-types.js";
import { compareStrings } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { CommandOf, Name, Properties } from "../../sql/commands/command.js";
import { isSecretName, REDACTED } from "../../text/passwords.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { columnsOf } from "./describe.js";

export interface Listed {
  /** Empty for a view of the session. */
  readonly database: string;
  readonly name: string;
  readonly definition: Definition;
}

/** The database's tables and views by name, and then the session's views. */
export function listTables(
  catalog: SessionCatalog,
  parts: Name = [catalog.currentDatabase],
  pattern?: string,
): Listed[] {
  const matches = patternMatcher(pattern);
  const listed = (database: string, entries: Iterable<readonly [string, Definition]>): Listed[] =>
    [...entries]
      .filter(([name]) => matches(name))
      .sort(([a], [b]) => compareStrings(a, b))
      .map(([name, definition]) => ({ database, name, definition }));
  const database = databaseNameOf(parts);
  if (database === GLOBAL_DATABASE)
    return [...listed(database, catalog.shared.globalViews), ...listed("", catalog.views)];
  const contents = catalog.warehouse.read();
  databaseIn(contents, database);
  const stored = [...contents.tables.values()].filter((entry) => entry.database === database);
  return [
    ...listed(
      database,
      stored.map((entry) => [entry.name, entry]),
    ),
    ...listed("", catalog.views),
  ];
}

export function showTables(
  { catalog }: CommandRun,
  { kind, database, pattern }: CommandOf<"ShowTables" | "ShowViews">,
): ParsedPlan {
  const rows = listTables(catalog, database, pattern)
    .filter(({ definition }) => kind === "ShowTables" || definition.kind !== "table")
    .map((each) => [each.database, each.name, !isStored(each.definition)]);
  return resultOf(
    { namespace: STRING, [kind === "ShowTables" ? "tableName" : "viewName"]: STRING, isTemporary: BOOLEAN },
    rows,
  );
}

/** A result of one column, with the names that match in order. */
export function namesResult(column: string, names: Iterable<string>, pattern?: string): ParsedPlan {
  return resultOf(
    { [column]: STRING },
    [...names]
      .filter(patternMatcher(pattern))
      .sort()
      .map((name) => [name]),
  );
}

export function showDatabases({ catalog }: CommandRun, { pattern }: CommandOf<"ShowDatabases">): ParsedPlan {
  return namesResult("namespace", catalog.warehouse.read().databases.keys(), pattern);
}

export function showCatalogs(_: CommandRun, { pattern }: CommandOf<"ShowCatalogs">): ParsedPlan {
  return namesResult("catalog", [CATALOG], pattern);
}

export function showCurrentDatabase({ catalog }: CommandRun): ParsedPlan {
  return resultOf({ catalog: STRING, namespace: STRING }, [[CATALOG, catalog.currentDatabase]]);
}

export async function showColumns(run: CommandRun, { name, database }: CommandOf<"ShowColumns">): Promise<ParsedPlan> {
  if (database !== undefined && name.length > 1 && !sameName(name[name.length - 2], databaseNameOf(database))) {
    throw new FiresteelError("SHOW_COLUMNS_WITH_CONFLICT_NAMESPACE", "SHOW COLUMNS names two databases. Keep one.");
  }
  const columns = await columnsOf(run, run.catalog.get(name.length === 1 ? [...(database ?? []), ...name] : name));
  return resultOf(
    { col_name: STRING },
    columns.map((column) => [column.name]),
  );
}

/** In order of their keys. A value that looks like a credential is not shown. */
export function shownEntries(properties: Properties): [string, string][] {
  return Object.entries(properties)
    .sort(([a], [b]) => compareStrings(a, b))
    .map(([key, value]) => [key, isSecretName(key) ? REDACTED : value]);
}

export function showProperties({ catalog }: CommandRun, { name, key }: CommandOf<"ShowProperties">): ParsedPlan {
  const found = catalog.get(name);
  const columns = { key: STRING, value: STRING };
  if (!isStored(found)) return resultOf(columns, []);
  const options = Object.entries(found.kind === "table" ? found.options : {}).map(([each, value]) => [
    `option.${each}`,
    value,
  ]);
  const rows = shownEntries({ ...found.properties, ...Object.fromEntries(options) });
  if (key === undefined) return resultOf(columns, rows);
  return resultOf(columns, [
    rows.find(([each]) => each === key) ?? [key, `Table ${CATALOG}.${keyOf(found)} does not have property: ${key}`],
  ]);
}
