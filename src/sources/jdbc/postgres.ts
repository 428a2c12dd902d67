import type * as pg from "pg";
import * as types from "../../core/data-types.js";
import { messageOf } from "../../core/errors.js";
import type { Address } from "./address.js";
import { textOf } from "./cells.js";
import type { Cell, DatabaseColumn, Dialect, Driver, Statement } from "./dialect.js";
import { CONNECT_MILLIS, codeOf, decimalColumn, importDriver, withEncryption } from "./drivers.js";
import { bound, comparison, prefixPattern, sql } from "./sql-text.js";

/** Each type's OID, that of its array, its name and our type. A type that is not here is read as its text. */
const TYPES: readonly (readonly [number, number, string, types.DataType])[] = [
  [16, 1000, "boolean", types.BOOLEAN],
  [17, 1001, "bytea", types.BINARY],
  [20, 1016, "bigint", types.BIGINT],
  [21, 1005, "smallint", types.SMALLINT],
  [23, 1007, "integer", types.INT],
  [25, 1009, "text", types.STRING],
  [700, 1021, "real", types.FLOAT],
  [701, 1022, "double precision", types.DOUBLE],
  [1042, 1014, "char", types.STRING],
  [1043, 1015, "varchar", types.STRING],
  [1082, 1182, "date", types.DATE],
  [1114, 1115, "timestamp", types.TIMESTAMP_NTZ],
  [1184, 1185, "timestamptz", types.TIMESTAMP],
  [1700, 1231, "numeric", types.decimalType(38, 18)],
  [2950, 2951, "uuid", types.STRING],
];

/** These strings do not compare as their text does: one ignores its padding, and the other its case. */
const UNLIKE_TEXT = ["char", "uuid"];

function columnOf({ name, dataTypeID, dataTypeModifier }: pg.FieldDef, isUtf8: boolean): DatabaseColumn {
  const found = TYPES.find(([own, array]) => dataTypeID === own || dataTypeID === array);
  if (found === undefined) return { name, native: "other", type: types.STRING, isComparable: false };
  const [own, , native, usual] = found;
  const modifier = dataTypeModifier - 4;
  let scalar = { type: usual, isComparable: usual !== types.STRING || (isUtf8 && !UNLIKE_TEXT.includes(native)) };
  // The scale is the low 11 bits, with a sign.
  if (native === "numeric")
    scalar =
      modifier < 0 ? { type: usual, isComparable: false } : decimalColumn(modifier >> 16, (modifier << 21) >> 21);
  if (dataTypeID === own) return { name, native, ...scalar };
  return { name, native: `${native}[]`, type: types.arrayType(scalar.type), isComparable: false };
}

async function connect(address: Address): Promise<Driver> {
  const { Client } = await importDriver<typeof pg>("pg");
  const { host, port = 5432, database, user, password, properties } = address;
  const lacksTls = (error: unknown): boolean => /does not support SSL/.test(messageOf(error));
  const client = await withEncryption(address, lacksTls, async (tls) => {
    const made = new Client({
      ...{ host, port, database, user, password },
      ssl: tls ?? false,
      options: properties.text("options"),
      application_name: properties.text("ApplicationName") ?? "firesteel",
      connectionTimeoutMillis: CONNECT_MILLIS,
      // pg's own parsers lose microseconds and apply the local zone.
      types: { getTypeParser: () => (text: string) => text },
    });
    // A broken connection also fails the statement that is running, or the next one.
    made.on("error", () => undefined);
    await made.connect().catch((error) => {
      made.end().catch(() => undefined);
      throw error;
    });
    return made;
  });
  const query = ({ text, values }: Statement): Promise<pg.QueryArrayResult<Cell[]>> =>
    client.query({ text, values: values.map((cell) => (cell === null ? null : textOf(cell))), rowMode: "array" });
  const run = async (text: string, ...values: Cell[]): Promise<Cell[][]> => (await query({ text, values })).rows;
  const close = (): void => void client.end().catch(() => undefined);
  const schema = properties.text("currentSchema");
  if (schema !== undefined) {
    await run("SELECT set_config('search_path', $1, false)", schema).catch((error) => {
      close();
      throw error;
    });
  }
  return {
    run: async (statement) => (await query(statement)).rows,
    async describe(text) {
      const [[encoding]] = await run("SHOW server_encoding");
      const { fields } = await client.query({ text, queryMode: "extended" } as pg.QueryConfig);
      return fields.map((each) => columnOf(each, encoding === "UTF8"));
    },
    async *pages({ text, values }, rows) {
      await run("BEGIN; SET LOCAL cursor_tuple_fraction = 1");
      await query({ text: `DECLARE firesteel_rows NO SCROLL CURSOR FOR ${text}`, values });
      for (let isFull = true; isFull; ) {
        const page = await run(`FETCH ${rows} FROM firesteel_rows`);
        isFull = page.length === rows;
        yield page;
      }
    },
    close,
  };
}

function typeSql(type: types.DataType): string | undefined {
  if (type.kind === "decimal") return `numeric(${type.precision}, ${type.scale})`;
  if (type.kind === "array") return type.element.kind === "array" ? undefined : typeSql(type.element)?.concat("[]");
  return TYPES.find(([, , , ours]) => ours.kind === (type.kind === "tinyint" ? "smallint" : type.kind))?.[2];
}

export const postgres: Dialect = {
  name: "PostgreSQL",
  passwordVariable: "PGPASSWORD",
  maxParameters: 32_767,
  maxInsertRows: Number.POSITIVE_INFINITY,
  setup: [
    "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET extra_float_digits = 3; SET bytea_output = 'hex'; SET client_encoding = 'UTF8'",
  ],
  begin: "BEGIN",
  hasTransactionalDdl: true,
  connect,
  isMissingTable: (error) => codeOf(error) === "42P01",
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  placeholder: (position) => `$${position}`,
  limited: (columns, rest, limit) => sql`SELECT ${columns} ${rest} LIMIT ${String(limit)}`,
  selected: (_, name) => name,
  operand: ({ type, native }, value) =>
    sql`${bound(value)}::${types.isIntegral(type) ? "bigint" : types.isFloating(type) ? "float8" : native}`,
  compareText(name, operator, values) {
    if (values.some((value) => value.includes("\0"))) return undefined;
    const bytewise = `${name} COLLATE "C"`;
    if (operator === "startsWith")
      return { sql: sql`${bytewise} LIKE ${bound(prefixPattern(values[0]))} ESCAPE '!'`, isExact: true };
    const exact = comparison(bytewise, operator, values.map(bound));
    if (operator !== "=" && operator !== "in") return { sql: exact, isExact: true };
    // Equal bytes are equal in every collation, and the column's own is the one that its indexes have.
    return { sql: sql`(${comparison(name, operator, values.map(bound))} AND ${exact})`, isExact: true };
  },
  typeSql,
  textSql: (kind, length) => `${kind}(${length})`,
  rename: (staged, target, replaces) => [
    ...(replaces ? [`DROP TABLE ${target.join(".")}`] : []),
    `ALTER TABLE ${staged.join(".")} RENAME TO ${target[target.length - 1]}`,
  ],
  temporary: (name, columns, from) => ({
    name,
    create: `CREATE TEMPORARY TABLE ${name} ON COMMIT DROP AS SELECT ${columns} FROM ${from} WHERE 1 = 0`,
  }),
  empty: (table) => `TRUNCATE TABLE ${table}`,
};
