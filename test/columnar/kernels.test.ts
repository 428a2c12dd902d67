import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { vectorOf } from "../../src/columnar/builders.js";
import { ByteFinder } from "../../src/columnar/byte-finder.js";
import { rowComparison } from "../../src/columnar/compare.js";
import { concatVectors } from "../../src/columnar/concat.js";
import { DictionaryEncoder } from "../../src/columnar/dictionary-encoder.js";
import { partitionBatches } from "../../src/columnar/partition.js";
import { rangesOf } from "../../src/columnar/ranges.js";
import { readDatums } from "../../src/columnar/read.js";
import { scatterBatches } from "../../src/columnar/scatter.js";
import { shareVector } from "../../src/columnar/share.js";
import { plainSize } from "../../src/columnar/size.js";
import { sliceVector } from "../../src/columnar/slice.js";
import { sortedRows } from "../../src/columnar/sort.js";
import { borrowInts, giveBack } from "../../src/columnar/spares.js";
import { takeVector } from "../../src/columnar/take.js";
import { compareDatums, datumKey } from "../../src/core/datum.js";
import { toWide } from "../../src/core/wide.js";
import { readSpilled, SpillFile } from "../../src/execution/spill/spill-file.js";
import { parseDataType } from "../../src/text/ddl.js";

const orNull = (values) => fc.option(values, { freq: 5 });
const text = fc.oneof(fc.constantFrom("", "a", "ab", "\uffff", "😀"), fc.string({ unit: "grapheme" }));
const wide = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.maxSafeInteger(),
  fc.bigInt(-(10n ** 37n), 10n ** 37n).map(toWide),
);

const VALUES = {
  boolean: fc.boolean(),
  int: fc.oneof(fc.integer(), fc.integer({ min: -3, max: 3 })),
  double: fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, Number.NaN, Infinity, -Infinity)),
  "decimal(38,0)": wide,
  string: text,
  binary: fc.uint8Array({ maxLength: 3 }),
  "array<string>": fc.array(orNull(text), { maxLength: 3 }),
  "struct<a:decimal(38,0),b:array<int>>": fc.tuple(orNull(wide), orNull(fc.array(fc.integer(), { maxLength: 2 }))),
};

describe.each(Object.entries(VALUES))("%s", (name, values) => {
  const type = parseDataType(name);
  /** A slice out of a longer vector, as a dictionary if asked and possible. */
  const piece = fc
    .tuple(fc.array(orNull(values), { maxLength: 30 }), values, fc.boolean())
    .map(([datums, pad, coded]) => {
      const whole = vectorOf(type, [pad, ...datums, pad]);
      const vector = (coded && DictionaryEncoder.encodeAll([whole])?.[0]) || whole;
      return { datums, vector: sliceVector(vector, 1, datums.length + 1) };
    });
  const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 60 });

  test("concatenating, sharing and taking keep the values", () => {
    holds(fc.array(piece, { minLength: 1, maxLength: 4 }), fc.array(fc.nat()), (pieces, picks) => {
      const all = pieces.flatMap(({ datums }) => datums);
      const vector = shareVector(concatVectors(pieces.map((each) => each.vector)));
      expect(readDatums(vector)).toEqual(all);
      const rows = all.length === 0 ? [] : picks.map((pick) => pick % all.length);
      expect(readDatums(takeVector(vector, Int32Array.from(rows)))).toEqual(rows.map((row) => all[row]));
    });
  });

  test("sorting is stable, and in Spark's order", () => {
    holds(piece, fc.boolean(), fc.boolean(), ({ datums, vector }, descending, nullsFirst) => {
      const compare = (a, b) =>
        (a === null) !== (b === null)
          ? (a === null) === nullsFirst
            ? -1
            : 1
          : compareDatums(a, b) * (descending ? -1 : 1);
      const expected = [...datums.keys()].sort((a, b) => compare(datums[a], datums[b]));
      expect([...sortedRows([{ vector, descending, nullsFirst }], datums.length)]).toEqual(expected);
    });
  });

  test("many rows sort by two keys as they compare, and fall into the ranges between them", () => {
    const rows = fc.array(fc.tuple(fc.nat(2), orNull(values)), { minLength: 100, maxLength: 300 });
    fc.assert(
      fc.property(rows, fc.boolean(), fc.boolean(), (pairs, descending, nullsFirst) => {
        const columns = [
          vectorOf(
            type,
            pairs.map(([, datum]) => datum),
          ),
          vectorOf(
            parseDataType("int"),
            pairs.map(([n]) => n),
          ),
        ];
        const keys = columns.map((vector) => ({ vector, descending, nullsFirst }));
        const sorted = sortedRows(keys, pairs.length);
        expect([...sorted]).toEqual([...pairs.keys()].sort(rowComparison(keys, columns)));
        const picked = [10, 11, 50, 90].map((place) => sorted[place]);
        const bounds = columns.map((vector) => takeVector(vector, Int32Array.from(picked)));
        const compare = rowComparison(keys, bounds);
        expect([...rangesOf(keys, bounds, (bound) => bound < 2)]).toEqual(
          pairs.map((_, row) => picked.filter((_, bound) => (compare(row, bound) || Number(bound < 2)) > 0).length),
        );
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  test("a spill file gives the values back, and their plain size is the same however they are stored", () => {
    const file = new SpillFile("");
    holds(piece, ({ datums, vector }) => {
      const batchOf = (column) => ({ length: datums.length, columns: [column] });
      expect(readDatums(readSpilled(file.write(batchOf(vector))).columns[0])).toEqual(datums);
      expect(plainSize(batchOf(vector))).toBe(plainSize(batchOf(vectorOf(type, datums))));
    });
    file.close();
  });

  test("pieces that are stored in different ways are dealt out in their order", () => {
    holds(fc.array(piece, { minLength: 1, maxLength: 4 }), fc.integer({ min: 1, max: 4 }), (pieces, count) => {
      const partOf = (row) => ((row * row) % 7) % count;
      const dealt = scatterBatches(
        pieces.map(({ vector }) => ({ length: vector.length, columns: [vector] })),
        pieces.map(({ datums }) => Int32Array.from(datums.keys(), partOf)),
        count,
      );
      expect(dealt.map(({ columns }) => readDatums(columns[0]))).toEqual(
        dealt.map((_, part) => pieces.flatMap(({ datums }) => datums.filter((_, row) => partOf(row) === part))),
      );
    });
  });

  test("equal keys reach the same partition, however they are stored", () => {
    holds(piece, ({ datums, vector }) => {
      const parts = partitionBatches([{ length: vector.length, columns: [vector] }], { keys: 1 }, 16);
      const keys = parts.map(({ columns }) => readDatums(columns[0]).map(datumKey));
      expect(keys.flat().sort()).toEqual(datums.map(datumKey).sort());
      for (const datum of datums.slice(0, 5)) {
        const alone = partitionBatches([{ length: 1, columns: [vectorOf(type, [datum])] }], { keys: 1 }, 16);
        expect(keys[alone.findIndex(({ length }) => length === 1)]).toContain(datumKey(datum));
      }
    });
  });
});

test("a byte finder gives the first match within a range", () => {
  const letters = (maxLength) => fc.array(fc.constantFrom(97, 98, 161), { maxLength, size: "max" });
  fc.assert(
    fc.property(
      letters(90),
      fc.nat(90),
      fc.nat(40),
      letters(2),
      fc.nat(20),
      fc.nat(90),
      (all, at, length, tail, start, size) => {
        const [bytes, part] = [Buffer.from(all), Buffer.from([...all.slice(at, at + length), ...tail])];
        const [from, to] = [start, start + size].map((place) => Math.min(place, all.length));
        const found = bytes.subarray(from, to).indexOf(part);
        expect(new ByteFinder(part).endOfFirst(bytes, from, to)).toBe(found < 0 ? -1 : from + found + part.length);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("a spare array is lent again as zeros, and to one borrower at a time", () => {
  const first = borrowInts(5000).fill(7);
  giveBack(first, first, new Int32Array(8192).fill(7));
  const again = [borrowInts(5000), borrowInts(5000), borrowInts(5000)];
  expect(again.map(({ buffer }) => buffer === first.buffer)).toEqual([true, false, false]);
  expect(again.some((array) => array.includes(7))).toBe(false);
});
