import { readDatums } from "../../columnar/read.js";
import { isFloating, sameType } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import type { SourceFilter } from "../format.js";
import { type Comparison, mayLieWithin } from "../stored/bounds.js";
import type { Binding, LeafBinding } from "./binding.js";
import { decodeValues } from "./decode-values.js";
import type { RowGroup } from "./footer.js";
import type { Statistics } from "./statistics.js";

/** False only if no row of the group can meet the filter. `bind` gives `undefined` for a name it cannot place. */
export function mayMatch(
  filter: SourceFilter,
  group: RowGroup,
  bind: (column: string) => Binding | undefined,
): boolean {
  if ("filters" in filter) {
    const test = (part: SourceFilter): boolean => mayMatch(part, group, bind);
    return filter.kind === "And" ? filter.filters.every(test) : filter.filters.some(test);
  }
  const binding = bind(filter.column);
  if (binding?.kind === "missing") return filter.kind === "Compare" ? filter.reportsNulls : filter.kind === "IsNull";
  if (binding?.kind !== "leaf") return true;
  const statistics = group.statistics[binding.leaf.index];
  const nulls = binding.optional ? statistics.nulls : 0;
  if (filter.kind !== "Compare") return nulls !== (filter.kind === "IsNull" ? 0 : group.rows);
  if (filter.reportsNulls && nulls !== 0) return true;
  return nulls !== group.rows && (!sameType(filter.type, binding.type) || mayCompare(filter, binding, statistics));
}

function mayCompare(filter: Comparison, binding: LeafBinding, statistics: Statistics): boolean {
  const bounds = statistics.bounds && decodeBounds(binding, statistics.bounds);
  // Writers leave NaN out of the bounds.
  return bounds === undefined || mayLieWithin(filter, bounds, isFloating(filter.type) && statistics.nans !== 0);
}

/** Bounds go through the decoder of the values, whose every conversion keeps their order. Byte strings stay bytes. */
export function decodeBounds(binding: LeafBinding, [min, max]: readonly Uint8Array[]): readonly Datum[] | undefined {
  const { storage } = binding.leaf;
  let bounds: readonly Datum[] = [min, max];
  if (storage !== "bytes") {
    const data = storage === "boolean" ? Uint8Array.of(min[0] | (max[0] << 1)) : Uint8Array.of(...min, ...max);
    const offsets = Int32Array.of(0, min.length, data.length);
    try {
      bounds = readDatums(decodeValues({ length: 2, nulls: null, data, offsets }, binding));
    } catch {
      // Reading the group reports the value.
      return undefined;
    }
  }
  return bounds.some(Number.isNaN) || compareDatums(bounds[0], bounds[1]) > 0 ? undefined : bounds;
}
