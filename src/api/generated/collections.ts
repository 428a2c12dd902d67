// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { asLambda, byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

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

/** The integers, dates or timestamps from `start` to `stop`, both included. The step is 1 or a day, up or down, unless given. */
export function sequence(start: ColumnArgument, stop: ColumnArgument, step?: ColumnArgument): Column {
  return call("sequence", byName(start), byName(stop), ...ifGiven(step).map(byName));
}

/** A map's value for a key, or an array's element, counted from 1 or back from -1. */
export function element_at(collection: ColumnArgument, key: Operand): Column {
  return call("element_at", byName(collection), key);
}

/** Like `element_at`, but NULL past either end of an array. */
export function try_element_at(collection: ColumnArgument, key: Operand): Column {
  return call("try_element_at", byName(collection), key);
}

/** The number of an array's elements, or of a map's entries. Outside ANSI mode, that of NULL is -1. */
export function size(collection: ColumnArgument): Column {
  return call("size", byName(collection));
}

/** The number of an array's elements, or of a map's entries. Outside ANSI mode, that of NULL is -1. */
export function cardinality(collection: ColumnArgument): Column {
  return call("cardinality", byName(collection));
}

/** Strings, binary values or arrays, joined end to end. It is NULL if any of them is. */
export function concat(...values: ColumnArgument[]): Column {
  return call("concat", ...values.map(byName));
}

/** An array's element, counted from 0, or NULL if there is none there. */
export function get(array: ColumnArgument, index: ColumnArgument): Column {
  return call("get", byName(array), byName(index));
}

/** The number of an array's elements. */
export function array_size(array: ColumnArgument): Column {
  return call("array_size", byName(array));
}

/** Whether an element equals the value. If none does but one is NULL, it is NULL. */
export function array_contains(array: ColumnArgument, value: Operand): Column {
  return call("array_contains", byName(array), value);
}

/** Where the first element that equals the value is, counted from 1, or 0 if there is none. */
export function array_position(array: ColumnArgument, value: Operand): Column {
  return call("array_position", byName(array), value);
}

/** The least element that is not NULL. */
export function array_min(array: ColumnArgument): Column {
  return call("array_min", byName(array));
}

/** The greatest element that is not NULL. */
export function array_max(array: ColumnArgument): Column {
  return call("array_max", byName(array));
}

/** The array with one more element, which may be NULL, at its end. */
export function array_append(array: ColumnArgument, value: Operand): Column {
  return call("array_append", byName(array), value);
}

/** The array with one more element, which may be NULL, at its start. */
export function array_prepend(array: ColumnArgument, value: Operand): Column {
  return call("array_prepend", byName(array), value);
}

/** The array with a value put at a position, counted from 1 or back from -1. NULLs fill any gap. */
export function array_insert(array: ColumnArgument, position: ColumnArgument, value: ColumnArgument): Column {
  return call("array_insert", byName(array), byName(position), byName(value));
}

/** The array without the elements that equal a value. */
export function array_remove(array: ColumnArgument, value: Operand): Column {
  return call("array_remove", byName(array), value);
}

/** The array without its NULLs. */
export function array_compact(array: ColumnArgument): Column {
  return call("array_compact", byName(array));
}

/** At most `length` elements from `start`, which counts from 1 or back from -1. */
export function slice(array: ColumnArgument, start: ColumnArgument, length: ColumnArgument): Column {
  return call("slice", byName(array), byName(start), byName(length));
}

/** An array with a value, which may be NULL, `count` times. */
export function array_repeat(value: ColumnArgument, count: ColumnArgument): Column {
  return call("array_repeat", byName(value), byName(count));
}

/** The array in order. NULLs come first if it is ascending, and otherwise last. */
export function sort_array(array: ColumnArgument, ascending?: Operand): Column {
  return call("sort_array", byName(array), ...ifGiven(ascending));
}

/** The array in ascending order with NULLs last, or by a lambda that gives an INT below 0 if `left` goes first. */
export function array_sort(array: ColumnArgument, compare?: (left: Column, right: Column) => Operand): Column {
  return call("array_sort", byName(array), ...asLambda(compare, 2));
}

/** A string's characters, or an array's elements, from last to first. */
export function reverse(value: ColumnArgument): Column {
  return call("reverse", byName(value));
}

/** The array in random order. A seed makes it repeatable, but not Spark's order. */
export function shuffle(array: ColumnArgument, seed?: Operand): Column {
  return call("shuffle", byName(array), ...ifGiven(seed));
}

/** The array without repeats. */
export function array_distinct(array: ColumnArgument): Column {
  return call("array_distinct", byName(array));
}

/** The elements of either array, without repeats. */
export function array_union(left: ColumnArgument, right: ColumnArgument): Column {
  return call("array_union", byName(left), byName(right));
}

/** The elements that are in both arrays, without repeats. */
export function array_intersect(left: ColumnArgument, right: ColumnArgument): Column {
  return call("array_intersect", byName(left), byName(right));
}

/** The elements of the first array that are not in the second, without repeats. */
export function array_except(left: ColumnArgument, right: ColumnArgument): Column {
  return call("array_except", byName(left), byName(right));
}

/** Whether two arrays share an element. If they do not, but neither is empty and one holds NULL, it is NULL. */
export function arrays_overlap(left: ColumnArgument, right: ColumnArgument): Column {
  return call("arrays_overlap", byName(left), byName(right));
}

/** The arrays in an array, joined end to end. It is NULL if any of them is. */
export function flatten(arrays: ColumnArgument): Column {
  return call("flatten", byName(arrays));
}

/** The elements as one string, with a delimiter between them. NULLs are left out, or become `ifNull`. */
export function array_join(array: ColumnArgument, delimiter: Operand, ifNull?: Operand): Column {
  return call("array_join", byName(array), delimiter, ...ifGiven(ifNull));
}

/** An array of structs of the arrays' first elements, their second, and so on. A field has its column's name, or its number. */
export function arrays_zip(...arrays: ColumnArgument[]): Column {
  return call("arrays_zip", ...arrays.map(byName));
}

/** A map from an array of keys and an equally long one of values. */
export function map_from_arrays(keys: ColumnArgument, values: ColumnArgument): Column {
  return call("map_from_arrays", byName(keys), byName(values));
}

/** A map from an array of structs of a key and a value. It is NULL if any struct is. */
export function map_from_entries(entries: ColumnArgument): Column {
  return call("map_from_entries", byName(entries));
}

/** A map from text such as `a:1,b:2`. Both delimiters are regular expressions. */
export function str_to_map(value: ColumnArgument, betweenPairs?: ColumnArgument, afterKey?: ColumnArgument): Column {
  return call("str_to_map", byName(value), ...ifGiven(betweenPairs).map(byName), ...ifGiven(afterKey).map(byName));
}

/** One map with the entries of all the maps. */
export function map_concat(...maps: ColumnArgument[]): Column {
  return call("map_concat", ...maps.map(byName));
}

/** An array of a map's keys. */
export function map_keys(map: ColumnArgument): Column {
  return call("map_keys", byName(map));
}

/** An array of a map's values. */
export function map_values(map: ColumnArgument): Column {
  return call("map_values", byName(map));
}

/** An array of structs of each `key` and its `value`. */
export function map_entries(map: ColumnArgument): Column {
  return call("map_entries", byName(map));
}

/** Whether a map has a key. */
export function map_contains_key(map: ColumnArgument, key: Operand): Column {
  return call("map_contains_key", byName(map), key);
}

/** The array of what a lambda gives for each element. A second parameter is its index, from 0. */
export function transform(array: ColumnArgument, change: (element: Column, index: Column) => Operand): Column {
  return call("transform", byName(array), ...asLambda(change, 1));
}

/** The elements for which a lambda is true. A second parameter is the index, from 0. */
export function filter(array: ColumnArgument, test: (element: Column, index: Column) => Operand): Column {
  return call("filter", byName(array), ...asLambda(test, 1));
}

/** Whether a lambda is true for some element. It is NULL if that depends on a NULL. */
export function exists(array: ColumnArgument, test: (element: Column) => Operand): Column {
  return call("exists", byName(array), ...asLambda(test, 1));
}

/** Whether a lambda is true for every element. It is NULL if that depends on a NULL. */
export function forall(array: ColumnArgument, test: (element: Column) => Operand): Column {
  return call("forall", byName(array), ...asLambda(test, 1));
}

/** Folds an array into one value of the type of `start`, which `finish` may then change. */
export function aggregate(array: ColumnArgument, start: ColumnArgument, merge: (total: Column, element: Column) => Operand, finish?: (total: Column) => Operand): Column {
  return call("aggregate", byName(array), byName(start), ...asLambda(merge, 2), ...asLambda(finish, 1));
}

/** Folds an array into one value of the type of `start`, which `finish` may then change. */
export function reduce(array: ColumnArgument, start: ColumnArgument, merge: (total: Column, element: Column) => Operand, finish?: (total: Column) => Operand): Column {
  return call("reduce", byName(array), byName(start), ...asLambda(merge, 2), ...asLambda(finish, 1));
}

/** What a lambda gives for two arrays' first elements, their second, and so on. NULLs pad the shorter. */
export function zip_with(left: ColumnArgument, right: ColumnArgument, combine: (left: Column, right: Column) => Operand): Column {
  return call("zip_with", byName(left), byName(right), ...asLambda(combine, 2));
}

/** The entries for which a lambda of the key and the value is true. */
export function map_filter(map: ColumnArgument, test: (key: Column, value: Column) => Operand): Column {
  return call("map_filter", byName(map), ...asLambda(test, 2));
}

/** The map with each key replaced by what a lambda of the key and the value gives. */
export function transform_keys(map: ColumnArgument, change: (key: Column, value: Column) => Operand): Column {
  return call("transform_keys", byName(map), ...asLambda(change, 2));
}

/** The map with each value replaced by what a lambda of the key and the value gives. */
export function transform_values(map: ColumnArgument, change: (key: Column, value: Column) => Operand): Column {
  return call("transform_values", byName(map), ...asLambda(change, 2));
}

/** A map from each key of either map to what a lambda of it and both values gives. A missing value is NULL. */
export function map_zip_with(left: ColumnArgument, right: ColumnArgument, combine: (key: Column, left: Column, right: Column) => Operand): Column {
  return call("map_zip_with", byName(left), byName(right), ...asLambda(combine, 3));
}
