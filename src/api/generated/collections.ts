// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** A struct of the values. A field has its column's name, or else `col1`, `col2` and so on. */
export function struct(...values: ColumnArgument[]): Column {
  return call("struct", ...values.map(byName));
}

/** A struct from a name, a value, another name, and so on. */
export function named_struct(...namesAndValues: ColumnArgument[]): Column {
  return call("named_struct", ...namesAndValues.map(byName));
}

/** An array of the values. */
export function array(...values: ColumnArgument[]): Column {
  return call("array", ...values.map(byName));
}

/** A map from a key, a value, another key, and so on. */
export function map(...keysAndValues: ColumnArgument[]): Column {
  return call("map", ...keysAndValues.map(byName));
}

/** A map's value for a key, or an array's element, counted from 1 or back from -1. */
export function element_at(collection: ColumnArgument, key: Operand): Column {
  return call("element_at", byName(collection), key);
}

/** Like `element_at`, but NULL past either end of an array. */
export function try_element_at(collection: ColumnArgument, key: Operand): Column {
  return call("try_element_at", byName(collection), key);
}

/** The number of an array's elements, or of a map's entries. */
export function cardinality(collection: ColumnArgument): Column {
  return call("cardinality", byName(collection));
}

/** Like `cardinality`, but outside ANSI mode the size of NULL is -1. */
export function size(collection: ColumnArgument): Column {
  return call("size", byName(collection));
}

/** Strings, binary values or arrays, joined end to end. It is NULL if any of them is. */
export function concat(...values: ColumnArgument[]): Column {
  return call("concat", ...values.map(byName));
}
