// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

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
