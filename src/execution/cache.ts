import { concatBatches } from "../columnar/concat.js";
import { DictionaryEncoder } from "../columnar/dictionary-encoder.js";
import { shareVector } from "../columnar/share.js";
import { type Batch, countRows, type Vector } from "../columnar/vector.js";
import type { CachedTable } from "../plan/logical-plan.js";
import type { Action } from "./action.js";

const stored = new WeakMap<CachedTable, readonly Batch[]>();
const filling = new WeakMap<CachedTable, Promise<unknown>>();

/** The table's rows, if an action has computed them. */
export function cachedBatches(table: CachedTable): readonly Batch[] | undefined {
  return stored.get(table);
}

/** Computes the table's rows unless another action has, or is doing so and succeeds. */
export async function fillCache(table: CachedTable, action: Action, compute: () => Promise<Batch[]>): Promise<void> {
  while (filling.has(table)) await filling.get(table);
  if (stored.has(table)) return;
  const done = compute()
    .then(async (batches) => stored.set(table, await packed(batches, action)))
    .finally(() => filling.delete(table));
  filling.set(
    table,
    done.catch(() => undefined),
  );
  await done;
}

/** The rows in batches of about a morsel, on shared memory, with one dictionary for each column that gains by one. */
async function packed(pieces: readonly Batch[], action: Action): Promise<Batch[]> {
  const batches: Batch[] = [];
  for (let start = 0, end = 0; start < pieces.length; start = end) {
    for (let rows = 0; end < pieces.length && rows < action.settings.morselRows / 2; end++) rows += pieces[end].length;
    batches.push(concatBatches(pieces.slice(start, end)));
    await action.checkpoint();
  }
  const columns: Vector[][] = [];
  for (const i of batches[0]?.columns.keys() ?? []) {
    columns.push(
      await packedColumn(
        batches.map((batch) => batch.columns[i]),
        action,
      ),
    );
  }
  return batches.map(({ length }, i) => ({ length, columns: columns.map((column) => column[i]) }));
}

async function packedColumn(vectors: readonly Vector[], action: Action): Promise<Vector[]> {
  let encoder: DictionaryEncoder | undefined = new DictionaryEncoder(countRows(vectors));
  for (const vector of vectors) {
    if (!encoder?.add(vector)) encoder = undefined;
    await action.checkpoint();
  }
  const result: Vector[] = [];
  for (const vector of encoder?.finish() ?? vectors) {
    result.push(shareVector(vector));
    await action.checkpoint();
  }
  return result;
}
