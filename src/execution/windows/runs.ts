import { viewDatums } from "../../columnar/read.js";
import { compareBytes } from "../../columnar/utf8.js";
import type { BytesVector, Vector } from "../../columnar/vector.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import type { Runs, SortedRows } from "../../functions/windows/operation.js";
import type { FrameEdge, SortKey } from "../../plan/expression.js";

/** For each row of sorted `keys`, the rows that have the same values. */
export function runsOfEqualRows(keys: readonly Vector[], length: number): Runs {
  const changes = new Uint8Array(length + 1);
  for (const key of keys) markChanges(key, changes);
  changes[length] = 1;
  const runs = { starts: new Int32Array(length), ends: new Int32Array(length) };
  for (let i = 1; i < length; i++) runs.starts[i] = changes[i] === 1 ? i : runs.starts[i - 1];
  for (let i = length - 1; i >= 0; i--) runs.ends[i] = changes[i + 1] === 1 ? i + 1 : runs.ends[i + 1];
  return runs;
}

function markChanges(key: Vector, changes: Uint8Array): void {
  const { nulls, length } = key;
  const differs = differenceTest(key);
  for (let i = 1; i < length; i++) {
    const hasNull = nulls !== null && (nulls[i] | nulls[i - 1]) === 1;
    if (hasNull ? nulls[i] !== nulls[i - 1] : differs(i - 1, i)) changes[i] = 1;
  }
}

function differenceTest(key: Vector): (a: number, b: number) => boolean {
  if (key.layout === "bytes") return (a, b) => bytesDiffer(key, a, b);
  if (key.layout === "dictionary") {
    const { codes, dictionary } = key;
    return (a, b) => codes[a] !== codes[b] && bytesDiffer(dictionary, codes[a], codes[b]);
  }
  const datums = viewDatums(key);
  return (a, b) => compareDatums(datums[a], datums[b]) !== 0;
}

function bytesDiffer({ bytes, offsets }: BytesVector, a: number, b: number): boolean {
  return compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]) !== 0;
}

/** The sort key, and for each row the furthest value of it that is in the row's frame. */
export interface EdgeLimit extends Omit<SortKey, "expression"> {
  readonly key: Vector;
  readonly limits: Vector;
}

/** One edge of each row's frame. It lies within the row's partition, and never moves back. */
export function frameEdges(
  { length, partitions, peers }: Omit<SortedRows, "frames">,
  side: keyof Runs,
  edge: Exclude<FrameEdge, "limit"> | EdgeLimit,
): Int32Array {
  if (edge === "partition") return partitions[side];
  if (edge === "peers") return peers()[side];
  const { starts, ends } = partitions;
  const edges = new Int32Array(length);
  const past = side === "ends" ? 1 : 0;
  if (typeof edge === "number") {
    for (let i = 0; i < length; i++) edges[i] = Math.min(Math.max(i + edge + past, starts[i]), ends[i]);
    return edges;
  }
  const [keys, limits] = [viewDatums(edge.key), viewDatums(edge.limits)];
  const [valueSign, nullSign] = [edge.descending ? -1 : 1, edge.nullsFirst ? 1 : -1];
  const compare = (a: Datum, b: Datum): number =>
    compareDatums(a, b) * (a === null || b === null ? nullSign : valueSign);
  for (let i = 0, at = 0; i < length; i++) {
    if (at < starts[i]) at = starts[i];
    while (at < ends[i] && compare(keys[at], limits[i]) < past) at++;
    edges[i] = at;
  }
  return edges;
}
