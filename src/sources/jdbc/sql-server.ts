import { Readable } from "node:stream";
import type * as tedious from "tedious";
import * as types from "../../core/data-types.js";
import type { Address } from "./address.js";
import type { Cell, DatabaseColumn, Dialect, Driver, Statement } from "./dialect.js";
import { bufferOf, CONNECT_MILLIS, importDriver, inPages } from "./drivers.js";
import { bound, comparison, type Sql, sql } from "./sql-text.js";
import { unquoted } from "./table-name.js";

const TYPES: Readonly<Record<string, types.DataType>> = {
  bit: types.BOOLEAN,
  tinyint: types.SMALLINT,
  smallint: types.SMALLINT,
  int: types.INT,
  bigint: types.BIGINT,
  real: types.FLOAT,
  float: types.DOUBLE,
  money: types.decimalType(19, 4),
  smallmoney: types.decimalType(10, 4),
  date: types.DATE,
  datetime: types.TIMESTAMP_NTZ,
  datetime2: types.TIMESTAMP_NTZ,
  smalldatetime: types.TIMESTAMP_NTZ,
  datetimeoffset: types.TIMESTAMP,
  ...Object.fromEntries(["binary", "varbinary", "image", "timestamp"].map((name) => [name, types.BINARY])),
};

const NEW_TYPES: Partial<Record<types.DataType["kind"], string>> = {
  boolean: "bit",
  tinyint: "smallint",
  smallint: "smallint",
  int: "int",
  bigint: "bigint",
  float: "real",
  double: "float",
  string: "nvarchar(max)",
  binary: "varbinary(max)",
  date: "date",
  timestamp: "datetimeoffset(6)",
  timestamp_ntz: "datetime2(6)",
};

const MISSING_OBJECT = 208;

/** `declared` is such as `decimal(10,2)`. */
export function sqlServerColumn(name: string, declared: string): DatabaseColumn {
  const [native, ...sizes] = declared.split(/[(,)]/);
  const [first, second] = sizes.map(Number);
  if (native === "decimal" || native === "numeric")
    return { name, native, type: types.decimalType(first, second), isComparable: true };
  const type = TYPES[native] ?? types.STRING;
  // Bytes compare without their last zeros, and we read no tick that is shorter than a microsecond.
  const isOdd = type === types.BINARY || native === "datetime" || (types.isDatetime(type) && first > 6);
  return { name, native, type, isComparable: type === types.STRING ? /^n?(var)?char$/.test(native) : !isOdd };
}

async function connect({
  host,
  port,
  instance,
  database,
  user,
  password,
  encryption,
  properties,
}: Address): Promise<Driver> {
  const { Connection, Request, TYPES: kinds } = await importDriver<typeof tedious>("tedious");
  properties.limitTo("integratedSecurity", "false");
  properties.limitTo("authentication", "SqlPassword", "NotSpecified");
  const connection = new Connection({
    server: host,
    authentication: { type: "default", options: { userName: user, password } },
    options: {
      ...(port === undefined && instance !== undefined ? { instanceName: instance } : { port: port ?? 1433 }),
      database,
      encrypt: properties.text("encrypt")?.toLowerCase() === "strict" ? "strict" : encryption !== "disable",
      trustServerCertificate: encryption === "require",
      connectTimeout: CONNECT_MILLIS,
      requestTimeout: 0,
      appName: properties.text("applicationName") ?? "firesteel",
    },
  });
  connection.on("error", () => undefined);
  await new Promise<void>((resolve, reject) => connection.connect((error) => (error ? reject(error) : resolve())));
  const stream = ({ text, values }: Statement): Readable => {
    const rows = new Readable({ objectMode: true, read: () => request.resume() });
    const request = new Request(text, (error) => (error ? rows.destroy(error) : rows.push(null)));
    request.on("row", (cells: { value: Cell }[]) => rows.push(cells.map(({ value }) => value)) || request.pause());
    for (const [i, cell] of values.entries()) {
      const kind = typeof cell === "number" ? kinds.Float : typeof cell === "boolean" ? kinds.Bit : kinds.NVarChar;
      if (cell instanceof Uint8Array) {
        // For no bytes tedious would send the type varbinary(0), which there is not.
        request.addParameter(`p${i + 1}`, kinds.VarBinary, bufferOf(cell), { length: Math.max(1, cell.length) });
      } else request.addParameter(`p${i + 1}`, kind, cell);
    }
    // A statement with parameters runs in a scope of its own, which no transaction or temporary table outlasts.
    if (values.length === 0) connection.execSqlBatch(request);
    else connection.execSql(request);
    return rows;
  };
  return {
    run: (statement) => stream(statement).toArray(),
    async describe(query) {
      // The query itself is run first because it raises errors that the description would only list.
      await stream({ text: query, values: [] }).toArray();
      const text =
        "SELECT name, COALESCE(system_type_name, user_type_name), error_message " +
        "FROM sys.dm_exec_describe_first_result_set(@p1, NULL, 0) ORDER BY column_ordinal";
      return (await stream({ text, values: [query] }).toArray()).map(([name, declared, error]) => {
        if (error !== null) throw new Error(error);
        return sqlServerColumn(name, declared);
      });
    },
    pages: (statement, rows) => inPages(stream(statement), rows),
    close: () => connection.close(),
  };
}

function operand({ type }: DatabaseColumn, value: Cell): Sql {
  const exact =
    type.kind === "decimal" ? `decimal(38, ${type.scale})` : types.isIntegral(type) ? "bigint" : NEW_TYPES[type.kind];
  return types.isFloating(type) || exact === undefined ? bound(value) : sql`CAST(${bound(value)} AS ${exact})`;
}

export const sqlServer: Dialect = {
  name: "SQL Server",
  passwordVariable: "SQLCMDPASSWORD",
  maxParameters: 2000,
  maxInsertRows: 1000,
  setup: ["SET XACT_ABORT ON"],
  begin: "BEGIN TRANSACTION",
  hasTransactionalDdl: true,
  connect,
  isMissingTable: (error) => (error as { number?: number } | undefined)?.number === MISSING_OBJECT,
  quote: (name) => `[${name.replaceAll("]", "]]")}]`,
  placeholder: (position) => `@p${position}`,
  limited: (columns, rest, limit) => sql`SELECT TOP (${String(limit)}) ${columns} ${rest}`,
  // tedious would make a double of a decimal, and a `Date` of a time.
  selected({ type, native }, name) {
    if (type.kind === "decimal") return `CONVERT(varchar(50), ${name}${native.endsWith("money") ? ", 2" : ""})`;
    if (type.kind === "timestamp") return `CONVERT(varchar(27), CAST(SWITCHOFFSET(${name}, 0) AS datetime2), 121)`;
    if (types.isDatetime(type)) return `CONVERT(varchar(27), ${name}, 121)`;
    return type.kind === "string" && !/char$|text$/.test(native) ? `CAST(${name} AS nvarchar(max))` : name;
  },
  operand,
  // Text becomes neither bytes nor, with six decimals, a `datetime` by itself.
  inserted: (column, value) =>
    column.type.kind === "binary" || types.isDatetime(column.type) ? operand(column, value) : bound(value),
  // Every collation ignores spaces at the end, so none is exact. Equal strings are equal in all of them.
  compareText: (name, operator, values) =>
    operator === "=" || operator === "in"
      ? { sql: comparison(name, operator, values.map(bound)), isExact: false }
      : undefined,
  typeSql: (type) => (type.kind === "decimal" ? `decimal(${type.precision}, ${type.scale})` : NEW_TYPES[type.kind]),
  textSql: (kind, length) => `n${kind.toLowerCase()}(${length > 4000 ? "max" : length})`,
  rename(staged, target, replaces) {
    const [from, to] = [staged.join("."), unquoted(target[target.length - 1])].map((name) =>
      name.replaceAll("'", "''"),
    );
    return [...(replaces ? [`DROP TABLE ${target.join(".")}`] : []), `EXEC sp_rename N'${from}', N'${to}'`];
  },
  temporary: (name, columns, from) => ({
    name: `#${name}`,
    create: `SELECT ${columns} INTO #${name} FROM ${from} WHERE 1 = 0`,
  }),
  empty: (table) => `TRUNCATE TABLE ${table}`,
};
