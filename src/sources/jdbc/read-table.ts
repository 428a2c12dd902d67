import { type DataType, type Field, field, structType, TIMESTAMP } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import { timeZoneOf } from "../../core/time-zone.js";
import { parseSchema } from "../../text/ddl.js";
import { OptionReader } from "../../text/options.js";
import type { OpenRequest, ScanRequest, SourcePartition, SourceScan, SourceTable } from "../data-source.js";
import { cellReader } from "./cells.js";
import { conditionOf, type ReadColumn, type Target } from "./conditions.js";
import { Connection, type Database } from "./connection.js";
import type { DatabaseColumn } from "./dialect.js";
import { partitionsOf } from "./partitions.js";
import { joined, type Sql, sql, statementOf } from "./sql-text.js";

const DEFAULT_FETCH_ROWS = 10_000;

export async function readTable(database: Database, request: OpenRequest): Promise<SourceTable> {
  const options = new OptionReader(request.options);
  const from = relationOf(options);
  const prefix = options.text("prepareQuery")?.concat(" ") ?? "";
  const connection = await Connection.open(database, request.signal);
  const described = await connection
    .describe(`${prefix}SELECT * FROM ${from} WHERE 1 = 0`)
    .finally(() => connection.close());
  const columns = new Map(columnsOf(described, request, options));
  const { dialect } = database;
  const target = { dialect, columns, zone: timeZoneOf(request.timeZone) };
  const partitions = partitionsOf(options, target);
  const fetchRows = options.number("fetchsize", "a whole number", Number.isSafeInteger) ?? 0;

  const scan = (wanted: ScanRequest): SourceScan => {
    const read = wanted.columns.map((name) => columns.get(name) as ReadColumn);
    const list = read.map(({ stored }) => dialect.selected(stored, dialect.quote(stored.name))).join(", ") || "1";
    const readers = read.map(({ stored, type }) => cellReader(stored, type, target.zone));
    const { conditions, limit } = pushedDown(wanted, target, options);
    const statements = partitions.map((own) => {
      const all = [...conditions, ...own];
      const rest = all.length === 0 ? sql`FROM ${from}` : sql`FROM ${from} WHERE ${joined(all, " AND ")}`;
      const select = limit === undefined ? sql`SELECT ${list} ${rest}` : dialect.limited(list, rest, limit);
      return statementOf([prefix, ...select], dialect);
    });
    const partitionOf = (statement: (typeof statements)[number]): SourcePartition =>
      async function* (signal) {
        const own = await Connection.open(database, signal);
        try {
          for await (const page of own.pages(statement, fetchRows > 0 ? fetchRows : DEFAULT_FETCH_ROWS))
            yield page.map((cells) => readers.map((reader, i) => reader(cells[i])));
        } finally {
          own.close();
        }
      };
    const count = statements.length === 1 ? "" : `Partitions: ${statements.length}, `;
    const description = `${count}Query: ${statements[0]?.text.replace(/\s*\n\s*/g, " ") ?? "none"}`;
    return { partitions: statements.map(partitionOf), description };
  };
  return { schema: structType([...columns].map(([name, { type }]) => field(name, type))), scan };
}

/** Both options are SQL for the database, as they are in Spark. */
function relationOf(options: OptionReader): string {
  const [table, query] = [options.text("dbtable")?.trim(), options.text("query")?.trim().replace(/;$/, "")];
  if (table && !query) return table;
  // The line break ends a comment.
  if (query && !table) return `(${query}\n) firesteel_query`;
  throw new FiresteelError("FIRESTEEL_INVALID_OPTION", "Set one of the options dbtable and query.");
}

/** The columns by the names that the engine will use. */
function columnsOf(
  described: readonly DatabaseColumn[],
  { schema }: OpenRequest,
  options: OptionReader,
): [string, ReadColumn][] {
  const repeated = described.find(({ name }, i) => described.findIndex((other) => other.name === name) < i);
  if (repeated !== undefined)
    throw new FiresteelError(
      "COLUMN_ALREADY_EXISTS",
      `The query has two columns named \`${repeated.name}\`. Rename one.`,
    );
  const resolve = ({ name, type }: Field): ReadColumn => ({ stored: findColumn(described, name), type });
  if (schema !== undefined) return schema.fields.map((each) => [each.name, resolve(each)]);
  const custom = options.text("customSchema");
  const types = new Map((custom ? parseSchema(custom) : []).map(resolve).map(({ stored, type }) => [stored, type]));
  const keepsNtz = options.flag("preferTimestampNTZ");
  const usual = (type: DataType): DataType => {
    if (type.kind === "array") return { ...type, element: usual(type.element) };
    return type.kind === "timestamp_ntz" && !keepsNtz ? TIMESTAMP : type;
  };
  return described.map((stored) => [stored.name, { stored, type: types.get(stored) ?? usual(stored.type) }]);
}

/** By its exact name, or else in any case. */
export function findColumn<C extends { readonly name: string }>(columns: readonly C[], name: string): C {
  const found =
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  if (found !== undefined) return found;
  const hint = didYouMean(
    name,
    columns.map((column) => column.name),
  );
  throw new FiresteelError("COLUMN_NOT_DEFINED_IN_TABLE", `The database table has no column \`${name}\`.${hint}`);
}

/** The limit goes only with conditions that are exact, as others could use it up on rows that are not wanted. */
function pushedDown(
  { filters, limit }: ScanRequest,
  target: Target,
  options: OptionReader,
): { conditions: Sql[]; limit?: number } {
  const conditions: Sql[] = [];
  let isExact = true;
  // A partition's bounds take two.
  let room = target.dialect.maxParameters - 2;
  for (const filter of filters) {
    const condition = options.flag("pushDownPredicate") === false ? undefined : conditionOf(filter, target);
    const size = condition?.sql.filter((piece) => typeof piece !== "string").length ?? 0;
    const fits = condition !== undefined && size <= room;
    isExact &&= fits && condition.isExact;
    if (!fits) continue;
    conditions.push(condition.sql);
    room -= size;
  }
  return { conditions, limit: isExact && options.flag("pushDownLimit") !== false ? limit : undefined };
}
