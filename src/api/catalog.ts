import { CATALOG, databaseNameOf, GLOBAL_DATABASE, patternMatcher } from "../catalog/names.js";
import { cacheKeyOf, isStored } from "../catalog/session-catalog.js";
import { databaseIn } from "../catalog/warehouse.js";
import { publicFunction } from "../functions/registry.js";
import type { Command, Name } from "../sql/commands/command.js";
import { parseTableName } from "../sql/parse.js";
import {
  type ColumnInfo,
  columnInfos,
  type DatabaseInfo,
  databaseInfo,
  type FunctionInfo,
  type TableInfo,
  tableInfo,
} from "./catalog-info.js";
import { asCommand, type CommandRun } from "./commands/command-run.js";
import { functionNames } from "./commands/functions.js";
import { runStatement } from "./commands/run-statement.js";
import { listTables } from "./commands/show.js";
import { type DataFrame, Dataset } from "./dataset.js";
import type { SessionState } from "./session-state.js";
import type { OptionValue } from "./source-options.js";
import { fieldsOf, type SchemaOrDdl } from "./type-arguments.js";

/** What `createTable` makes. With a `path` the table is external, and the files there can supply its schema. */
export interface TableOptions {
  readonly path?: string;
  /** The format. */
  readonly source?: string;
  readonly schema?: SchemaOrDdl;
  readonly description?: string;
  /** The format's options. */
  readonly options?: Readonly<Record<string, OptionValue>>;
}

/**
 * A session's databases, tables and views. Each method is a command: it runs after those already issued. Names are as
 * in SQL. In a `pattern`, `*` is any text and `|` separates choices.
 */
export class Catalog {
  /** @internal */
  constructor(
    /** @internal */
    protected readonly state: SessionState,
  ) {}

  /** The name of the one catalog, `spark_catalog`. */
  async currentCatalog(): Promise<string> {
    return CATALOG;
  }

  /** The database that bare names belong to. */
  currentDatabase(): Promise<string> {
    return this.step(({ catalog }) => catalog.currentDatabase);
  }

  /** The same as USE. */
  setCurrentDatabase(database: string): Promise<void> {
    return this.command(database, (name) => ({ kind: "Use", name }));
  }

  /** In order of their names. */
  listDatabases(pattern?: string): Promise<DatabaseInfo[]> {
    return this.step(({ catalog: { warehouse } }) => {
      const contents = warehouse.read();
      const names = [...contents.databases.keys()].filter(patternMatcher(pattern)).sort();
      return names.map((name) => databaseInfo(databaseIn(contents, name), warehouse));
    });
  }

  /** It is an error if there is none. */
  getDatabase(database: string): Promise<DatabaseInfo> {
    return this.step(({ catalog: { warehouse } }) =>
      databaseInfo(databaseIn(warehouse.read(), databaseNameOf(parseTableName(database))), warehouse),
    );
  }

  /** Whether there is a database of this name. */
  databaseExists(database: string): Promise<boolean> {
    return this.step(({ catalog }) => catalog.warehouse.read().databases.has(databaseNameOf(parseTableName(database))));
  }

  /** The tables and views of a database, or of the current one, and then the temporary views. */
  listTables(database?: string, pattern?: string): Promise<TableInfo[]> {
    return this.step(({ catalog }) =>
      listTables(catalog, database === undefined ? undefined : parseTableName(database), pattern).map(tableInfo),
    );
  }

  /** A table or view. It is an error if there is none. */
  getTable(table: string): Promise<TableInfo> {
    return this.step(({ catalog }) => {
      const parts = parseTableName(table);
      const definition = catalog.get(parts);
      const { database, name } = catalog.tableName(parts);
      return tableInfo({ database: isStored(definition) || parts.length > 1 ? database : "", name, definition });
    });
  }

  /** Whether there is a table or view of this name. */
  tableExists(table: string): Promise<boolean> {
    return this.step(({ catalog }) => catalog.find(parseTableName(table)) !== undefined);
  }

  /** The columns of a table or view. */
  listColumns(table: string): Promise<ColumnInfo[]> {
    return this.step((run) => columnInfos(run, run.catalog.get(parseTableName(table))));
  }

  /** The functions that SQL can call, in order of their names. */
  listFunctions(pattern?: string): Promise<FunctionInfo[]> {
    return this.step(({ catalog }) =>
      [...functionNames(catalog)]
        .filter(patternMatcher(pattern))
        .sort()
        .map((name) => ({ name, description: catalog.functions.has(name) ? null : publicFunction(name).summary })),
    );
  }

  /** Whether SQL can call a function of this name. */
  functionExists(name: string): Promise<boolean> {
    return this.step(({ catalog }) => functionNames(catalog).has(name.toLowerCase()));
  }

  /** Creates a table, and gives a DataFrame of it. */
  async createTable(
    table: string,
    { path, source, schema, description, options = {} }: TableOptions,
  ): Promise<DataFrame> {
    const { path: location = path, ...rest } = Object.fromEntries(
      Object.entries(options).map(([key, value]) => [key.toLowerCase(), String(value)]),
    );
    const columns = schema === undefined ? undefined : fieldsOf(schema);
    return this.step(async (run) => {
      const name = parseTableName(table);
      const definition = { location, format: source, columns, comment: description, options: rest };
      await runStatement(run, { kind: "CreateTable", name, ifNotExists: false, ...definition });
      const stored = run.catalog.tableName(name);
      return new Dataset(this.state, this.state.bind({ kind: "Table", name: [stored.database, stored.name] }));
    });
  }

  /** Gives false if there was no such view. */
  dropTempView(view: string): Promise<boolean> {
    return this.step(({ catalog }) => catalog.dropTemporary([view]));
  }

  /** Gives false if there was no such view in `global_temp`. */
  dropGlobalTempView(view: string): Promise<boolean> {
    return this.step(({ catalog }) => catalog.dropTemporary([GLOBAL_DATABASE, view]));
  }

  /** Keeps the rows of a table or view in memory, from the first query that reads it. */
  cacheTable(table: string): Promise<void> {
    return this.command(table, (name) => ({ kind: "Cache", name, isLazy: true }));
  }

  /** Frees what `cacheTable` kept. */
  uncacheTable(table: string): Promise<void> {
    return this.command(table, (name) => ({ kind: "Uncache", name, ifExists: false }));
  }

  /** Whether a table or view is cached, be it still empty. */
  isCached(table: string): Promise<boolean> {
    return this.step(({ catalog }) => {
      const found = catalog.get(parseTableName(table));
      return found.kind === "dataset" ? this.state.caches.has(found.plan) : catalog.shared.isCached(cacheKeyOf(found));
    });
  }

  /** Frees every cached table, view and Dataset. */
  clearCache(): Promise<void> {
    return this.step(() => this.state.shared.clearCaches());
  }

  /** Makes the caches that read a table compute their rows again, as after another process has written to it. */
  refreshTable(table: string): Promise<void> {
    return this.command(table, (name) => ({ kind: "RefreshTable", name }));
  }

  /** The same for the caches that read files under a path. */
  refreshByPath(path: string): Promise<void> {
    return this.step(async (run) => void (await runStatement(run, { kind: "RefreshPath", path })));
  }

  /** Never needed, since a table's partitions are whatever folders it has. It refreshes the table's caches. */
  recoverPartitions(table: string): Promise<void> {
    return this.command(table, (name) => ({
      kind: "Alter",
      what: "table",
      name,
      change: { kind: "RecoverPartitions" },
    }));
  }

  private command(name: string, commandFor: (name: Name) => Command): Promise<void> {
    return this.step(async (run) => void (await runStatement(run, commandFor(parseTableName(name)))));
  }

  private step<T>(step: (run: CommandRun) => T | Promise<T>): Promise<T> {
    return asCommand(this.state, step);
  }
}
