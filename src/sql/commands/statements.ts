import type { TokenReader } from "../../text/token-reader.js";
import { readTableName } from "../aliases.js";
import { readQuery } from "../queries.js";
import { readAlter, readComment } from "./alter.js";
import { acceptDatabaseWord, readPartitionSpec, readProperties, readWrittenQuery } from "./clauses.js";
import type { Command, Statement } from "./command.js";
import { readCreate, refuseReplaceTable } from "./create.js";
import { atInsert, readInserts } from "./insert.js";
import { readDescribe, readShow } from "./reports.js";
import { readReset, readSet } from "./settings.js";
import { readDeclare, readExecute } from "./variables.js";

/** By a command's first word, the rule that reads the rest. */
const COMMANDS: Readonly<Record<string, (reader: TokenReader) => Command>> = {
  ALTER: readAlter,
  ANALYZE: readAnalyze,
  CACHE: readCache,
  CLEAR: readClear,
  COMMENT: readComment,
  CREATE: readCreate,
  DECLARE: readDeclare,
  DESC: readDescribe,
  DESCRIBE: readDescribe,
  DROP: readDrop,
  EXECUTE: readExecute,
  EXPLAIN: readExplain,
  MSCK: readRepair,
  REFRESH: readRefresh,
  REPAIR: readRepair,
  REPLACE: refuseReplaceTable,
  RESET: readReset,
  SET: readSet,
  SHOW: readShow,
  TRUNCATE: readTruncate,
  UNCACHE: readUncache,
  USE: readUse,
};

const OTHER_COMMANDS = ["ADD", "BEGIN", "CALL", "DELETE", "LIST", "LOAD", "MERGE", "UPDATE"];

export function readStatement(reader: TokenReader): Statement {
  const { key } = reader.peek();
  if (OTHER_COMMANDS.includes(key)) throw reader.unsupported(`the ${key} command`);
  if (atInsert(reader)) return readInserts(reader);
  if (!Object.hasOwn(COMMANDS, key)) return { kind: "Query", query: readQuery(reader) };
  reader.next();
  return COMMANDS[key](reader);
}

function readDrop(reader: TokenReader): Command {
  const target = (): { ifExists: boolean; name: string[] } => ({
    ifExists: reader.accept("IF", "EXISTS"),
    name: readTableName(reader),
  });
  if (acceptDatabaseWord(reader)) {
    return { kind: "DropDatabase", ...target(), cascades: reader.acceptOne("CASCADE", "RESTRICT") === "CASCADE" };
  }
  if (reader.accept("VIEW")) return { kind: "Drop", what: "view", ...target() };
  const isTemporary = reader.acceptOne("TEMPORARY", "TEMP") !== undefined;
  if (isTemporary && reader.acceptOne("VARIABLE", "VAR")) return { kind: "DropVariable", ...target() };
  if (isTemporary && reader.accept("FUNCTION")) return { kind: "DropFunction", ...target() };
  if (reader.at("FUNCTION")) throw reader.unsupported("stored functions", "Use DROP TEMPORARY FUNCTION.");
  if (isTemporary || !reader.accept("TABLE"))
    throw reader.unexpected(isTemporary ? "VARIABLE" : "TABLE, VIEW or DATABASE");
  const table = target();
  reader.accept("PURGE");
  return { kind: "Drop", what: "table", ...table };
}

function readUse(reader: TokenReader): Command {
  if (reader.atName(1)) acceptDatabaseWord(reader);
  return { kind: "Use", name: readTableName(reader) };
}

function readTruncate(reader: TokenReader): Command {
  reader.expect("TABLE");
  return { kind: "Truncate", name: readTableName(reader), partition: readPartitionSpec(reader) };
}

function readExplain(reader: TokenReader): Command {
  const mode = reader.acceptOne("EXTENDED", "CODEGEN", "COST", "FORMATTED", "ANALYZE")?.toLowerCase() ?? "simple";
  return { kind: "Explain", mode, statement: reader.nested(() => readStatement(reader)) };
}

/** The options only choose a storage level, and there is one. */
function readCache(reader: TokenReader): Command {
  const isLazy = reader.accept("LAZY");
  reader.expect("TABLE");
  const name = readTableName(reader);
  if (reader.accept("OPTIONS")) readProperties(reader);
  if (reader.at(";") || reader.peek().kind === "end") return { kind: "Cache", name, isLazy };
  reader.accept("AS");
  const view = { kind: "CreateView", name, scope: "session", replaces: false, ...readWrittenQuery(reader) } as const;
  return { kind: "Cache", name, isLazy, view };
}

function readUncache(reader: TokenReader): Command {
  reader.expect("TABLE");
  return { kind: "Uncache", ifExists: reader.accept("IF", "EXISTS"), name: readTableName(reader) };
}

function readClear(reader: TokenReader): Command {
  reader.expect("CACHE");
  return { kind: "ClearCache" };
}

function readRefresh(reader: TokenReader): Command {
  if (reader.accept("TABLE")) return { kind: "RefreshTable", name: readTableName(reader) };
  if (reader.at("FUNCTION")) throw reader.unsupported("REFRESH FUNCTION");
  return { kind: "RefreshPath", path: reader.peek().kind === "string" ? reader.string() : reader.takeRest() };
}

function readAnalyze(reader: TokenReader): Command {
  if (reader.accept("TABLES")) {
    const database = reader.acceptOne("FROM", "IN") && readTableName(reader);
    reader.expect("COMPUTE", "STATISTICS");
    return { kind: "AnalyzeTables", database, onlySize: acceptNoScan(reader) };
  }
  reader.expect("TABLE");
  const name = readTableName(reader);
  const partition = readPartitionSpec(reader);
  reader.expect("COMPUTE", "STATISTICS");
  if (reader.accept("FOR", "COLUMNS")) return { kind: "Analyze", name, columns: reader.list(() => reader.name()) };
  if (reader.accept("FOR", "ALL", "COLUMNS")) return { kind: "Analyze", name, columns: "all" };
  return { kind: "Analyze", name, partition, columns: acceptNoScan(reader) ? "size" : "rows" };
}

function acceptNoScan(reader: TokenReader): boolean {
  if (reader.accept("NOSCAN")) return true;
  if (!reader.atName() || reader.at("FOR")) return false;
  const detail = "Write NOSCAN here, or leave the word out.";
  throw reader.error("INVALID_SQL_SYNTAX.ANALYZE_TABLE_UNEXPECTED_NOSCAN", detail);
}

function readRepair(reader: TokenReader): Command {
  reader.accept("REPAIR");
  reader.expect("TABLE");
  const name = readTableName(reader);
  if (reader.acceptOne("ADD", "DROP", "SYNC")) reader.expect("PARTITIONS");
  return { kind: "Alter", what: "table", name, change: { kind: "RecoverPartitions" } };
}
