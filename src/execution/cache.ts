import { concatBatches } from "../columnar/concat.js";
import { DictionaryEncoder } from "../columnar/dictionary-encoder.js";
import { shareVector } from "../columnar/share.js";
import { type Batch, countRows, type Vector } from "../columnar/vector.js";
import { untilAborted } from "../core/until-aborted.js";
import type { CachedTable } from "../plan/logical-plan.js";
import type { Action } from "./action.js";
import { batchMorsel } from "./morsels.js";
import { rowsOf, Spool } from "./spill/spool.js";
import type { Morsel } from "./task.js";

type Kept = Extract<Morsel, { kind: "batch" | "spilled" }>;

interface Stored {
  readonly morsels: readonly Kept[];
  /** Those of them that are in memory. */
  readonly batches: readonly Batch[];
  /** It owns the file, which is closed once nothing refers to the table. */
  readonly spool: Spool;
}

const stored = new WeakMap<CachedTable, Stored>();
const filling = new WeakMap<CachedTable, Promise<unknown>>();

/** Those of the table's rows that are in memory, if an action has computed it. */
export function cachedBatches(table: CachedTable): readonly Batch[] | undefined {
  return stored.get(table)?.batches;
}

/** The number of all its rows, if an action has computed it. */
export function cachedRows(table: CachedTable): number | undefined {
  const morsels = stored.get(table)?.morsels;
  return morsels && rowsOf(morsels);
}

/** The bytes of a computed table that are in a file. */
export function cachedDiskBytes(table: CachedTable): number {
  return (stored.get(table) as Stored).spool.diskBytes;
}

/** Some columns of a table that has been computed. */
export function cachedMorsels(table: CachedTable, columns: readonly number[]): Morsel[] {
  const narrowed = <B extends { readonly columns: readonly unknown[] }>(batch: B): B => ({
    ...batch,
    columns: columns.map((i) => batch.columns[i]),
  });
  return (stored.get(table) as Stored).morsels.map((morsel) =>
    morsel.kind === "batch"
      ? { ...batchMorsel(narrowed(morsel.batch)), isLasting: true }
      : { ...morsel, spilled: narrowed(morsel.spilled) },
  );
}

/** Gives the table's share of the memory limit to other caches. Queries that have started can still read it. */
export function releaseCache(table: CachedTable): void {
  stored.get(table)?.spool.unreserve();
}

/** Computes the table's rows unless another action has, or is doing so and succeeds. */
export async function fillCache(
  table: CachedTable,
  action: Action,
  compute: () => AsyncIterable<Batch>,
): Promise<void> {
  while (filling.has(table)) await untilAborted(filling.get(table) as Promise<unknown>, action.signal);
  if (stored.has(table)) return;
  const spool = new Spool(action.settings, "cache");
  const done = keepAll(compute(), spool, action)
    .then((morsels) => {
      const batches = morsels.flatMap((morsel) => (morsel.kind === "batch" ? [morsel.batch] : []));
      stored.set(table, { morsels, batches, spool });
    })
    .finally(() => filling.delete(table));
  filling.set(
    table,
    done.catch(() => spool.close()),
  );
  await done;
}

/** The rows in batches of about a morsel. Those in memory are shared, with one dictionary for each column that gains by one. */
async function keepAll(batches: AsyncIterable<Batch>, spool: Spool, action: Action): Promise<Kept[]> {
  const morsels: Kept[] = [];
  const columnsInMemory: Vector[][] = [];
  const waiting: Batch[] = [];
  let rows = 0;
  const keep = (): void => {
    const batch = concatBatches(waiting.splice(0));
    const columns = [...batch.columns];
    const piece = spool.keep({ length: batch.length, columns });
    if (piece.kind === "batch") columnsInMemory.push(columns);
    morsels.push(piece);
    rows = 0;
  };
  for await (const batch of batches) {
    waiting.push(batch);
    rows += batch.length;
    if (rows >= action.settings.morselRows / 2) keep();
    await action.checkpoint();
  }
  if (waiting.length > 0) keep();
  for (const i of columnsInMemory[0]?.keys() ?? []) await packColumn(columnsInMemory, i, action);
  return morsels;
}

/** Replaces the column in each batch, so that only one column is ever in memory twice. */
async function packColumn(batches: readonly Vector[][], column: number, action: Action): Promise<void> {
  const vectors = batches.map((columns) => columns[column]);
  let encoder: DictionaryEncoder | undefined = new DictionaryEncoder(countRows(vectors));
  for (const vector of vectors) {
    if (!encoder?.add(vector)) encoder = undefined;
    await action.checkpoint();
  }
  for (const [i, vector] of (encoder?.finish() ?? vectors).entries()) {
    batches[i][column] = shareVector(vector);
    await action.checkpoint();
  }
}
