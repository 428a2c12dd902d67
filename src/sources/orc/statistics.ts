import { compareBytes } from "../../columnar/utf8.js";
import { MICROS_PER_MILLI } from "../../core/calendar.js";
import type { DecimalType } from "../../core/data-types.js";
import { machineTimeZone, timeZoneOf } from "../../core/time-zone.js";
import { floorDivide, type Wide } from "../../core/wide.js";
import { formatDecimal } from "../../text/numbers.js";
import { BOUNDS, LIST, STATISTICS } from "./metadata.js";
import type { OrcColumn } from "./orc-schema.js";
import { encodeMessage, type FieldValue } from "./protobuf.js";

/** Longer strings are not worth a place in the footer. */
const MAX_BOUND_BYTES = 1024;

/** What is known of a column's values in a stripe, or in the file. */
export class Statistics {
  values = 0;
  hasNull = false;
  /** Of floating-point numbers, of booleans, or of the lengths of strings. */
  private sum = 0;
  private min: Wide = Number.POSITIVE_INFINITY;
  private max: Wide = Number.NEGATIVE_INFINITY;
  private least: Uint8Array | undefined;
  private greatest: Uint8Array | undefined;

  addNumber(value: Wide): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  addToSum(value: number): void {
    this.sum += value;
  }

  addText(bytes: Uint8Array, start: number, end: number): void {
    const { least, greatest } = this;
    if (!least || compareBytes(bytes, start, end, least, 0, least.length) < 0) this.least = bytes.slice(start, end);
    if (!greatest || compareBytes(bytes, start, end, greatest, 0, greatest.length) > 0)
      this.greatest = bytes.slice(start, end);
  }

  merge(other: Statistics): void {
    this.values += other.values;
    this.hasNull ||= other.hasNull;
    this.sum += other.sum;
    for (const bound of other.min <= other.max ? [other.min, other.max] : []) this.addNumber(bound);
    for (const text of [other.least, other.greatest]) if (text) this.addText(text, 0, text.length);
  }

  encode(column: OrcColumn): Uint8Array {
    return encodeMessage({
      [STATISTICS.values]: this.values,
      [STATISTICS.hasNull]: Number(this.hasNull),
      ...this.typedFields(column),
    });
  }

  private typedFields({ kind, type }: OrcColumn): Record<number, Uint8Array> {
    const { min, max, sum, least, greatest } = this;
    const bounds = (encode: (bound: Wide) => FieldValue): Uint8Array =>
      encodeMessage(min <= max ? { [BOUNDS.min]: encode(min), [BOUNDS.max]: encode(max) } : {});
    switch (kind) {
      case "boolean":
        return { [STATISTICS.boolean]: encodeMessage({ [LIST]: sum }) };
      case "tinyint":
      case "smallint":
      case "int":
      case "bigint":
      case "date":
        return { [kind === "date" ? STATISTICS.date : STATISTICS.integer]: bounds((signed) => ({ signed })) };
      case "float":
      case "double": {
        // With no sum, other readers would take a column of NaNs to hold none.
        const [low, high] = [min, max].map((bound) => ({ double: min <= max ? (bound as number) : Number.NaN }));
        const fields = { [BOUNDS.min]: low, [BOUNDS.max]: high, [BOUNDS.sum]: { double: sum } };
        return { [STATISTICS.double]: encodeMessage(this.values > 0 ? fields : {}) };
      }
      case "decimal":
        return { [STATISTICS.decimal]: bounds((bound) => formatDecimal(bound, (type as DecimalType).scale)) };
      case "string": {
        if (Math.max(least?.length ?? 0, greatest?.length ?? 0) > MAX_BOUND_BYTES) return {};
        return {
          [STATISTICS.string]: encodeMessage({
            [BOUNDS.min]: least,
            [BOUNDS.max]: greatest,
            [BOUNDS.sum]: { signed: sum },
          }),
        };
      }
      case "timestamp": {
        const millis = (bound: Wide): FieldValue => ({
          signed: floorDivide(timeZoneOf(machineTimeZone()).toLocal(bound), MICROS_PER_MILLI),
        });
        return min <= max
          ? {
              [STATISTICS.timestamp]: encodeMessage({
                [BOUNDS.minMillis]: millis(min),
                [BOUNDS.maxMillis]: millis(max),
              }),
            }
          : {};
      }
      default:
        return {};
    }
  }
}
