import { Buffer } from "node:buffer";
import { readDatums } from "../../columnar/read.js";
import { encodeUtf8 } from "../../columnar/utf8.js";
import { isFloating, sameType } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import type { SourceFilter } from "../format.js";
import type { Binding, LeafBinding } from "./binding.js";
import { decodeValues } from "./decode-values.js";
import type { RowGroup } from "./footer.js";
import type { Statistics } from "./statistics.js";

type Comparison = Extract<SourceFilter, { kind: "Compare" }>;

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

function mayCompare({ operator, values, type }: Comparison, binding: LeafBinding, statistics: Statistics): boolean {
  const bounds = statistics.bounds && decodeBounds(binding, statistics.bounds);
  if (bounds === undefined) return true;
  // Writers leave NaN out of the bounds.
  const mayHoldNaN = isFloating(type) && statistics.nans !== 0;
  return values.some((value) => {
    if (typeof value === "string")
      return !comparesAsStored(operator, value) || meets(operator, encodeUtf8(value), bounds);
    return meets(operator, value, bounds) || (mayHoldNaN && meets(operator, value, [Number.NaN, Number.NaN]));
  });
}

/** Bounds go through the decoder of the values, whose every conversion keeps their order. Byte strings stay bytes. */
function decodeBounds(binding: LeafBinding, [min, max]: readonly Uint8Array[]): readonly Datum[] | undefined {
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

/** Invalid UTF-8 is read as U+FFFD, which sorts elsewhere than the bytes that the bounds describe. */
function comparesAsStored(operator: Comparison["operator"], text: string): boolean {
  const isMatch = operator === "=" || operator === "in" || operator === "startsWith";
  return isMatch ? !text.includes("\ufffd") : Buffer.byteLength(text) === text.length;
}

/** Whether `x operator value` holds for some `x` within the bounds. */
function meets(operator: Comparison["operator"], value: Datum, [min, max]: readonly Datum[]): boolean {
  const [low, high] = [compareDatums(min, value), compareDatums(max, value)];
  switch (operator) {
    case "=":
    case "in":
      return low <= 0 && high >= 0;
    case "!=":
      return low !== 0 || high !== 0;
    case "<":
      return low < 0;
    case "<=":
      return low <= 0;
    case ">":
      return high > 0;
    case ">=":
      return high >= 0;
    case "startsWith":
      return high >= 0 && compareDatums((min as Uint8Array).subarray(0, (value as Uint8Array).length), value) <= 0;
  }
}
