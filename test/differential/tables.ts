/** The types that generated expressions have, and the column of each in every table. */
export const COLUMNS = {
  tiny: "y TINYINT",
  int: "i INT",
  long: "l BIGINT",
  float: "f FLOAT",
  double: "d DOUBLE",
  decimal: "n DECIMAL(10, 2)",
  wide: "w DECIMAL(38, 10)",
  string: "s STRING",
  numeral: "m STRING",
  boolean: "b BOOLEAN",
  date: "dt DATE",
  timestamp: "ts TIMESTAMP",
  local: "lt TIMESTAMP_NTZ",
  ints: "a ARRAY<INT>",
};

export type ColumnType = keyof typeof COLUMNS;

type Values = Record<ColumnType, string[]>;

const quoted = (...texts: string[]) => texts.map((text) => `'${text}'`);

/** Values on which few expressions fail. They repeat, so that groups and joins have several rows. */
const PLAIN: Values = {
  tiny: ["1", "2", "-3", "2"],
  int: ["1", "2", "3", "-7", "2", "40"],
  long: ["2", "100", "-5", "3", "123456"],
  float: ["0.5", "-2.25", "3"],
  double: ["1.5", "2.5", "-0.75", "100", "2"],
  decimal: ["1.25", "-3.50", "2", "99.99", "0.05"],
  wide: ["2", "12345.6789012345", "-0.5"],
  string: quoted("abc", "Spark SQL", "a,b,,c", "abc", " pad ", "B"),
  numeral: quoted("1", "2", "-12", "007"),
  boolean: ["true", "false"],
  date: quoted("2024-02-29", "2023-12-31", "2024-03-10", "1999-01-04"),
  timestamp: quoted("2024-03-10 01:30:00", "2024-02-29 00:00:00", "2001-11-30 23:59:59.5"),
  local: quoted("2024-03-10 02:30:00", "2020-01-31 12:00:00.123456"),
  ints: ["array(1, 2, 3)", "array(2)", "array(3, 1, 3, 40)"],
};

const EDGES: Values = {
  tiny: ["0", "127", "-128", "-1"],
  int: ["0", "2147483647", "-2147483648", "-1", "65536"],
  long: ["0", "9223372036854775807", "-9223372036854775808", "9007199254740993", "-1", "4294967296"],
  float: quoted("NaN", "-0.0", "Infinity", "0.1", "16777216", "3.4e38"),
  double: quoted("NaN", "-0.0", "0", "-Infinity", "1e300", "0.1", "-2.5", "4.9e-324"),
  decimal: ["0", "99999999.99", "-99999999.99", "0.01", "-0.5"],
  wide: ["9999999999999999999999999999.9999999999", "-0.0000000001", "0", "-9007199254740993.5"],
  string: quoted("", " ", "é😀ß", "%_", "null", "aaa", "東京 x"),
  numeral: quoted("", " 5 ", "1.5", "1e2", "x", "2147483648", "true", "2024-1-5"),
  boolean: ["true", "false"],
  date: quoted("1970-01-01", "1969-12-31", "9999-12-31", "1600-02-29", "2021-01-03"),
  timestamp: quoted("1969-12-31 23:59:59.999999", "2024-11-03 01:30:00", "2262-04-12 00:00:00", "1900-01-01 00:00:00"),
  local: quoted("1970-01-01 00:00:00", "2024-11-03 01:30:00", "9999-12-31 23:59:59.999999"),
  ints: ["array()", "array(NULL)", "array(0, NULL, 0, -1)", "array(2147483647, 1)"],
};

/** Each column cycles through its values and NULL from a place of its own. `id` is unique, and `k` is a small key. */
function table(values: Values, rows: number, shift: number) {
  const columns = Object.entries(COLUMNS).map(([type, column]) => ({
    name: column.split(" ")[0],
    sqlType: column.slice(column.indexOf(" ") + 1),
    cells: [...values[type as ColumnType], "NULL"],
  }));
  const tuples = Array.from({ length: rows }, (_, row) => {
    const own = columns.map(
      ({ cells, sqlType }, i) => `CAST(${cells[(row + i * shift) % cells.length]} AS ${sqlType})`,
    );
    return `(${row + 1}, ${row % 4 === 3 ? "NULL" : (row + shift) % 3}, ${own.join(", ")})`;
  });
  return `SELECT * FROM VALUES ${tuples.join(", ")} AS v(id, k, ${columns.map(({ name }) => name).join(", ")})`;
}

export const VIEWS = {
  plain: table(PLAIN, 9, 1),
  few: table(PLAIN, 4, 2),
  edge: table(EDGES, 9, 1),
  nothing: `${table(PLAIN, 1, 0)} WHERE false`,
};

export const SETTINGS = { "spark.sql.session.timeZone": "America/Los_Angeles" };
