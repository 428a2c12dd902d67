import { sampleColumn } from "../../columnar/sample.js";
import { type Batch, countRows } from "../../columnar/vector.js";
import { Code } from "../../compile/code.js";
import { datumOrNull } from "../../compile/value.js";
import { type Datum, representationOf } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { library } from "../../functions/registry.js";
import { conjuncts } from "../../plan/build-expression.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { isVolatile, mayFailStrictly, referencesOf } from "../../plan/expression-properties.js";
import type { CachedRelation, LocalRelation } from "../../plan/logical-plan.js";
import { type ColumnStatistics, statisticsOfValues, type TableStatistics } from "../../plan/statistics.js";

const SAMPLE_ROWS = 2048;

/** With fewer pairs of equal values than this, a sample says only that there are many values. */
const MIN_PAIRS = 6;

/** A column whose values are longer than this on average is not sampled, since the sample is kept. */
const MAX_MEAN_BYTES = 256;

interface Sampled {
  readonly values: readonly Datum[];
  statistics?: ColumnStatistics;
}

/** Batches never change, so each of their columns is sampled once. */
const samples = new WeakMap<readonly Batch[], Sampled[]>();

/** The statistics of rows in memory. With `settings`, conditions are tried on a sample. */
export function batchStatistics(
  { output, columns }: LocalRelation | CachedRelation,
  batches: readonly Batch[],
  settings: Settings | undefined,
): TableStatistics {
  const rows = countRows(batches);
  let positions: Map<number, number> | undefined;
  const positionOf = ({ id }: Attribute): number => {
    positions ??= new Map(output.map((each, i) => [each.id, columns[i]]));
    return positions.get(id) as number;
  };
  const sampleOf = (attribute: Attribute): Sampled | undefined => {
    const position = positionOf(attribute);
    const known = samples.get(batches) ?? [];
    samples.set(batches, known);
    if (known[position] === undefined && canSample(attribute, batches, position))
      known[position] = { values: sampleColumn(batches, position, SAMPLE_ROWS) };
    return known[position];
  };
  return {
    rows,
    column(attribute) {
      const sample = sampleOf(attribute);
      if (sample === undefined) return {};
      sample.statistics ??= extrapolated(sample.values, batches, positionOf(attribute));
      return sample.statistics;
    },
    passes: (test, attribute) =>
      batches.every(({ columns }) => {
        const vector = columns[positionOf(attribute)];
        return test === "notNull" ? vector.nulls === null : vector.layout === "number" && vector.large === null;
      }),
    sample(condition) {
      if (settings === undefined || isVolatile(condition) || mayFailStrictly(condition)) return undefined;
      const read = output.filter(({ id }) => referencesOf(condition).has(id));
      const values = read.flatMap((attribute) => sampleOf(attribute) ?? []).map((sample) => sample.values);
      if (values.length < read.length) return undefined;
      const tried = Math.min(rows, SAMPLE_ROWS);
      const passed = countPassing(condition, read, values, tried, settings);
      return passed === undefined ? undefined : { tried, passed };
    },
  };
}

function canSample({ type }: Attribute, batches: readonly Batch[], position: number): boolean {
  if (representationOf(type) === "nested" || type.kind === "object") return false;
  return batches.every(({ columns }) => {
    const column = columns[position];
    const vector = column.layout === "dictionary" ? column.dictionary : column;
    return (
      vector.layout !== "bytes" || vector.offsets[vector.length] - vector.offsets[0] <= MAX_MEAN_BYTES * vector.length
    );
  });
}

/**
 * The values that a sample missed are estimated from those that it saw once and twice (Chao, 1984). Where few came
 * twice, equal values may still lie next to each other, so there are at most as many as there are runs.
 */
function extrapolated(values: readonly Datum[], batches: readonly Batch[], position: number): ColumnStatistics {
  const seen = statisticsOfValues(values);
  const rows = countRows(batches);
  if (values.length === rows || values.some((value) => value instanceof Uint8Array)) {
    return values.length === rows ? seen : { nullShare: seen.nullShare };
  }
  const counts = new Map<Datum, number>();
  for (const value of values) if (value !== null) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [once, twice] = [1, 2].map((times) => [...counts.values()].filter((count) => count === times).length);
  const next = sampleColumn(batches, position, SAMPLE_ROWS, 1);
  const changes = values.filter((value, i) => value !== next[i]).length;
  const runs = Math.max(counts.size, (rows * (changes + 1)) / (values.length + 1));
  const unseen = (once * (once - 1)) / (2 * (twice + 1));
  if (twice >= MIN_PAIRS || once < values.length / 2)
    return { ...seen, distinct: Math.min(runs, counts.size + unseen) };
  if (changes < 0.9 * values.length) return { ...seen, distinct: runs };
  // Values that never repeat, and whose range is as wide as the table is long, are a key.
  const isKey = once === values.length && Math.abs(((seen.max ?? 0) - (seen.min ?? 0)) / rows - 1) < 0.1;
  return { ...seen, distinct: isKey ? rows : undefined };
}

function countPassing(
  condition: Expression,
  read: readonly Attribute[],
  values: readonly (readonly Datum[])[],
  rows: number,
  settings: Settings,
): number | undefined {
  const code = new Code(library, settings);
  for (const [i, attribute] of read.entries()) {
    code.define(attribute, () => code.fromDatum(attribute.type, `${code.bind(values[i], "sample")}[i]`, true));
  }
  const passed = code.variable("passed", "0");
  code.block("for (let i = 0; i < input; i++)", () => {
    for (const test of conjuncts(condition)) code.line(`if (!(${datumOrNull(code.evaluate(test))})) continue;`);
    code.line(`${passed}++;`);
  });
  code.line(`return ${passed};`);
  try {
    return code.compile<number, number>()(rows);
  } catch (error) {
    // If the query reaches that row, it reports it.
    if (error instanceof FiresteelError) return undefined;
    throw error;
  }
}
