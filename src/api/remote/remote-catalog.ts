import type { Message } from "../../connect/protocol/messages.js";
import { typeMessage } from "../../connect/protocol/types.js";
import { structType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { Catalog, type TableOptions } from "../catalog.js";
import type { ColumnInfo, DatabaseInfo, FunctionInfo, TableInfo } from "../catalog-info.js";
import { asCommand } from "../commands/command-run.js";
import { type DataFrame, Dataset } from "../dataset.js";
import { fieldsOf } from "../type-arguments.js";
import type { RemoteLink } from "./remote-link.js";

type Call = Message<"Catalog">;
type Answer = Record<string, Datum>;

const picked =
  <T>(...keys: (keyof T & string)[]) =>
  (row: Answer): T =>
    Object.fromEntries(keys.map((key) => [key, row[key]])) as T;

const database = picked<DatabaseInfo>("name", "catalog", "description", "locationUri");

function table(row: Answer): TableInfo {
  const own = { ...row, database: (row.namespace as string[] | null)?.join(".") || null };
  return picked<TableInfo>("name", "database", "description", "tableType", "isTemporary")(own);
}

/** Spark's catalog. */
export class RemoteCatalog extends Catalog {
  override currentCatalog(): Promise<string> {
    return this.value({ current_catalog: {} });
  }

  override currentDatabase(): Promise<string> {
    return this.value({ current_database: {} });
  }

  override setCurrentDatabase(db_name: string): Promise<void> {
    return this.value({ set_current_database: { db_name } });
  }

  override async listDatabases(pattern?: string): Promise<DatabaseInfo[]> {
    return (await this.ask({ list_databases: { pattern } })).map(database);
  }

  override async getDatabase(db_name: string): Promise<DatabaseInfo> {
    return database((await this.ask({ get_database: { db_name } }))[0]);
  }

  override databaseExists(db_name: string): Promise<boolean> {
    return this.value({ database_exists: { db_name } });
  }

  override async listTables(db_name?: string, pattern?: string): Promise<TableInfo[]> {
    return (await this.ask({ list_tables: { db_name, pattern } })).map(table);
  }

  override async getTable(table_name: string): Promise<TableInfo> {
    return table((await this.ask({ get_table: { table_name } }))[0]);
  }

  override tableExists(table_name: string): Promise<boolean> {
    return this.value({ table_exists: { table_name } });
  }

  override async listColumns(table_name: string): Promise<ColumnInfo[]> {
    return (await this.ask({ list_columns: { table_name } })).map(
      picked<ColumnInfo>("name", "description", "dataType", "nullable", "isPartition"),
    );
  }

  override async listFunctions(pattern?: string): Promise<FunctionInfo[]> {
    return (await this.ask({ list_functions: { pattern } })).map(picked<FunctionInfo>("name", "description"));
  }

  override functionExists(function_name: string): Promise<boolean> {
    return this.value({ function_exists: { function_name } });
  }

  override async createTable(table_name: string, { schema, options = {}, ...rest }: TableOptions): Promise<DataFrame> {
    const { path, source, description } = rest;
    const own = Object.fromEntries(Object.entries(options).map(([key, value]) => [key, String(value)]));
    const columns = schema === undefined ? undefined : typeMessage(structType(fieldsOf(schema)));
    await this.ask({ create_table: { table_name, path, source, description, schema: columns, options: own } });
    return new Dataset(this.state, this.state.tablePlan(table_name));
  }

  override dropTempView(view_name: string): Promise<boolean> {
    return this.value({ drop_temp_view: { view_name } }, (link) => link.views.delete(view_name.toLowerCase()));
  }

  override dropGlobalTempView(view_name: string): Promise<boolean> {
    return this.value({ drop_global_temp_view: { view_name } });
  }

  override cacheTable(table_name: string): Promise<void> {
    return this.value({ cache_table: { table_name } });
  }

  override uncacheTable(table_name: string): Promise<void> {
    return this.value({ uncache_table: { table_name } });
  }

  override isCached(table_name: string): Promise<boolean> {
    return this.value({ is_cached: { table_name } });
  }

  override clearCache(): Promise<void> {
    return this.value({ clear_cache: {} }, () => this.state.shared.clearCaches());
  }

  override refreshTable(table_name: string): Promise<void> {
    return this.value({ refresh_table: { table_name } });
  }

  override refreshByPath(path: string): Promise<void> {
    return this.value({ refresh_by_path: { path } });
  }

  override recoverPartitions(table_name: string): Promise<void> {
    return this.value({ recover_partitions: { table_name } });
  }

  private ask(call: Call, first?: (link: RemoteLink) => void): Promise<Answer[]> {
    const link = this.state.remote as RemoteLink;
    return asCommand(this.state, async () => {
      first?.(link);
      return (await link.open()).askCatalog(call);
    });
  }

  /** The one value of the answer, if it has a row. */
  private async value<T>(call: Call, first?: (link: RemoteLink) => void): Promise<T> {
    return Object.values((await this.ask(call, first))[0] ?? {})[0] as T;
  }
}
