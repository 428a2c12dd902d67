import { quoted, sameName } from "../../analyzer/lookup.js";
import { Binder } from "../../catalog/binder.js";
import { fieldOf, nameSql } from "../../catalog/columns.js";
import type { TableEntry } from "../../catalog/entries.js";
import { databaseNameOf, keyOf } from "../../catalog/names.js";
import { cacheKeyOf, type Definition, isStored } from "../../catalog/session-catalog.js";
import { optionsOf } from "../../catalog/table-plan.js";
import { databaseIn } from "../../catalog/warehouse.js";
import { type Field, typeName, typeSql } from "../../core/data-types.js";
import { type Datum, representationOf } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import { type Analysis, type AnalyzedColumn, positionOf } from "../../plan/statistics.js";
import { isFormatName } from "../../sources/registry.js";
import type { CommandOf, PartitionSpec } from "../../sql/commands/command.js";
import { parseQuery } from "../../sql/parse.js";
import { listFiles } from "../../storage/list-files.js";
import { valueFormatter } from "../../text/values.js";
import { digestOf } from "../file-tables.js";
import type { CommandRun } from "./command-run.js";
import { partitionsOf } from "./partitions.js";

type Wanted = CommandOf<"Analyze">["columns"];

export async function analyzeTable(run: CommandRun, { name, partition, columns }: CommandOf<"Analyze">): Promise<void> {
  const found = run.catalog.get(name);
  if (found.kind === "table" && isFormatName(found.format)) {
    if (partition !== undefined) checkPartition(run, found, partition);
    return analyze(run, found, columns);
  }
  const isTemporary = !isStored(found);
  if (isTemporary && (columns === "size" || columns === "rows")) {
    const detail = `\`${name.join(".")}\` is a temporary view, which ANALYZE TABLE does not take. CACHE TABLE gives it statistics.`;
    throw new FiresteelError("EXPECT_PERMANENT_VIEW_NOT_TEMP", detail);
  }
  // A cache has statistics of its own.
  if (run.catalog.shared.isCached(cacheKeyOf(found))) {
    const { output } = await run.analyze(new Binder(run.catalog).definition(found).plan);
    return void fieldsFor(name.join("."), output, columns);
  }
  const ofView = isTemporary ? "ANALYZE_UNCACHED_TEMP_VIEW" : "ANALYZE_VIEW";
  throw new FiresteelError(
    found.kind === "table" ? "NOT_SUPPORTED_COMMAND_FOR_V2_TABLE" : `UNSUPPORTED_FEATURE.${ofView}`,
    `ANALYZE TABLE needs a table of files, which \`${name.join(".")}\` is not. CACHE TABLE gives it statistics too.`,
  );
}

function checkPartition(run: CommandRun, table: TableEntry, spec: PartitionSpec): void {
  const partitions = partitionsOf(run, table);
  const pattern = partitions.pattern(spec);
  if (!pattern.includes(undefined)) partitions.get(pattern);
}

export async function analyzeTables(run: CommandRun, command: CommandOf<"AnalyzeTables">): Promise<void> {
  const { warehouse, currentDatabase } = run.catalog;
  const contents = warehouse.read();
  const { name } = databaseIn(contents, command.database ? databaseNameOf(command.database) : currentDatabase);
  for (const table of contents.tables.values()) {
    if (table.database !== name || !isFileTable(table)) continue;
    await analyzeTable(run, { kind: "Analyze", name: [name, table.name], columns: command.onlySize ? "size" : "rows" });
  }
}

/** What was stored for a table, unless its files have changed since. */
export async function freshAnalysis(run: CommandRun, found: Definition): Promise<Analysis | undefined> {
  if (!isFileTable(found) || found.statistics === undefined) return undefined;
  return found.statistics.files === (await measure(run, found)).files ? found.statistics : undefined;
}

function isFileTable(found: Definition): found is TableEntry {
  return found.kind === "table" && isFormatName(found.format);
}

async function measure({ catalog, action }: CommandRun, table: TableEntry): Promise<Analysis> {
  const files = await listFiles([catalog.warehouse.locationOf(table)], optionsOf(table.options), action.settings);
  return { files: await digestOf(files), bytes: files.reduce((sum, { size }) => sum + size, 0), columns: [] };
}

/** The files are measured before they are read, so a write in between leaves statistics that are known to be stale. */
async function analyze(run: CommandRun, table: TableEntry, wanted: Wanted): Promise<void> {
  const fields = fieldsFor(keyOf(table), table.columns.map(fieldOf), wanted);
  const measured = await measure(run, table);
  const found = wanted === "size" ? undefined : await scan(run, table, fields);
  run.catalog.warehouse.update(({ tables }) => {
    const now = tables.get(keyOf(table));
    if (now?.kind !== "table" || now.createdAt !== table.createdAt) return false;
    const before = now.statistics?.files === measured.files ? now.statistics : measured;
    const kept = before.columns.filter(({ name }) => !fields.some((field) => field.name === name));
    const statistics = { ...measured, rows: found?.rows ?? before.rows, columns: [...kept, ...(found?.columns ?? [])] };
    tables.set(keyOf(table), { ...now, statistics });
    return true;
  });
}

const canAnalyze = ({ type }: Field): boolean => representationOf(type) !== "nested";

function fieldsFor(table: string, fields: readonly Field[], wanted: Wanted): Field[] {
  if (typeof wanted === "string") return wanted === "all" ? fields.filter(canAnalyze) : [];
  const named = wanted.map((name) => {
    const field = fields.find((each) => sameName(each.name, name));
    if (field === undefined) {
      const hint = didYouMean(
        name,
        fields.map((each) => each.name),
      );
      throw new FiresteelError("COLUMN_NOT_FOUND", `\`${table}\` has no column ${quoted([name])}.${hint}`);
    }
    if (canAnalyze(field)) return field;
    const detail = `${quoted([name])} is ${typeSql(field.type)}, which has no statistics. Leave it out.`;
    throw new FiresteelError("UNSUPPORTED_FEATURE.ANALYZE_UNSUPPORTED_COLUMN_TYPE", detail);
  });
  return [...new Set(named)];
}

const hasLength = ({ type }: Field): boolean => type.kind === "string" || type.kind === "binary";

const FIXED_LENGTHS: Readonly<Record<string, number>> = {
  boolean: 1,
  tinyint: 1,
  smallint: 2,
  int: 4,
  float: 4,
  date: 4,
};

/** One pass gives the rows, and four figures for each column. */
async function scan(
  run: CommandRun,
  table: TableEntry,
  fields: readonly Field[],
): Promise<{ rows: number; columns: AnalyzedColumn[] }> {
  const calls = fields.flatMap((field) => {
    const column = quoted([field.name]);
    const extremes = hasLength(field)
      ? [`avg(octet_length(${column}))`, `max(octet_length(${column}))`]
      : [`min(${column})`, `max(${column})`];
    return [`count(${column})`, `approx_count_distinct(${column})`, ...extremes];
  });
  const text = `SELECT ${["count(*)", ...calls].join(", ")} FROM ${nameSql(table.database)}.${nameSql(table.name)}`;
  const [[count, ...figures]] = await run.rowsOf(await run.resolve(parseQuery(text)));
  const rows = Number(count);
  const { timeZone } = run.action.settings;
  return { rows, columns: fields.map((field, i) => analyzed(field, rows, figures.slice(4 * i, 4 * i + 4), timeZone)) };
}

function analyzed(
  field: Field,
  rows: number,
  [count, values, a, b]: readonly Datum[],
  timeZone: string,
): AnalyzedColumn {
  const { name, type } = field;
  const nulls = rows - Number(count);
  const distinct = Math.min(Number(values), Number(count));
  const [min, max] = hasLength(field) ? [null, null] : [a, b];
  const fixed = FIXED_LENGTHS[type.kind] ?? (type.kind === "decimal" && type.precision > 18 ? 16 : 8);
  const [mean, longest] = hasLength(field) ? [Math.ceil(Number(a)), Number(b)] : [fixed, fixed];
  const print = (value: Datum): string | null =>
    value === null ? null : valueFormatter(type, timeZone, "show")(value);
  const counts = { num_nulls: nulls, distinct_count: distinct, avg_col_len: mean, max_col_len: longest };
  const printed = Object.fromEntries(Object.entries(counts).map(([key, value]) => [key, String(value)]));
  return {
    name,
    type: typeName(type),
    distinct,
    nullShare: nulls / Math.max(1, rows),
    min: positionOf(min),
    max: positionOf(max),
    shown: { min: print(min), max: print(max), ...printed },
  };
}
