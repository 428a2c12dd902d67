import { join } from "node:path";
import { quoted, sameName } from "../../analyzer/lookup.js";
import { Binder } from "../../catalog/binder.js";
import { fieldOf, storedColumn, typeOf } from "../../catalog/columns.js";
import type { Entry, StoredColumn, TableEntry } from "../../catalog/entries.js";
import { CATALOG, databaseNameOf } from "../../catalog/names.js";
import { type Definition, isStored } from "../../catalog/session-catalog.js";
import { databaseIn } from "../../catalog/warehouse.js";
import { BOOLEAN, STRING, typeName } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { Analysis } from "../../plan/statistics.js";
import type { CommandOf, PartitionSpec, Properties } from "../../sql/commands/command.js";
import { formatSchemaTree } from "../../text/schema-tree.js";
import { checkColumns } from "../write-files.js";
import { freshAnalysis } from "./analyze-table.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { partitionsOf } from "./partitions.js";
import { listTables, shownEntries } from "./show.js";

type Facts = Readonly<Record<string, string | undefined>>;
type Line = readonly (string | null)[];

const COLUMN_LINES = { col_name: STRING, data_type: STRING, comment: STRING };
const FACT_LINES = { info_name: STRING, info_value: STRING };

export async function columnsOf(run: CommandRun, found: Definition): Promise<readonly StoredColumn[]> {
  if (found.kind !== "dataset" && (found.kind !== "view" || !found.schemaMode.endsWith("EVOLUTION")))
    return found.columns;
  const { output } = await run.analyze(new Binder(run.catalog).definition(found).plan);
  for (const column of output) checkColumns([column]);
  return output.map(storedColumn);
}

export function shownType(column: StoredColumn): string {
  const { type, limit } = typeOf(column);
  return limit === undefined ? typeName(type) : column.type.toLowerCase();
}

function columnLine(column: StoredColumn): Line {
  return [column.name, shownType(column), column.comment ?? null];
}

function known(facts: Facts): [string, string][] {
  return Object.entries(facts).filter((pair): pair is [string, string] => pair[1] !== undefined);
}

function section(title: string, lines: readonly Line[]): Line[] {
  return lines.length === 0 ? [] : [["", "", ""], [`# ${title}`, "", ""], ...lines.map(([a, b, c = ""]) => [a, b, c])];
}

export async function describeQuery(run: CommandRun, { query }: CommandOf<"DescribeQuery">): Promise<ParsedPlan> {
  return resultOf(
    COLUMN_LINES,
    (await run.resolve(query)).output.map(({ name, type, comment }) => [name, typeName(type), comment ?? null]),
  );
}

export async function describeTable(run: CommandRun, command: CommandOf<"DescribeTable">): Promise<ParsedPlan> {
  const { name, partition, isExtended } = command;
  const found = partition === undefined ? run.catalog.get(name) : run.catalog.getTable(name, "DESCRIBE ... PARTITION");
  const columns = await columnsOf(run, found);
  const analysis = isExtended ? await freshAnalysis(run, found) : undefined;
  if (command.column !== undefined) return describeColumn(columns, command.column, isExtended, analysis);
  const lines = columns.map(columnLine);
  if (found.kind === "table" && found.partitionColumns.length > 0) {
    const partitionLines = lines.slice(-found.partitionColumns.length);
    lines.push(["# Partition Information", "", ""], ["# col_name", "data_type", "comment"], ...partitionLines);
  }
  if (found.kind === "table" && partition !== undefined) {
    const facts = { Database: found.database, Table: found.name, ...partitionFacts(run, found, partition) };
    if (isExtended) lines.push(...section("Detailed Partition Information", known(facts)));
  } else if (isExtended && isStored(found))
    lines.push(...section("Detailed Table Information", known(factsOf(run, found, analysis))));
  const defaults = columns.flatMap((column) =>
    column.default === undefined ? [] : [[column.name, shownType(column), column.default]],
  );
  return resultOf(COLUMN_LINES, [...lines, ...section("Column Default Values", defaults)]);
}

function describeColumn(
  columns: readonly StoredColumn[],
  parts: readonly string[],
  isExtended: boolean,
  analysis: Analysis | undefined,
): ParsedPlan {
  const column = columns.find(({ name }) => sameName(name, parts[parts.length - 1]));
  if (column === undefined) {
    throw new FiresteelError(
      "COLUMN_NOT_FOUND",
      `There is no column ${quoted(parts)}. DESCRIBE with no column lists them.`,
    );
  }
  const statistics = ["min", "max", "num_nulls", "distinct_count", "avg_col_len", "max_col_len", "histogram"];
  const shown = analysis?.columns.find(({ name }) => name === column.name)?.shown;
  const details = [...statistics.map((name) => [name, shown?.[name] ?? "NULL"]), ...known({ default: column.default })];
  const facts = known({ col_name: column.name, data_type: shownType(column), comment: column.comment ?? "NULL" });
  return resultOf(FACT_LINES, isExtended ? [...facts, ...details] : facts);
}

function bracketed(items: readonly string[]): string | undefined {
  return items.length === 0 ? undefined : `[${items.join(", ")}]`;
}

function propertyList(properties: Properties): string | undefined {
  return bracketed(shownEntries(properties).map((pair) => pair.join("=")));
}

export function tableTypeOf(entry: Entry): "MANAGED" | "EXTERNAL" | "VIEW" {
  if (entry.kind === "view") return "VIEW";
  return entry.location === undefined ? "MANAGED" : "EXTERNAL";
}

function factsOf({ catalog }: CommandRun, entry: Entry, analysis?: Analysis): Facts {
  const { database, name, createdAt, comment } = entry;
  const common = {
    Catalog: CATALOG,
    Database: database,
    Table: name,
    "Created Time": createdAt,
    Type: tableTypeOf(entry),
  };
  if (entry.kind === "view") {
    return {
      ...common,
      Comment: comment,
      "View Text": entry.text,
      "View Schema Mode": entry.schemaMode,
      "View Catalog and Namespace": `${CATALOG}.${entry.currentDatabase}`,
      "View Query Output Columns": bracketed(entry.queryColumns.map((column) => quoted([column]))),
      "Table Properties": propertyList(entry.properties),
    };
  }
  return {
    ...common,
    Provider: entry.format,
    "Num Buckets": entry.buckets && String(entry.buckets.count),
    "Bucket Columns": entry.buckets && bracketed(entry.buckets.columns.map((column) => quoted([column]))),
    "Sort Columns": entry.buckets && bracketed(entry.buckets.sortColumns.map((column) => quoted([column]))),
    Comment: comment,
    "Table Properties": propertyList(entry.properties),
    Statistics: analysis && `${analysis.bytes} bytes${analysis.rows === undefined ? "" : `, ${analysis.rows} rows`}`,
    Location: `file:${catalog.warehouse.locationOf(entry)}`,
    "Storage Properties": propertyList(entry.options),
  };
}

function partitionFacts(run: CommandRun, table: TableEntry, spec: PartitionSpec): Facts {
  const partitions = partitionsOf(run, table);
  const [{ folder }] = partitions.get(partitions.values(spec));
  return { "Partition Values": bracketed(folder.split("/")), Location: `file:${join(partitions.location, folder)}` };
}

export async function showTableDetails(
  run: CommandRun,
  { database, pattern, partition }: CommandOf<"ShowTableDetails">,
): Promise<ParsedPlan> {
  const text = (facts: Facts): string =>
    known(facts)
      .map(([key, value]) => `${key}: ${value}\n`)
      .join("");
  const rows = [];
  if (partition !== undefined) {
    const table = run.catalog.getTable([...(database ?? []), pattern], "SHOW TABLE EXTENDED ... PARTITION");
    rows.push([table.database, table.name, false, text(partitionFacts(run, table, partition))]);
  }
  for (const { database: namespace, name, definition } of partition ? [] : listTables(run.catalog, database, pattern)) {
    const facts = isStored(definition) ? factsOf(run, definition) : { Table: name, Type: "VIEW" };
    const partitionColumns =
      definition.kind === "table" ? definition.partitionColumns.map((column) => quoted([column])) : [];
    const schema = formatSchemaTree((await columnsOf(run, definition)).map(fieldOf));
    rows.push([
      namespace,
      name,
      !isStored(definition),
      text({ ...facts, "Partition Columns": bracketed(partitionColumns), Schema: schema }),
    ]);
  }
  return resultOf({ namespace: STRING, tableName: STRING, isTemporary: BOOLEAN, information: STRING }, rows);
}

export function describeDatabase(
  { catalog: { warehouse } }: CommandRun,
  command: CommandOf<"DescribeDatabase">,
): ParsedPlan {
  const { name, comment = "", location, properties } = databaseIn(warehouse.read(), databaseNameOf(command.name));
  const pairs = shownEntries(properties).map((pair) => `(${pair.join()})`);
  const facts = {
    "Catalog Name": CATALOG,
    "Namespace Name": name,
    Comment: comment,
    Location: `file:${location ?? warehouse.folderOf(name)}`,
    Owner: "",
    Properties: command.isExtended ? pairs.join(", ").replace(/.+/s, "($&)") : undefined,
  };
  return resultOf(FACT_LINES, known(facts));
}
