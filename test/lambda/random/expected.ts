import { Decimal } from "firesteel";
import type { CompiledStep } from "./compile.js";
import type { RandomQuery } from "./generator.js";

/** Whether a column can hold the value. A Decimal that is not translated is stored as DECIMAL(38,18). */
function isStorable(value: unknown): boolean {
  if (typeof value === "string") return !/\p{Surrogate}/u.test(value);
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value;
  if (value instanceof Date) return !Number.isNaN(value.getTime());
  if (value instanceof Decimal) return value.scale <= 18 && value.abs().compareTo(10n ** 20n) < 0;
  return typeof value !== "object" || value === null || Object.values(value).every(isStorable);
}

/** A value as text that is the same only for the same value. As a key, -0 is 0. */
export function shown(value: any, isKey = false): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) && !isKey ? "-0" : String(value);
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Decimal) return `Decimal(${value.round(18)})`;
  if (Array.isArray(value)) return `[${value.map((item) => shown(item, isKey))}]`;
  if (value instanceof Map) return `Map${shown([...value])}`;
  if ("id" in value) return `#${value.id}`;
  const fields = Object.keys(value).map((name) => `${name}: ${shown(value[name], isKey)}`);
  return `${value.constructor.name} { ${fields.sort().join(", ")} }`;
}

export interface Expectation {
  /** For the rows that are not dropped. */
  readonly results: unknown[];
  /** The ids of the rows for which the query throws, or gives what no column can hold. */
  readonly dropped: number[];
  readonly thrown: Map<number, Error>;
}

/** The right side of a join is the rows whose id is below this. */
export const JOINED_ROWS = 8;

/** What the query gives over a plain array. */
export function overArray(
  { steps, joinType }: Pick<RandomQuery, "joinType"> & { steps: readonly Pick<CompiledStep, "method" | "fn">[] },
  rows: readonly { id: number }[],
): Expectation {
  const others = rows.filter(({ id }) => id < JOINED_ROWS);
  const joined = (row, fn) => {
    const pairs = others.filter((other) => fn(row, other)).map((other) => [row, other]);
    if (joinType === "semi" || joinType === "anti") return pairs.length > 0 === (joinType === "semi") ? [row] : [];
    return joinType === "left" && pairs.length === 0 ? [[row, null]] : pairs;
  };
  const [results, dropped, thrown] = [[] as unknown[], [] as number[], new Map<number, Error>()];
  for (const row of rows) {
    try {
      let values: any[] = [row];
      for (const { method, fn } of steps) {
        values =
          method === "joinWith" ? joined(row, fn) : values[method === "groupByKey" ? "map" : method]((own) => fn(own));
        if (method !== "filter" && method !== "joinWith" && !isStorable(values)) throw undefined;
      }
      results.push(...values);
    } catch (error) {
      dropped.push(row.id);
      if (error instanceof Error) thrown.set(row.id, error);
    }
  }
  return { results: steps[0].method === "groupByKey" ? counted(results) : results, dropped, thrown };
}

function counted(keys: unknown[]) {
  const counts = new Map<string, [unknown, number]>();
  for (const key of keys) counts.set(shown(key, true), [key, (counts.get(shown(key, true))?.[1] ?? 0) + 1]);
  return [...counts.values()];
}
