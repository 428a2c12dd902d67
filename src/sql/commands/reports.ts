import type { TokenReader } from "../../text/token-reader.js";
import { readTableName } from "../aliases.js";
import { readFilePath } from "../file-paths.js";
import { readQuery } from "../queries.js";
import { acceptDatabaseWord, readPartitionSpec, readPropertyKey } from "./clauses.js";
import type { Name, Report } from "./command.js";

const QUERY_STARTS = ["SELECT", "WITH", "VALUES", "FROM", "("];

/** What follows SHOW. */
export function readShow(reader: TokenReader): Report {
  if (reader.acceptOne("DATABASES", "SCHEMAS", "NAMESPACES")) {
    readContainer(reader);
    return { kind: "ShowDatabases", pattern: readPattern(reader) };
  }
  if (reader.accept("CATALOGS")) return { kind: "ShowCatalogs", pattern: readPattern(reader) };
  if (reader.accept("CURRENT") && acceptDatabaseWord(reader)) return { kind: "ShowCurrentDatabase" };
  if (reader.accept("TABLES"))
    return { kind: "ShowTables", database: readContainer(reader), pattern: readPattern(reader) };
  if (reader.accept("VIEWS"))
    return { kind: "ShowViews", database: readContainer(reader), pattern: readPattern(reader) };
  if (reader.accept("TABLE", "EXTENDED")) {
    const database = readContainer(reader);
    reader.expect("LIKE");
    return { kind: "ShowTableDetails", database, pattern: reader.string(), partition: readPartitionSpec(reader) };
  }
  if (reader.accept("COLUMNS")) {
    if (!reader.accept("FROM")) reader.expect("IN");
    return { kind: "ShowColumns", name: readTableName(reader), database: readContainer(reader) };
  }
  if (reader.accept("PARTITIONS"))
    return { kind: "ShowPartitions", name: readTableName(reader), partition: readPartitionSpec(reader) };
  if (reader.accept("TBLPROPERTIES")) {
    const name = readTableName(reader);
    const key = reader.at("(") ? reader.parenthesized(() => readPropertyKey(reader)) : undefined;
    return { kind: "ShowProperties", name, key };
  }
  if (reader.accept("CREATE", "TABLE")) return { kind: "ShowCreate", name: readTableName(reader) };
  const origin = reader.acceptOne("USER", "SYSTEM", "ALL");
  if (!reader.accept("FUNCTIONS"))
    throw reader.unexpected("DATABASES, TABLES, VIEWS, COLUMNS or another thing to show");
  readContainer(reader);
  reader.accept("LIKE");
  return { kind: "ShowFunctions", origin, pattern: reader.atName() ? reader.dottedName().at(-1) : readPattern(reader) };
}

function readContainer(reader: TokenReader): Name | undefined {
  return reader.acceptOne("FROM", "IN") && readTableName(reader);
}

function readPattern(reader: TokenReader): string | undefined {
  return reader.accept("LIKE") || reader.peek().kind === "string" ? reader.string() : undefined;
}

/** What follows DESCRIBE. A keyword with nothing after it is the name of a table. */
export function readDescribe(reader: TokenReader): Report {
  const hasMore = (): boolean => reader.peek(1).kind !== "end" && !/^[.;]$/.test(reader.peek(1).key);
  const acceptExtended = (): boolean => hasMore() && reader.acceptOne("EXTENDED", "FORMATTED") !== undefined;
  if (hasMore()) {
    if (acceptDatabaseWord(reader))
      return { kind: "DescribeDatabase", isExtended: acceptExtended(), name: readTableName(reader) };
    if (reader.accept("FUNCTION")) {
      return {
        kind: "DescribeFunction",
        isExtended: acceptExtended(),
        name: reader.atName() ? readTableName(reader) : [reader.next().value],
      };
    }
    if (reader.accept("QUERY") || QUERY_STARTS.includes(reader.peek().key))
      return { kind: "DescribeQuery", query: readQuery(reader) };
    reader.accept("TABLE");
  }
  if (reader.peek().kind === "string") return { kind: "DescribeQuery", query: readFilePath(reader) };
  const isExtended = acceptExtended();
  const name = readTableName(reader);
  const partition = readPartitionSpec(reader);
  if (reader.at("AS", "JSON")) throw reader.unsupported("DESCRIBE ... AS JSON", "Use spark.catalog.");
  const first = reader.peek();
  const column = reader.atName() ? reader.dottedName() : undefined;
  if (partition !== undefined && column !== undefined) {
    throw reader.error(
      "UNSUPPORTED_FEATURE.DESC_TABLE_COLUMN_PARTITION",
      "Describe a partition or a column, not both.",
      first,
    );
  }
  return { kind: "DescribeTable", name, isExtended, partition, column };
}
