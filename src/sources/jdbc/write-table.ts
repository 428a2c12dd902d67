import { type Field, typeSql } from "../../core/data-types.js";
import { FiresteelError, invalidArgument } from "../../core/errors.js";
import { timeZoneOf } from "../../core/time-zone.js";
import { readColumnType } from "../../sql/commands/clauses.js";
import { OptionReader } from "../../text/options.js";
import { parseWhole } from "../../text/token-reader.js";
import type { SaveRequest } from "../data-source.js";
import { cellWriter } from "./cells.js";
import { Connection, type Database, MISSING_TABLE } from "./connection.js";
import type { DatabaseColumn, Dialect } from "./dialect.js";
import { findColumn } from "./read-table.js";
import { bound, type Sql, statementOf } from "./sql-text.js";
import { parseTableName, unusedName } from "./table-name.js";

const DEFAULT_BATCH_ROWS = 1000;

/** A statement is sent once its strings and bytes are this long, which stays under MySQL's usual limit on a packet. */
const MAX_BATCH_LENGTH = 1_000_000;

/**
 * All rows go in one transaction. An overwrite puts them in a new table first and touches the old one last, so a
 * failure leaves it whole, and the query may read it.
 */
export async function writeTable(database: Database, request: SaveRequest): Promise<void> {
  const { dialect } = database;
  const { mode, schema, signal } = request;
  const options = new OptionReader(request.options);
  const name = options.text("dbtable");
  if (name === undefined) throw new FiresteelError("FIRESTEEL_INVALID_OPTION", "To write, set the option dbtable.");
  if (schema.fields.length === 0) throw invalidArgument("A database table needs at least one column.");
  options.limitTo("cascadeTruncate", "false");
  options.limitTo("tableComment", "");
  const target = parseTableName(name, dialect.quote);
  const table = target.join(".");
  const connection = await Connection.open(database, signal);
  const columnsIn = async (relation: string): Promise<DatabaseColumn[]> =>
    connection.describe(`SELECT * FROM ${relation} WHERE 1 = 0`);
  const matched = (columns: DatabaseColumn[]): DatabaseColumn[] =>
    schema.fields.map((f) => findColumn(columns, f.name));
  let leftover: string | undefined;
  try {
    const existing = await columnsIn(table).catch((error: unknown) => {
      if (error instanceof FiresteelError && error.code === MISSING_TABLE) return undefined;
      throw error;
    });
    if (existing && mode === "ignore") return;
    if (existing && mode === "errorifexists") {
      const detail = `The database has a table ${table} already. Use mode("append") or mode("overwrite").`;
      throw new FiresteelError("TABLE_OR_VIEW_ALREADY_EXISTS", detail);
    }
    if (existing && mode === "overwrite") await dialect.checkReplaceable?.(connection.run, target);
    await connection.run(dialect.begin);
    const staged = unusedName(target);
    if (existing && mode === "append") await insertAll(connection, dialect, table, matched(existing), request);
    else if (existing && options.flag("truncate")) {
      const columns = matched(existing);
      const list = listOf(columns, dialect);
      const temporary = dialect.temporary(staged[staged.length - 1], list, table);
      await connection.run(temporary.create);
      await insertAll(connection, dialect, temporary.name, columns, request);
      await connection.run(dialect.empty(table));
      await connection.run(`INSERT INTO ${table} (${list}) SELECT ${list} FROM ${temporary.name}`);
    } else {
      const own = staged.join(".");
      await connection.run(createTableSql(own, schema.fields, dialect, options));
      if (!dialect.hasTransactionalDdl) leftover = own;
      await insertAll(connection, dialect, own, matched(await columnsIn(own)), request);
      for (const statement of dialect.rename(staged, target, existing !== undefined)) await connection.run(statement);
      leftover = undefined;
    }
    await connection.run("COMMIT");
  } finally {
    connection.close();
    if (leftover !== undefined) await dropQuietly(database, leftover);
  }
}

/** The write's own error is the one to report. */
async function dropQuietly(database: Database, table: string): Promise<void> {
  const connection = await Connection.open(database, undefined).catch(() => undefined);
  await connection?.run(`DROP TABLE IF EXISTS ${table}`).catch(() => undefined);
  connection?.close();
}

function listOf(columns: readonly DatabaseColumn[], { quote }: Dialect): string {
  return columns.map(({ name }) => quote(name)).join(", ");
}

function cannotStore({ name, type }: Omit<Field, "nullable">, dialect: Dialect): FiresteelError {
  const detail = `${dialect.name} cannot store \`${name}\`, which is ${typeSql(type)}. Convert it with to_json() or cast().`;
  return new FiresteelError("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", detail);
}

function createTableSql(table: string, fields: readonly Field[], dialect: Dialect, options: OptionReader): string {
  const text = options.text("createTableColumnTypes");
  const stated = text
    ? parseWhole(text, (reader) =>
        reader.list(() => [findColumn(fields, reader.name()), readColumnType(reader)] as const),
      )
    : [];
  const types = new Map(stated);
  const columns = fields.map((column) => {
    const { type = column.type, limit } = types.get(column) ?? {};
    const own = limit ? dialect.textSql(limit.pads ? "CHAR" : "VARCHAR", limit.length) : dialect.typeSql(type);
    if (own === undefined) throw cannotStore({ name: column.name, type }, dialect);
    return `${dialect.quote(column.name)} ${own} ${column.nullable ? "NULL" : "NOT NULL"}`;
  });
  return `CREATE TABLE ${table} (${columns.join(", ")}) ${options.text("createTableOptions") ?? ""}`.trim();
}

/** `columns` are the table's, in the order of the rows' own. */
async function insertAll(
  connection: Connection,
  dialect: Dialect,
  table: string,
  columns: readonly DatabaseColumn[],
  { schema, pages, timeZone, options }: SaveRequest,
): Promise<void> {
  const isCount = (n: number): boolean => Number.isInteger(n) && n > 0;
  const wanted = new OptionReader(options).number("batchsize", "a whole number above 0", isCount) ?? DEFAULT_BATCH_ROWS;
  const batchRows = Math.min(wanted, dialect.maxInsertRows, Math.floor(dialect.maxParameters / columns.length));
  const writers = schema.fields.map((column, i) => {
    const write = cellWriter(column.type, columns[i].type, timeZoneOf(timeZone));
    if (write === undefined) throw cannotStore(column, dialect);
    return write;
  });
  const head = `INSERT INTO ${table} (${listOf(columns, dialect)}) VALUES (`;
  let batch = { pieces: [] as Sql[number][], rows: 0, length: 0 };
  const send = async (): Promise<void> => {
    if (batch.rows > 0) await connection.run(statementOf([...batch.pieces, ")"], dialect));
    batch = { pieces: [], rows: 0, length: 0 };
  };
  for await (const page of pages) {
    for (const row of page) {
      for (const [i, write] of writers.entries()) {
        const cell = write(row.get(i));
        const before = i > 0 ? ", " : batch.rows > 0 ? "), (" : head;
        batch.pieces.push(before, ...(dialect.inserted?.(columns[i], cell) ?? bound(cell)));
        if (typeof cell === "string" || cell instanceof Uint8Array) batch.length += cell.length;
      }
      if (++batch.rows >= batchRows || batch.length >= MAX_BATCH_LENGTH) await send();
    }
  }
  await send();
}
