import { DuckDBDateValue, DuckDBDecimalValue } from "@duckdb/node-api";
import { Decimal } from "firesteel";

const NUMERAL = /^-?\d+(?:\.(\d+))?$/;
const TOLERANCE = 1e-9;

/** A value of any engine: a double or a small integer as a number, and anything else as text. */
function plain(cell: unknown): string | number | null {
  if (cell === null || typeof cell === "number") return cell;
  if (cell instanceof DuckDBDecimalValue) return String(new Decimal(cell.value, cell.scale));
  if (cell instanceof DuckDBDateValue) return cell.toString();
  return cell instanceof Date ? cell.toISOString().slice(0, 10) : String(cell);
}

/** DuckDB's means and quotients are doubles, where Spark's are decimals, rounded to their last digit. */
function roundingOf(cell: string | number): number {
  const fraction = typeof cell === "string" ? NUMERAL.exec(cell)?.[1] : undefined;
  return fraction === undefined ? 0 : 10 ** -fraction.length / 2;
}

/** Decimals must agree in every digit, unless one side is a double. */
export function sameExactCell(given: unknown, expected: unknown): boolean {
  const [a, b] = [plain(given), plain(expected)];
  if (a === b || a === null || b === null) return a === b;
  if (typeof a === "string" && typeof b === "string")
    return NUMERAL.test(a) && NUMERAL.test(b) && Decimal.from(a).equals(b);
  return Math.abs(Number(a) - Number(b)) <= roundingOf(a) + roundingOf(b) + TOLERANCE * Math.abs(Number(b));
}
