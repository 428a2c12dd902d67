import { FiresteelError } from "../core/errors.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Options } from "../plan/scan.js";
import type { Properties } from "../sql/commands/command.js";
import { parseExpression } from "../sql/parse.js";
import { commentsOf, fieldOf, nameSql, typeOf } from "./columns.js";
import type { TableEntry } from "./entries.js";
import { CATALOG, keyOf } from "./names.js";
import type { Warehouse } from "./warehouse.js";

/** The options as a format takes them. */
export function optionsOf(options: Properties = {}): Options {
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key.toLowerCase(), value]));
}

/** A read of whatever files the table has when an action starts. */
export function tablePlan(table: TableEntry, warehouse: Warehouse): ParsedPlan {
  const read: ParsedPlan = {
    kind: "Read",
    format: table.format,
    paths: [warehouse.locationOf(table)],
    options: optionsOf(table.options),
    schema: table.columns.map(fieldOf),
    schemaOrigin: "given",
    table: {
      partitionColumns: table.partitionColumns,
      buckets: table.buckets,
      statistics: table.statistics,
      verify: () => verifyTable(table, warehouse),
    },
  };
  const charLengths = table.columns.map(typeOf).map(({ limit }) => (limit?.pads ? limit.length : undefined));
  const padded = table.columns.flatMap(({ name }, i) =>
    charLengths[i] === undefined ? [] : [[name, paddedTo(name, charLengths[i])] as const],
  );
  const child: ParsedPlan =
    table.location === undefined || padded.length === 0 ? read : { kind: "WithColumns", child: read, columns: padded };
  const qualifier = [CATALOG, table.database, table.name];
  return { kind: "Named", qualifier, child, charLengths, comments: commentsOf(table.columns) };
}

/** An insert pads a CHAR, but an external table's files may have been written otherwise. */
function paddedTo(name: string, length: number): ParsedExpression {
  return parseExpression(`rpad(${nameSql(name)}, greatest(length(${nameSql(name)}), ${length}))`);
}

/** Throws unless the table's files can still be read and written as `table` describes them. */
export function verifyTable(table: TableEntry, warehouse: Warehouse): void {
  const now = warehouse.read().tables.get(keyOf(table));
  const layoutOf = (entry: TableEntry): string => {
    const columns = entry.columns.slice(0, table.columns.length - table.partitionColumns.length);
    const fields = columns.map(({ name, type }) => [name, type]);
    return JSON.stringify([warehouse.locationOf(entry), entry.format, entry.partitionColumns, fields]);
  };
  if (now === table || (now?.kind === "table" && layoutOf(now) === layoutOf(table))) return;
  throw new FiresteelError(
    "TABLE_OR_VIEW_NOT_FOUND",
    `The table \`${keyOf(table)}\` has been dropped, moved or redefined since this query named it. Make the query again.`,
  );
}
