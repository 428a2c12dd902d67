/** The results that tools browse with. Their columns are those of JDBC's `DatabaseMetaData`. */
import type { CommandRun } from "../../api/commands/command-run.js";
import { columnsOf } from "../../api/commands/describe.js";
import { functionNames } from "../../api/commands/functions.js";
import { type Listed, listTables } from "../../api/commands/show.js";
import { typeOf } from "../../catalog/columns.js";
import { GLOBAL_DATABASE } from "../../catalog/names.js";
import { isStored, type SessionCatalog } from "../../catalog/session-catalog.js";
import { vectorOf } from "../../columnar/builders.js";
import { type DataType, type Field, isNumeric, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { publicFunction } from "../../functions/registry.js";
import { HIVE_TYPES } from "./hive-types.js";
import { COLUMNS } from "./metadata-columns.js";
import type { Request } from "./protocol.js";
import { searchMatcher } from "./search-pattern.js";
import type { Result } from "./statements.js";

/** A column that a row leaves out is NULL. */
function resultOf(columns: readonly Field[], rows: readonly Readonly<Record<string, Datum | undefined>>[]): Result {
  const vectors = columns.map(({ name, type }) =>
    vectorOf(
      type,
      rows.map((row) => row[name] ?? null),
    ),
  );
  return { columns, batches: [{ length: rows.length, columns: vectors }].values(), timeZone: "UTC" };
}

/** As in Spark, tools see no catalog, and no table has keys. */
export const getCatalogs = (): Result => resultOf(COLUMNS.catalogs, []);
export const getPrimaryKeys = (): Result => resultOf(COLUMNS.primaryKeys, []);
export const getCrossReference = (): Result => resultOf(COLUMNS.crossReference, []);
export const getTableTypes = (): Result =>
  resultOf(COLUMNS.tableTypes, [{ TABLE_TYPE: "TABLE" }, { TABLE_TYPE: "VIEW" }]);

function schemasLike(catalog: SessionCatalog, pattern: string | undefined): string[] {
  return [...catalog.warehouse.read().databases.keys(), GLOBAL_DATABASE].filter(searchMatcher(pattern)).sort();
}

export function getSchemas({ catalog }: CommandRun, { schema }: Request<"GetSchemas">): Result {
  const rows = schemasLike(catalog, schema).map((name) => ({ TABLE_SCHEM: name, TABLE_CATALOG: "" }));
  return resultOf(COLUMNS.schemas, rows);
}

/** The session's own views have no schema, and come last whatever schema is asked for. */
function tablesLike(catalog: SessionCatalog, { schema, table }: Request<"GetColumns">): Listed[] {
  const shared = schemasLike(catalog, schema).flatMap((name) =>
    listTables(catalog, [name]).filter(({ database }) => database !== ""),
  );
  const own = listTables(catalog, [GLOBAL_DATABASE]).filter(({ database }) => database === "");
  const matches = searchMatcher(table);
  return [...shared, ...own].filter(({ name }) => matches(name));
}

export function getTables({ catalog }: CommandRun, request: Request<"GetTables">): Result {
  const types = request.types?.map((type) => type.toUpperCase()) ?? [];
  const rows = tablesLike(catalog, request).map(({ database, name, definition }) => ({
    TABLE_CAT: "",
    TABLE_SCHEM: database,
    TABLE_NAME: name,
    TABLE_TYPE: definition.kind === "table" ? "TABLE" : "VIEW",
    REMARKS: (isStored(definition) && definition.comment) || "",
  }));
  const wanted = rows.filter(({ TABLE_TYPE }) => types.length === 0 || types.includes(TABLE_TYPE));
  return resultOf(COLUMNS.tables, wanted);
}

export async function getColumns(run: CommandRun, request: Request<"GetColumns">): Promise<Result> {
  const matches = searchMatcher(request.column);
  const tables = tablesLike(run.catalog, request);
  const rows = [];
  for (const { database, name, definition } of tables) {
    // One view whose files are gone must not keep a tool from browsing the others.
    const columns = await columnsOf(run, definition).catch((error) => {
      if (tables.length === 1 || !(error instanceof FiresteelError)) throw error;
      return [];
    });
    for (const [i, column] of columns.entries()) {
      if (!matches(column.name)) continue;
      const place = { TABLE_SCHEM: database, TABLE_NAME: name, COLUMN_NAME: column.name, ORDINAL_POSITION: i + 1 };
      const facts = { NULLABLE: 1, IS_NULLABLE: "YES", IS_AUTO_INCREMENT: "NO", COLUMN_DEF: column.default };
      rows.push({ ...place, ...facts, ...typeFacts(typeOf(column)), REMARKS: column.comment ?? "" });
    }
  }
  return resultOf(COLUMNS.columns, rows);
}

const [JDBC_CHAR, JDBC_VARCHAR] = [1, 12];
const FRACTION_DIGITS: Partial<Record<DataType["kind"], number>> = {
  float: 7,
  double: 15,
  timestamp: 6,
  timestamp_ntz: 6,
};

function typeFacts({ type, limit }: ReturnType<typeof typeOf>): Record<string, Datum | undefined> {
  if (limit !== undefined) {
    const TYPE_NAME = `${limit.pads ? "CHAR" : "VARCHAR"}(${limit.length})`;
    return { DATA_TYPE: limit.pads ? JDBC_CHAR : JDBC_VARCHAR, TYPE_NAME, COLUMN_SIZE: limit.length };
  }
  const { jdbc, size } = HIVE_TYPES[type.kind];
  const digits = FRACTION_DIGITS[type.kind] ?? (isNumeric(type) || type.kind === "boolean" ? 0 : undefined);
  return {
    DATA_TYPE: jdbc,
    TYPE_NAME: typeSql(type),
    COLUMN_SIZE: type.kind === "decimal" ? type.precision : size,
    DECIMAL_DIGITS: type.kind === "decimal" ? type.scale : digits,
    NUM_PREC_RADIX: isNumeric(type) ? 10 : undefined,
  };
}

export function getFunctions({ catalog }: CommandRun, { name: pattern }: Request<"GetFunctions">): Result {
  const rows = [...functionNames(catalog)]
    .filter(searchMatcher(pattern))
    .sort()
    .map((name) => ({
      FUNCTION_SCHEM: catalog.currentDatabase,
      FUNCTION_NAME: name,
      REMARKS: catalog.functions.has(name) ? "" : publicFunction(name).summary,
      FUNCTION_TYPE: 0,
      SPECIFIC_NAME: name,
    }));
  return resultOf(COLUMNS.functions, rows);
}

const NOT_LISTED = ["timestamp_ntz", "interval", "object"];
const INTERVAL_NAMES: Readonly<Record<string, string>> = {
  year_month_interval: "INTERVAL_YEAR_MONTH",
  day_time_interval: "INTERVAL_DAY_TIME",
};

export function getTypeInfo(): Result {
  const rows = Object.entries(HIVE_TYPES)
    .filter(([kind]) => !NOT_LISTED.includes(kind))
    .map(([kind, { jdbc, precision }]) => ({
      TYPE_NAME: INTERVAL_NAMES[kind] ?? kind.toUpperCase(),
      DATA_TYPE: jdbc,
      PRECISION: precision,
      NULLABLE: 1,
      CASE_SENSITIVE: kind === "string",
      SEARCHABLE: ["array", "map", "struct"].includes(kind) ? 0 : 3,
      UNSIGNED_ATTRIBUTE: precision === undefined,
      FIXED_PREC_SCALE: false,
      AUTO_INCREMENT: false,
      MINIMUM_SCALE: 0,
      MAXIMUM_SCALE: kind === "decimal" ? precision : 0,
      NUM_PREC_RADIX: precision && 10,
    }));
  return resultOf(COLUMNS.types, rows);
}
