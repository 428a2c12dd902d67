import type { TokenReader } from "../../text/token-reader.js";
import { readNameList, readTableName } from "../aliases.js";
import { atParenthesizedQuery, readQuery } from "../queries.js";
import {
  acceptDatabaseWord,
  readClauses,
  readColumnDefinition,
  readProperties,
  readTableProperties,
  readWrittenQuery,
} from "./clauses.js";
import type {
  ColumnDefinition,
  Command,
  CreateView,
  DatabaseDefinition,
  SchemaMode,
  TableDefinition,
  ViewHeader,
} from "./command.js";

const SCHEMA_MODES: readonly SchemaMode[] = ["BINDING", "COMPENSATION", "TYPE EVOLUTION", "EVOLUTION"];

/** What follows CREATE. */
export function readCreate(reader: TokenReader): Command {
  if (acceptDatabaseWord(reader)) return readCreateDatabase(reader);
  const replaces = reader.accept("OR", "REPLACE");
  const isGlobal = reader.accept("GLOBAL");
  const isTemporary = reader.acceptOne("TEMP", "TEMPORARY") !== undefined;
  if (isGlobal && !isTemporary) throw reader.unexpected("TEMPORARY");
  if (reader.at("FUNCTION")) throw reader.unsupported("CREATE FUNCTION", "Use spark.udf.register().");
  if (reader.accept("VIEW") || (isTemporary && reader.accept("TABLE"))) {
    return readCreateView(reader, isGlobal ? "global" : isTemporary ? "session" : "stored", replaces);
  }
  const isExternal = reader.accept("EXTERNAL");
  if (replaces && reader.at("TABLE")) refuseReplaceTable(reader);
  reader.expect("TABLE");
  return readCreateTable(reader, isExternal);
}

export function refuseReplaceTable(reader: TokenReader): never {
  const detail = "A table of files cannot be replaced in one statement. Use INSERT OVERWRITE, or DROP TABLE first.";
  throw reader.error("UNSUPPORTED_FEATURE.TABLE_OPERATION", detail);
}

function readCreateDatabase(reader: TokenReader): Command {
  const ifNotExists = reader.accept("IF", "NOT", "EXISTS");
  const name = readTableName(reader);
  const definition = readClauses<DatabaseDefinition>(reader, [
    ["COMMENT", () => ({ comment: reader.string() })],
    ["LOCATION", () => ({ location: reader.string() })],
    ["WITH DBPROPERTIES", () => ({ properties: readProperties(reader) })],
    ["WITH PROPERTIES", () => ({ properties: readProperties(reader) })],
  ]);
  return { kind: "CreateDatabase", name, ifNotExists, ...definition };
}

function readCreateTable(reader: TokenReader, isExternal: boolean): Command {
  const ifNotExists = reader.accept("IF", "NOT", "EXISTS");
  const name = readTableName(reader);
  const like = reader.accept("LIKE") ? readTableName(reader) : undefined;
  const table = readTableDefinition(reader);
  if (isExternal && table.location === undefined) throw reader.unexpected("LOCATION, for an EXTERNAL table");
  if (like !== undefined || reader.at(";") || reader.peek().kind === "end") {
    return { kind: "CreateTable", name, ifNotExists, ...table, like };
  }
  if (table.columns !== undefined) throw reader.unexpected("the end, since a table has a column list or a query");
  reader.accept("AS");
  return { kind: "CreateTable", name, ifNotExists, ...table, query: readQuery(reader) };
}

/** The column list, if there is one, and the clauses after it. The option `path` becomes the location. */
export function readTableDefinition(reader: TokenReader): TableDefinition {
  const hasColumns = reader.at("(") && !atParenthesizedQuery(reader);
  const columns = hasColumns ? reader.parenthesized(() => reader.list(() => readColumnDefinition(reader))) : [];
  const unsupported = (what: string, wayOut: string) => (): never => {
    throw reader.unsupported(what, wayOut);
  };
  const hiveFormat = unsupported("Hive's formats", "Write USING parquet, csv or json.");
  const first = reader.peek();
  const definition = readClauses<TableDefinition>(reader, [
    ["USING", () => ({ format: reader.dottedName().join(".").toLowerCase() })],
    ["OPTIONS", () => ({ options: readProperties(reader) })],
    ["PARTITIONED BY", () => ({ partitionColumns: readPartitionColumns(reader, columns) })],
    ["LOCATION", () => ({ location: reader.string() })],
    ["COMMENT", () => ({ comment: reader.string() })],
    ["TBLPROPERTIES", () => ({ properties: readTableProperties(reader) })],
    ["CLUSTERED BY", () => readBuckets(reader)],
    ["CLUSTER BY", () => readNameList(reader) && {}],
    ["STORED AS PARQUET", () => ({ format: "parquet" })],
    ["STORED", hiveFormat],
    ["ROW FORMAT", hiveFormat],
    ["DEFAULT COLLATION", unsupported("collations", "Leave the clause out.")],
  ]);
  const entries = Object.entries(definition.options ?? {});
  const path = entries.find(([key]) => key.toLowerCase() === "path");
  if (path !== undefined && definition.location !== undefined) {
    throw reader.error("DUPLICATE_CLAUSES", "LOCATION and the option `path` mean the same. Keep one.", first);
  }
  return {
    ...definition,
    columns: columns.length > 0 ? columns : undefined,
    options: Object.fromEntries(entries.filter((entry) => entry !== path)),
    location: definition.location ?? path?.[1],
  };
}

/** One that comes with a type is added to `columns`. */
function readPartitionColumns(reader: TokenReader, columns: ColumnDefinition[]): string[] {
  return reader.parenthesized(() =>
    reader.list(() => {
      const name = reader.name();
      if (reader.at("(")) {
        throw reader.error("UNSUPPORTED_PARTITION_TRANSFORM", `A table is partitioned by columns, not by ${name}().`);
      }
      if (reader.atName()) columns.push(readColumnDefinition(reader, name));
      return name;
    }),
  );
}

function readBuckets(reader: TokenReader): TableDefinition {
  const columns = readNameList(reader);
  const readAscending = (): string => {
    const name = reader.name();
    if (reader.at("DESC")) throw reader.error("PARSE_SYNTAX_ERROR", "Buckets are in ascending order. Leave DESC out.");
    reader.accept("ASC");
    return name;
  };
  const sortColumns = reader.accept("SORTED", "BY") ? reader.parenthesized(() => reader.list(readAscending)) : [];
  reader.expect("INTO");
  if (reader.peek().kind !== "number") throw reader.unexpected("a number");
  const count = Number(reader.next().value);
  reader.expect("BUCKETS");
  return { buckets: { count, columns, sortColumns } };
}

export function readSchemaMode(reader: TokenReader): SchemaMode {
  const mode = SCHEMA_MODES.find((words) => reader.accept(...words.split(" ")));
  if (mode === undefined) throw reader.unexpected(SCHEMA_MODES.join(", "));
  return mode;
}

function readCreateView(reader: TokenReader, scope: ViewHeader["scope"], replaces: boolean): Command {
  if (reader.at("IF", "NOT", "EXISTS") && (replaces || scope !== "stored")) {
    throw reader.error("PARSE_SYNTAX_ERROR", "IF NOT EXISTS goes with neither TEMPORARY nor OR REPLACE. Leave it out.");
  }
  const ifNotExists = reader.accept("IF", "NOT", "EXISTS");
  const view = { name: readTableName(reader), scope, replaces };
  const hasTypes = reader.at("(") && reader.atName(2) && reader.peek(2).key !== "COMMENT";
  if (scope !== "stored" && (hasTypes || reader.at("USING"))) {
    const table = readTableDefinition(reader);
    if (table.format === undefined) throw reader.unexpected("USING, after columns with types");
    return { kind: "CreateFileView", view, table };
  }
  const readColumn = (): { name: string; comment?: string } => ({
    name: reader.name(),
    comment: reader.accept("COMMENT") ? reader.string() : undefined,
  });
  const columns = reader.at("(") ? reader.parenthesized(() => reader.list(readColumn)) : undefined;
  const first = reader.peek();
  const clauses = readClauses<CreateView>(reader, [
    ["COMMENT", () => ({ comment: reader.string() })],
    ["TBLPROPERTIES", () => ({ properties: readProperties(reader) })],
    ["WITH SCHEMA", () => ({ schemaMode: readSchemaMode(reader) })],
  ]);
  if (scope !== "stored" && (clauses.schemaMode ?? clauses.properties) !== undefined) {
    const detail = "A temporary view takes neither WITH SCHEMA nor TBLPROPERTIES.";
    throw reader.error("UNSUPPORTED_FEATURE.TEMPORARY_VIEW_WITH_SCHEMA_BINDING_MODE", detail, first);
  }
  reader.expect("AS");
  return { kind: "CreateView", ...view, ifNotExists, columns, ...clauses, ...readWrittenQuery(reader) };
}
