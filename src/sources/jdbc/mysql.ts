import type * as mysql2 from "mysql2";
import * as types from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Address } from "./address.js";
import type { Cell, DatabaseColumn, Dialect, Driver, Statement } from "./dialect.js";
import { bufferOf, CONNECT_MILLIS, codeOf, decimalColumn, importDriver, inPages, withEncryption } from "./drivers.js";
import { bound, comparison, prefixPattern, sql } from "./sql-text.js";
import { unquoted, unusedName } from "./table-name.js";

/** The protocol's codes for types, with our type for a signed column and for an unsigned one. */
const TYPES: Readonly<Record<number, readonly types.DataType[]>> = {
  1: [types.TINYINT, types.SMALLINT],
  2: [types.SMALLINT, types.INT],
  3: [types.INT, types.BIGINT],
  4: [types.FLOAT],
  5: [types.DOUBLE],
  7: [types.TIMESTAMP],
  8: [types.BIGINT, types.decimalType(20, 0)],
  9: [types.INT],
  10: [types.DATE],
  12: [types.TIMESTAMP_NTZ],
};
const CODE = { tinyint: 1, time: 11, year: 13, bit: 16, vector: 242, json: 245, decimal: 246, geometry: 255 };
const UNSIGNED_FLAG = 32;
const BINARY_CHARSET = 63;

const NEW_TYPES: Partial<Record<types.DataType["kind"], string>> = {
  boolean: "BIT(1)",
  tinyint: "TINYINT",
  smallint: "SMALLINT",
  int: "INTEGER",
  bigint: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "LONGTEXT CHARACTER SET utf8mb4",
  binary: "LONGBLOB",
  date: "DATE",
  timestamp: "TIMESTAMP(6)",
  timestamp_ntz: "DATETIME(6)",
};

function columnOf(field: mysql2.FieldPacket, hasBooleans: boolean): DatabaseColumn {
  const { name, columnType: code = 0, columnLength: length = 0, decimals, characterSet } = field;
  const isUnsigned = ((field.flags as number) & UNSIGNED_FLAG) !== 0;
  const column = (type: types.DataType, isComparable: boolean, native = ""): DatabaseColumn => ({
    name,
    type,
    native,
    isComparable,
  });
  if (code === CODE.tinyint && length === 1 && hasBooleans) return column(types.BOOLEAN, true, "tinyint(1)");
  if (code in TYPES) return column(TYPES[code][Number(isUnsigned)] ?? TYPES[code][0], true);
  if (code === CODE.bit) return column(length === 1 ? types.BOOLEAN : types.BINARY, length === 1);
  if (code === CODE.year) return column(types.SMALLINT, false);
  if (code === CODE.time || code === CODE.json) return column(types.STRING, false);
  if (code === CODE.geometry || code === CODE.vector) return column(types.BINARY, false, "object");
  // The length counts the point and the sign.
  if (code === CODE.decimal)
    return { name, native: "", ...decimalColumn(length - Number(decimals > 0) - Number(!isUnsigned), decimals) };
  return column(characterSet === BINARY_CHARSET ? types.BINARY : types.STRING, true);
}

async function connect(address: Address): Promise<Driver> {
  const { createConnection } = await importDriver<typeof mysql2>("mysql2");
  const { host, port = 3306, database, user, password, properties, encryption } = address;
  const lacksTls = (error: unknown): boolean => codeOf(error) === "HANDSHAKE_NO_SSL_SUPPORT";
  // A broken connection is reported to the connection, and not to a stream of its rows.
  let onBreak: ((error: Error) => void) | undefined;
  const connection = await withEncryption(address, lacksTls, (tls) => {
    const made = createConnection({
      ...{ host, port, database, user, password },
      ssl: tls && { ...(tls as mysql2.SslOptions), verifyIdentity: encryption === "verify-full" },
      charset: "utf8mb4",
      connectTimeout: CONNECT_MILLIS,
      flags: ["-LOCAL_FILES"],
      maxPreparedStatements: 8,
      ...{ rowsAsArray: true, supportBigNumbers: true, bigNumberStrings: true, dateStrings: true, jsonStrings: true },
    });
    made.on("error", (error) => onBreak?.(error));
    return new Promise<mysql2.Connection>((resolve, reject) =>
      made.connect((error) => {
        if (!error) return resolve(made);
        made.destroy();
        reject(error);
      }),
    );
  });
  const parameters = (values: readonly Cell[]) =>
    values.map((cell) => (cell instanceof Uint8Array ? bufferOf(cell) : cell));
  let isBusy = false;
  const query = ({ text, values }: Statement): Promise<{ rows: Cell[][]; fields: mysql2.FieldPacket[] }> =>
    new Promise((resolve, reject) => {
      isBusy = true;
      const done = (error: Error | null, rows: unknown, fields: mysql2.FieldPacket[]): void => {
        isBusy = false;
        if (error) reject(error);
        else resolve({ rows: rows as Cell[][], fields });
      };
      if (values.length === 0) connection.query(text, done);
      else connection.execute(text, parameters(values), done);
    });
  return {
    run: async (statement) => (await query(statement)).rows,
    describe: async (text) =>
      (await query({ text, values: [] })).fields.map((each) =>
        columnOf(each, properties.flag("tinyInt1isBit") ?? true),
      ),
    async *pages({ text, values }, rows) {
      isBusy = true;
      // Only a prepared statement gives a FLOAT all its digits.
      const stream = connection.execute(text, parameters(values)).stream({ highWaterMark: rows });
      onBreak = (error) => stream.destroy(error);
      yield* inPages(stream, rows);
      isBusy = false;
    },
    close() {
      onBreak = undefined;
      if (!isBusy) return connection.end(() => undefined);
      connection.destroy();
      // That only ends our half of the socket, and the server would go on sending rows.
      (connection as unknown as { stream: { destroy(): void } }).stream.destroy();
    },
  };
}

export const mysql: Dialect = {
  name: "MySQL or MariaDB",
  passwordVariable: "MYSQL_PWD",
  maxParameters: 65_535,
  maxInsertRows: Number.POSITIVE_INFINITY,
  setup: [
    // Without strict mode a value that does not fit is silently changed. A slow consumer must not time the server out.
    "SET time_zone = '+00:00', sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES'), net_write_timeout = 86400",
  ],
  // CREATE TABLE would end a transaction that BEGIN had started.
  begin: "SET autocommit = 0",
  hasTransactionalDdl: false,
  connect,
  isMissingTable: (error) => codeOf(error) === "ER_NO_SUCH_TABLE",
  quote: (name) => `\`${name.replaceAll("`", "``")}\``,
  placeholder: () => "?",
  limited: (columns, rest, limit) => sql`SELECT ${columns} ${rest} LIMIT ${String(limit)}`,
  selected: ({ native }, name) => (native === "object" ? `CAST(${name} AS BINARY)` : name),
  operand({ type }, value) {
    // A number is otherwise compared with text as a double.
    const exact =
      type.kind === "decimal" ? `DECIMAL(65, ${type.scale})` : types.isIntegral(type) ? "SIGNED" : undefined;
    return exact === undefined ? bound(value) : sql`CAST(${bound(value)} AS ${exact})`;
  },
  compareText(name, operator, values) {
    const bytewise = `CAST(CONVERT(${name} USING utf8mb4) AS BINARY)`;
    const texts = operator === "startsWith" ? values.map(prefixPattern) : values;
    const test = (left: string, cells: readonly Cell[]) =>
      operator === "startsWith"
        ? sql`${left} LIKE ${bound(cells[0])} ESCAPE '!'`
        : comparison(left, operator, cells.map(bound));
    const exact = test(
      bytewise,
      texts.map((text) => Buffer.from(text)),
    );
    // The column's own collation lets an index help. It refuses characters that its character set lacks.
    const mayUseIndex =
      (operator === "=" || operator === "in") && values.every((value) => /^[\w .,:@/+-]*$/.test(value));
    return { sql: mayUseIndex ? sql`(${test(name, texts)} AND ${exact})` : exact, isExact: true };
  },
  typeSql: (type) => (type.kind === "decimal" ? `DECIMAL(${type.precision}, ${type.scale})` : NEW_TYPES[type.kind]),
  textSql: (kind, length) => `${kind}(${length}) CHARACTER SET utf8mb4`,
  async checkReplaceable(run, table) {
    const [name, schema = null] = table.map(unquoted).reverse();
    const found = await run({
      text:
        "SELECT 'a foreign key refers to it' FROM information_schema.referential_constraints " +
        "WHERE unique_constraint_schema = COALESCE(?, DATABASE()) AND referenced_table_name = ? " +
        "AND NOT (constraint_schema = unique_constraint_schema AND table_name = referenced_table_name) " +
        "UNION ALL SELECT 'it is a view' FROM information_schema.views " +
        "WHERE table_schema = COALESCE(?, DATABASE()) AND table_name = ?",
      values: [schema, name, schema, name],
    });
    if (found.length === 0) return;
    const detail = `${table.join(".")} cannot be overwritten: ${found[0][0]}. Append to it, or write to another table.`;
    throw new FiresteelError("FAILED_JDBC.DROP_TABLE", detail);
  },
  rename(staged, target, replaces) {
    const [from, to, old] = [staged, target, unusedName(target)].map((name) => name.join("."));
    return replaces
      ? [`RENAME TABLE ${to} TO ${old}, ${from} TO ${to}`, `DROP TABLE ${old}`]
      : [`RENAME TABLE ${from} TO ${to}`];
  },
  temporary: (name, columns, from) => ({
    name,
    create: `CREATE TEMPORARY TABLE ${name} AS SELECT ${columns} FROM ${from} WHERE 1 = 0`,
  }),
  // TRUNCATE cannot be rolled back.
  empty: (table) => `DELETE FROM ${table}`,
};
