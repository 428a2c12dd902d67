import type { TokenReader } from "../../text/token-reader.js";
import { readTableName } from "../aliases.js";
import {
  acceptDatabaseWord,
  readColumnDefinition,
  readColumnType,
  readPartitionSpec,
  readProperties,
  readPropertyKey,
  readTableProperties,
  readWrittenExpression,
  readWrittenQuery,
} from "./clauses.js";
import type { Alteration, AlterCommand, ColumnDefinition, Command, PartitionSpec } from "./command.js";
import { readSchemaMode } from "./create.js";

/** What follows ALTER. */
export function readAlter(reader: TokenReader): Command {
  if (acceptDatabaseWord(reader)) return readAlterDatabase(reader);
  const what = reader.accept("VIEW") ? "view" : "table";
  if (what === "table") reader.expect("TABLE");
  const name = readTableName(reader);
  const change = readCommonChange(reader) ?? (what === "view" ? readViewChange(reader) : readTableChange(reader));
  return { kind: "Alter", what, name, change };
}

/** What follows COMMENT. */
export function readComment(reader: TokenReader): Command {
  reader.expect("ON");
  const isDatabase = acceptDatabaseWord(reader);
  if (!isDatabase) reader.expect("TABLE");
  const name = readTableName(reader);
  reader.expect("IS");
  const comment = reader.accept("NULL") ? "" : reader.string();
  if (isDatabase) return { kind: "AlterDatabase", name, comment };
  return { kind: "Alter", what: "table", name, change: { kind: "SetProperties", properties: { comment } } };
}

function readAlterDatabase(reader: TokenReader): Command {
  const command = { kind: "AlterDatabase", name: readTableName(reader) } as const;
  if (reader.accept("SET", "LOCATION")) return { ...command, location: reader.string() };
  const verb = reader.acceptOne("SET", "UNSET");
  if (verb === undefined) throw reader.unexpected("SET or UNSET");
  if (!reader.accept("PROPERTIES")) reader.expect("DBPROPERTIES");
  return verb === "SET" ? { ...command, properties: readProperties(reader) } : { ...command, unset: readKeys(reader) };
}

function readKeys(reader: TokenReader): string[] {
  reader.accept("IF", "EXISTS");
  return reader.parenthesized(() => reader.list(() => readPropertyKey(reader)));
}

function readCommonChange(reader: TokenReader): Alteration | undefined {
  if (reader.accept("RENAME", "TO")) return { kind: "Rename", to: readTableName(reader) };
  if (reader.accept("SET", "TBLPROPERTIES")) return { kind: "SetProperties", properties: readTableProperties(reader) };
  return reader.accept("UNSET", "TBLPROPERTIES") ? { kind: "UnsetProperties", keys: readKeys(reader) } : undefined;
}

function readViewChange(reader: TokenReader): Alteration {
  if (reader.accept("WITH", "SCHEMA")) return { kind: "SetSchemaMode", mode: readSchemaMode(reader) };
  reader.accept("AS");
  return { kind: "SetQuery", ...readWrittenQuery(reader) };
}

function readTableChange(reader: TokenReader): AlterCommand["change"] {
  const from = readPartitionSpec(reader);
  if (from !== undefined) {
    if (!reader.accept("RENAME", "TO")) throw reader.unsupported("a partition with settings of its own");
    return { kind: "RenamePartition", from, to: expectPartitionSpec(reader) };
  }
  if (reader.accept("SET", "LOCATION")) return { kind: "SetLocation", location: reader.string() };
  if (reader.accept("SET", "SERDEPROPERTIES")) return { kind: "SetOptions", properties: readProperties(reader) };
  if (reader.accept("RECOVER", "PARTITIONS")) return { kind: "RecoverPartitions" };
  if (reader.acceptOne("ALTER", "CHANGE")) return readColumnChange(reader);
  const verb = reader.acceptOne("ADD", "DROP", "RENAME", "REPLACE");
  if (verb === undefined) throw reader.unexpected("ADD, ALTER, DROP, RENAME, SET or UNSET");
  if (reader.acceptOne("COLUMN", "COLUMNS")) {
    return verb === "ADD" ? { kind: "AddColumns", columns: readNewColumns(reader) } : refused(reader, `${verb} COLUMN`);
  }
  if (verb !== "ADD" && verb !== "DROP") throw reader.unexpected("COLUMN");
  const isLenient = verb === "ADD" ? reader.accept("IF", "NOT", "EXISTS") : reader.accept("IF", "EXISTS");
  const specs = [expectPartitionSpec(reader)];
  while (reader.accept(",") || reader.at("PARTITION")) specs.push(expectPartitionSpec(reader));
  if (reader.at("LOCATION")) throw reader.unsupported("a partition outside its table's folder");
  reader.accept("PURGE");
  return { kind: verb === "ADD" ? "AddPartitions" : "DropPartitions", specs, isLenient };
}

function refused(reader: TokenReader, operation: string): Alteration {
  reader.takeRest();
  return { kind: "Refused", operation };
}

function expectPartitionSpec(reader: TokenReader): PartitionSpec {
  const spec = readPartitionSpec(reader);
  if (spec === undefined) throw reader.unexpected("PARTITION");
  return spec;
}

/** As in Spark, a new column goes last whatever FIRST or AFTER says. */
function readNewColumns(reader: TokenReader): ColumnDefinition[] {
  const readAll = (): ColumnDefinition[] =>
    reader.list(() => {
      const column = readColumnDefinition(reader);
      if (reader.acceptOne("FIRST", "AFTER") === "AFTER") reader.name();
      return column;
    });
  return reader.at("(") ? reader.parenthesized(readAll) : readAll();
}

function readColumnChange(reader: TokenReader): Alteration {
  reader.accept("COLUMN");
  const change = { kind: "ChangeColumn", column: reader.name() } as const;
  if (reader.accept("TYPE")) return { ...change, ...readColumnType(reader) };
  if (reader.accept("COMMENT")) return { ...change, comment: reader.string() };
  if (reader.accept("SET", "DEFAULT")) return { ...change, default: readWrittenExpression(reader) };
  if (reader.accept("DROP", "DEFAULT")) return { ...change, dropsDefault: true };
  if (reader.accept("DROP", "NOT", "NULL")) return change;
  if (["SET", "FIRST", "AFTER", "."].includes(reader.peek().key)) return refused(reader, "this ALTER COLUMN");
  return { ...change, ...readColumnDefinition(reader) };
}
