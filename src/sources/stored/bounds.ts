import { Buffer } from "node:buffer";
import { encodeUtf8 } from "../../columnar/utf8.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import type { SourceFilter } from "../format.js";

export type Comparison = Extract<SourceFilter, { kind: "Compare" }>;

/** False only if no value from the least to the greatest of `bounds` meets the filter. Those of a STRING are bytes. */
export function mayLieWithin({ operator, values }: Comparison, bounds: readonly Datum[], mayHoldNaN: boolean): boolean {
  return values.some((value) => {
    if (typeof value === "string")
      return !comparesAsStored(operator, value) || meets(operator, encodeUtf8(value), bounds);
    return meets(operator, value, bounds) || (mayHoldNaN && meets(operator, value, [Number.NaN, Number.NaN]));
  });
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
