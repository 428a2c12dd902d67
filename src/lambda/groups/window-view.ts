import { arrayGroup } from "./array-group.js";
import type { Aggregates } from "./group.js";

/** What a row can ask about its window. The aggregates are those of its frame. */
export interface WindowView<T, None = never> extends Aggregates<T, None> {
  /** The row's position in its partition, from 1. */
  rowNumber(): number;
  /** The position of the first row that ties with this one. */
  rank(): number;
  /** The rank, with no gaps after ties. */
  denseRank(): number;
  /** A value of the row `offset` rows earlier, by default 1, or null if there is none. */
  lag<V>(value: (row: T) => V, offset?: number): NonNullable<V> | null;
  /** A value of the row `offset` rows later, by default 1, or null if there is none. */
  lead<V>(value: (row: T) => V, offset?: number): NonNullable<V> | null;
}

/** A row of a partition, with its dense rank. */
export type Ranked = readonly [row: unknown, denseRank: number];

/** The view from each row of a sorted partition, for a function that runs as it is. */
export function windowViews(
  partition: readonly Ranked[],
  frame: readonly [start: number, end: number] | undefined,
): object[] {
  const rows = partition.map(([row]) => row);
  const firsts = new Map(partition.map(([, rank], i) => [rank, i] as const).toReversed());
  const lasts = new Map(partition.map(([, rank], i) => [rank, i]));
  const names = Object.keys(arrayGroup(undefined, [])).filter((name) => name !== "key");
  return partition.map(([, rank], i) => {
    const [start, end] = frame ? [i + frame[0], i + frame[1]] : [0, lasts.get(rank) as number];
    const aggregate =
      (name: string) =>
      (...args: unknown[]): unknown =>
        Reflect.get(arrayGroup(undefined, rows.slice(Math.max(start, 0), Math.max(end + 1, 0))), name)(...args);
    const neighbour =
      (sign: number) =>
      (value: (row: unknown) => unknown, offset = 1): unknown =>
        i + sign * offset in rows ? (value(rows[i + sign * offset]) ?? null) : null;
    return {
      ...Object.fromEntries(names.map((name) => [name, aggregate(name)])),
      rowNumber: () => i + 1,
      rank: () => (firsts.get(rank) as number) + 1,
      denseRank: () => rank,
      lag: neighbour(-1),
      lead: neighbour(1),
    };
  });
}
