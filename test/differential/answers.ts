import { FiresteelError, SparkSession } from "../../src/index.js";
import type { Query } from "./generator.js";
import { SETTINGS, VIEWS } from "./tables.js";

/** Values are cast to strings, and BINARY is in hexadecimal. */
export interface Result {
  names: string[];
  types: string[];
  rows: (string | null)[][];
}

export type Answer = Result | { error: string; message: string };

export type DifferenceKind = "rows" | "types" | "names" | "error";

/** Sums in another order, and the JVM's own mathematical functions, differ in their last digits. */
const TOLERANCE = { double: 1e-12, float: 1e-7 };

/** A function that gives firesteel's answers, as `client.py` gives Spark's. */
export function ourEngine(settings: Record<string, string> = {}) {
  const [legacy, strict] = [false, true].map((ansi) => {
    const spark = SparkSession.builder()
      .master("local[1]")
      .config({ ...SETTINGS, ...settings })
      .config("spark.sql.ansi.enabled", ansi)
      .create();
    for (const [name, query] of Object.entries(VIEWS)) spark.sql(query).cache().createTempView(name);
    return spark;
  });
  return async ({ sql, ansi }: Query): Promise<Answer> => {
    try {
      const frame = (ansi ? strict : legacy).sql(sql);
      const columns = await frame.dtypes();
      const texts = columns.map(([, type], i) => `${type === "binary" ? "hex" : "string"}(c${i})`);
      const rows = await frame
        .toDF(...columns.map((_, i) => `c${i}`))
        .selectExpr(...texts)
        .collect();
      return {
        names: columns.map(([name]) => name),
        types: columns.map(([, type]) => type),
        rows: rows.map((row) => row.toSeq() as string[]),
      };
    } catch (error) {
      const code = error instanceof FiresteelError ? error.code : "CRASH";
      return { error: code, message: (error as Error).message.split("\n")[0] };
    }
  };
}

/** The worst way in which two answers differ, if they do. Error classes count up to their first dot. */
export function differenceOf({ sql }: Query, ours: Answer, sparks: Answer): DifferenceKind | undefined {
  if ("error" in ours || "error" in sparks) {
    if (!("error" in ours && "error" in sparks)) return "error";
    if (/^(CRASH|INTERNAL_ERROR|FIRESTEEL_NOT_IMPLEMENTED)/.test(ours.error)) return "error";
    const hasNoClass = /^(UNCLASSIFIED|_LEGACY_ERROR)/.test(sparks.error);
    return hasNoClass || ours.error.split(".")[0] === sparks.error.split(".")[0] ? undefined : "error";
  }
  if (String(ours.types) !== String(sparks.types)) return "types";
  const isOrdered = / ORDER BY .*, id( LIMIT [^)]*)?$/.test(sql);
  const [a, b] = [ours, sparks].map(({ rows }) => (isOrdered ? rows : inSomeOrder(rows)));
  const agree = a.length === b.length && a.every((row, r) => row.every((v, c) => isSame(v, b[r][c], ours.types[c])));
  if (!agree) return "rows";
  return String(ours.names) === String(sparks.names) ? undefined : "names";
}

export function inSomeOrder(rows: Result["rows"]) {
  return rows.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
}

function isSame(a: string | null, b: string | null, type: string) {
  if (a === b) return true;
  if (a === null || b === null || (type !== "double" && type !== "float")) return false;
  return Math.abs(Number(a) / Number(b) - 1) <= TOLERANCE[type];
}
