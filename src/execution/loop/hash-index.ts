import { allocateShared, sharedInts } from "../../columnar/buffers.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import type { Code } from "../../compile/code.js";
import { INT } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import type { BuildSink, JoinKey } from "../job.js";
import { emitHash, emitSearch, KeyTable, type KeyTableState } from "./key-table.js";
import { emitKeyWords, type KeyColumn, keyWidth } from "./key-words.js";
import { Loop } from "./loop.js";

/** Finds a join's rows by any keys. A key's number in the table is its first row. */
export interface HashIndex extends KeyTableState {
  readonly kind: "hash";
  /** For each key, whether it is of a wide type but all of the table's values fit one word. */
  readonly narrow: readonly boolean[];
  /** A bit for each hash's leading bits. It turns most misses away with one branch that is easy to predict. */
  readonly seen: Int32Array;
}

function keyColumnsOf(keys: readonly JoinKey[], narrow: readonly boolean[]): KeyColumn[] {
  return keys.map(({ expression, isNullSafe }, i) => ({
    type: narrow[i] ? INT : expression.type,
    hasNulls: isNullSafe,
  }));
}

/** Indexes the batch, whose columns include the keys' `vectors`, and fills `next` with the chains. */
export function hashIndex(
  { keys, columns }: BuildSink,
  batch: Batch,
  vectors: readonly Vector[],
  next: Int32Array,
  settings: Settings,
): HashIndex {
  const narrow = keys.map(({ expression, isNullSafe }, i) => {
    const vector = vectors[i];
    const isInt32 = vector.layout === "number" && vector.values instanceof Int32Array;
    return isInt32 && !isNullSafe && representationOf(expression.type) === "wide";
  });
  const count = keys.length === 0 ? 1 : batch.length;
  const table = new KeyTable({ width: keyWidth(keyColumnsOf(keys, narrow)), keys: count, allocate: allocateShared });
  const seen = sharedInts(2 ** Math.min(26, 32 - Math.clz32(count | 1)) / 2);
  const loop = new Loop(settings);
  loop.overRows([], batch, () => {
    // Going backwards leaves each chain in the table's order.
    const row = loop.constant("row", `${loop.hoist("last", "input.length - 1 | 0")} - i`);
    loop.defineColumns(columns, { row }, batch.columns);
    emitWords(loop, keys, narrow, table, true, (words) => {
      const hash = emitHash(loop, words);
      const { word, mask } = emitSeenBit(loop, seen, hash);
      loop.line(`${word} |= ${mask};`);
      const { found, add, replace } = emitSearch(loop, table, words, { hash });
      loop.line(`${loop.bind(next, "next")}[${row}] = ${found};`);
      loop.block(`if (${found} < 0)`, () => add(row));
      loop.block("else", () => replace(row));
    });
  });
  loop.runOver(batch);
  return { kind: "hash", ...table.share(), narrow, seen };
}

/** Writes the code that sets the variable `row` to the first row with the keys, if there is one. */
export function emitHashLookUp(code: Code, index: HashIndex, keys: readonly JoinKey[], row: string): void {
  const table = new KeyTable(index);
  emitWords(code, keys, index.narrow, table, false, (words) => {
    const hash = emitHash(code, words);
    const { word, mask } = emitSeenBit(code, index.seen, hash);
    code.block(`if ((${word} & ${mask}) !== 0)`, () =>
      code.line(`${row} = ${emitSearch(code, table, words, { hash, isReadOnly: true }).found};`),
    );
  });
}

function emitSeenBit(code: Code, seen: Int32Array, hash: string): { word: string; mask: string } {
  const bit = code.constant("bit", `${hash} >>> ${code.bind(Math.clz32(seen.length) - 4, "seenShift")}`);
  return { word: `${code.bind(seen, "seen")}[${bit} >>> 5]`, mask: `(1 << ${bit})` };
}

/** Writes `use`'s code for the words of the row's key, to run unless a NULL or a wide value keeps it from matching. */
function emitWords(
  code: Code,
  keys: readonly JoinKey[],
  narrow: readonly boolean[],
  table: KeyTable,
  adds: boolean,
  use: (words: string[]) => void,
): void {
  const values = keys.map(({ expression }) => code.evaluate(expression));
  const withWords = (): void =>
    use(keyColumnsOf(keys, narrow).flatMap((column, i) => emitKeyWords(code, column, values[i], table.strings, adds)));
  code.unlessNull(
    values.filter((_, i) => !keys[i].isNullSafe),
    () => {
      const numbers = values.filter((_, i) => narrow[i]).map((value) => code.hold(value));
      const tests = numbers.map((n) => `typeof ${n} === "number" && (${n} | 0) === ${n}`);
      if (tests.length === 0) withWords();
      else code.block(`if (${tests.join(" && ")})`, withWords);
    },
  );
}
