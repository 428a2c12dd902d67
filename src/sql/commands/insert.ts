import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { TokenReader } from "../../text/token-reader.js";
import { readNameList, readTableName } from "../aliases.js";
import { atParenthesizedQuery, readDefinitions, readOrganization, readQuery, readSelect } from "../queries.js";
import { readFrom } from "../relations.js";
import { readPartitionSpec } from "./clauses.js";
import type { WriteCommand } from "./command.js";
import { readTableDefinition } from "./create.js";

/** Whether this is an INSERT, perhaps after WITH or FROM. */
export function atInsert(reader: TokenReader): boolean {
  if (!reader.at("WITH") && !reader.at("FROM")) return reader.at("INSERT");
  for (let at = 1, depth = 0; reader.peek(at).kind !== "end"; at++) {
    const { key } = reader.peek(at);
    depth += Number(key === "(") - Number(key === ")");
    if (depth === 0 && key === "SELECT") return false;
    if (depth === 0 && key === "INSERT" && /^(INTO|OVERWRITE)$/.test(reader.peek(at + 1).key)) return true;
  }
  return false;
}

export function readInserts(reader: TokenReader): WriteCommand {
  const definitions = reader.accept("WITH") ? readDefinitions(reader) : undefined;
  const scoped = (child: ParsedPlan): ParsedPlan => (definitions ? { kind: "With", definitions, child } : child);
  if (!reader.accept("FROM")) return readInsert(reader, () => scoped(readQuery(reader)));
  const from = readFrom(reader);
  const readBody = (): ParsedPlan => {
    if (!reader.at("SELECT")) throw reader.unexpected("SELECT");
    return scoped(readOrganization(reader, readSelect(reader, from)));
  };
  const inserts = [readInsert(reader, readBody)];
  while (reader.at("INSERT")) inserts.push(readInsert(reader, readBody));
  return { kind: "MultipleInserts", inserts };
}

function readInsert(reader: TokenReader, readBody: () => ParsedPlan): WriteCommand {
  reader.expect("INSERT");
  const overwrites = reader.accept("OVERWRITE");
  if (!overwrites) reader.expect("INTO");
  if (overwrites && (reader.accept("DIRECTORY") || reader.accept("LOCAL", "DIRECTORY"))) {
    const location = reader.peek().kind === "string" ? reader.string() : undefined;
    if (!reader.at("USING")) throw reader.unsupported("Hive's formats", "Write USING parquet, csv or json.");
    const target = readTableDefinition(reader);
    return { kind: "InsertDirectory", target: { ...target, location: location ?? target.location }, query: readBody() };
  }
  reader.accept("TABLE");
  const name = readTableName(reader);
  const partition = readPartitionSpec(reader);
  const isStatic = partition?.every(({ value }) => value !== undefined) === true;
  const ifNotExists = overwrites && isStatic && reader.accept("IF", "NOT", "EXISTS");
  const byName = reader.accept("BY", "NAME");
  const columns = !byName && reader.at("(") && !atParenthesizedQuery(reader) ? readNameList(reader) : undefined;
  if (reader.at("REPLACE", "WHERE")) {
    throw reader.error(
      "UNSUPPORTED_FEATURE.TABLE_OPERATION",
      "A table of files has no REPLACE WHERE. Overwrite a partition.",
    );
  }
  return { kind: "Insert", name, overwrites, partition, ifNotExists, byName, columns, query: readBody() };
}
