import { BIGINT, BINARY } from "../../core/data-types.js";
import { addWide, type Wide } from "../../core/wide.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { exactly } from "../parameters.js";
import { absWide, remainderWide, truncateDivide } from "./exact.js";
import { countBits } from "./words.js";

export const BITS_IN_BUCKET = 32_768;

const bucketNumber = defineFunction({
  name: "bitmap_bucket_number",
  summary: "Which bitmap of 32,768 bits holds the integer.",
  parameters: { value: BIGINT },
  returns: BIGINT,
  failure: "none",
  evaluate: () => (value: Wide) =>
    value > 0 ? addWide(truncateDivide(addWide(value, -1), BITS_IN_BUCKET), 1) : truncateDivide(value, BITS_IN_BUCKET),
  examples: [["bitmap_bucket_number(40000)", "2"]],
});

const bitPosition = defineFunction({
  name: "bitmap_bit_position",
  summary: "Which bit of its bitmap stands for the integer.",
  parameters: { value: BIGINT },
  returns: BIGINT,
  failure: "none",
  evaluate: () => (value: Wide) => remainderWide(value > 0 ? addWide(value, -1) : absWide(value), BITS_IN_BUCKET),
  examples: [["bitmap_bit_position(40000)", "7231"]],
});

const bitmapCount = defineFunction({
  name: "bitmap_count",
  summary: "The number of bits that are set in a bitmap.",
  parameters: { bitmap: exactly(BINARY) },
  returns: BIGINT,
  failure: "none",
  evaluate: () => (bitmap: Uint8Array) => bitmap.reduce((count, byte) => count + countBits(byte), 0),
  examples: [["bitmap_count(X'0701')", "4"]],
});

export const bitmapFunctions: readonly SqlFunction[] = [bucketNumber, bitPosition, bitmapCount];
