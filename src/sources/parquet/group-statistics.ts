import { positionOf, type StoredStatistics } from "../../plan/statistics.js";
import type { Binding } from "./binding.js";
import type { Chunk, RowGroup } from "./footer.js";
import { decodeBounds } from "./pruning.js";
import type { Statistics } from "./statistics.js";

/** A footer never changes, so the bounds of its chunks are decoded once for each way of reading them. */
const known = new WeakMap<Statistics, { readonly type: unknown; readonly statistics: StoredStatistics }>();

/** What a footer says of one column in one row group. */
export function groupStatistics(group: RowGroup, binding: Binding | undefined): StoredStatistics {
  if (binding?.kind !== "leaf") return binding?.kind === "missing" ? { nullShare: 1 } : {};
  const stored = group.statistics[binding.leaf.index];
  const before = known.get(stored);
  if (before?.type === binding.type) return before.statistics;
  const nulls = binding.optional ? stored.nulls : 0;
  const isText = binding.leaf.storage === "bytes";
  const bounds = (stored.bounds && !isText && decodeBounds(binding, stored.bounds)) || [];
  const statistics = {
    distinct: isText ? dictionaryEntries(group.chunks[binding.leaf.index], stored) : undefined,
    nullShare: (nulls ?? 0) / group.rows,
    min: positionOf(bounds[0]),
    max: positionOf(bounds[1]),
    passes: { notNull: nulls === 0, safeInteger: bounds.length > 0 && bounds.every(Number.isSafeInteger) },
  };
  known.set(stored, { type: binding.type, statistics });
  return statistics;
}

/** A dictionary with more entries than one for this many rows says little about the whole column. */
const MIN_REPEATS = 8;

/**
 * Writers seldom count distinct values, but a dictionary gives them away twice: by the bits that a code takes, which
 * runs make too few, and by its own size, which compression makes too small.
 */
function dictionaryEntries({ dictionarySize, plainSize, values }: Chunk, { bounds }: Statistics): number | undefined {
  if (dictionarySize === 0) return undefined;
  const bits = Math.floor((8 * (plainSize - dictionarySize)) / values);
  const entrySize = 4 + (bounds ? (bounds[0].length + bounds[1].length) / 2 : 8);
  const byCodes = 0.75 * 2 ** bits;
  const entries = Math.max(1, byCodes, (dictionarySize - PAGE_HEADER_SIZE) / entrySize);
  return entries * MIN_REPEATS < values ? Math.round(entries) : undefined;
}

const PAGE_HEADER_SIZE = 16;
