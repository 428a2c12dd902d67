// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** The number of bits that are set in the value as a BIGINT. */
export function bit_count(value: ColumnArgument): Column {
  return call("bit_count", byName(value));
}

/** The bit at a position, where 0 is the lowest. */
export function bit_get(value: ColumnArgument, position: ColumnArgument): Column {
  return call("bit_get", byName(value), byName(position));
}

/** The bit at a position, where 0 is the lowest. */
export function getbit(value: ColumnArgument, position: ColumnArgument): Column {
  return call("getbit", byName(value), byName(position));
}

/** The bits moved left. */
export function shiftleft(value: ColumnArgument, count: ColumnArgument): Column {
  return call("shiftleft", byName(value), byName(count));
}

/** The bits moved right, keeping the sign. */
export function shiftright(value: ColumnArgument, count: ColumnArgument): Column {
  return call("shiftright", byName(value), byName(count));
}

/** The bits moved right, with zeros coming in. */
export function shiftrightunsigned(value: ColumnArgument, count: ColumnArgument): Column {
  return call("shiftrightunsigned", byName(value), byName(count));
}

/** Which bitmap of 32,768 bits holds the integer. */
export function bitmap_bucket_number(value: ColumnArgument): Column {
  return call("bitmap_bucket_number", byName(value));
}

/** Which bit of its bitmap stands for the integer. */
export function bitmap_bit_position(value: ColumnArgument): Column {
  return call("bitmap_bit_position", byName(value));
}

/** The number of bits that are set in a bitmap. */
export function bitmap_count(bitmap: ColumnArgument): Column {
  return call("bitmap_count", byName(bitmap));
}
