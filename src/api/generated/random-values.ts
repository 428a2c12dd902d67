// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** A random number from 0 up to 1. A seed gives the numbers that Spark gives for the same partitions. */
export function rand(seed?: ColumnArgument): Column {
  return call("rand", ...ifGiven(seed).map(byName));
}

/** A random number from 0 up to 1. A seed gives the numbers that Spark gives for the same partitions. */
export function random(seed?: ColumnArgument): Column {
  return call("random", ...ifGiven(seed).map(byName));
}

/** A random number from the standard normal distribution. */
export function randn(seed?: ColumnArgument): Column {
  return call("randn", ...ifGiven(seed).map(byName));
}

/** A random number from `min` up to `max`. It is an integer if both are. */
export function uniform(min: Operand, max: Operand, seed?: Operand): Column {
  return call("uniform", min, max, ...ifGiven(seed));
}

/** A random string of ASCII letters and digits. */
export function randstr(length: Operand, seed?: Operand): Column {
  return call("randstr", length, ...ifGiven(seed));
}

/** A random version 4 UUID. It can be predicted from others, so it is no secret. */
export function uuid(): Column {
  return call("uuid");
}
