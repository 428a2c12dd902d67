// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The struct, array or map that JSON text spells. `options` is a map of the JSON reader's options. What does not fit is NULL, unless `mode` is `FAILFAST`. */
export function from_json(json: ColumnArgument, schema: Operand, options?: Operand): Column {
  return call("from_json", byName(json), schema, ...ifGiven(options));
}

/** A struct, array or map as JSON text. `options` is a map of the JSON writer's options. */
export function to_json(value: ColumnArgument, options?: Operand): Column {
  return call("to_json", byName(value), ...ifGiven(options));
}

/** The type of constant JSON text, as `from_json` takes it. */
export function schema_of_json(json: Operand, options?: Operand): Column {
  return call("schema_of_json", json, ...ifGiven(options));
}

/** The part of JSON text at a path such as `$.a[0]['b c'][*]`, or NULL. A string loses its quotes. */
export function get_json_object(json: ColumnArgument, path: Operand): Column {
  return call("get_json_object", byName(json), path);
}

/** The number of elements in a JSON array, or NULL for any other text. */
export function json_array_length(json: ColumnArgument): Column {
  return call("json_array_length", byName(json));
}

/** The names of a JSON object's members, or NULL for any other text. */
export function json_object_keys(json: ColumnArgument): Column {
  return call("json_object_keys", byName(json));
}

/** The struct that one CSV record spells. `options` is a map of the CSV reader's options. What does not fit is NULL, unless `mode` is `FAILFAST`. */
export function from_csv(csv: ColumnArgument, schema: Operand, options?: Operand): Column {
  return call("from_csv", byName(csv), schema, ...ifGiven(options));
}

/** A struct as one CSV record. `options` is a map of the CSV writer's options. */
export function to_csv(value: ColumnArgument, options?: Operand): Column {
  return call("to_csv", byName(value), ...ifGiven(options));
}

/** The type of a constant CSV record, as `from_csv` takes it. */
export function schema_of_csv(csv: Operand, options?: Operand): Column {
  return call("schema_of_csv", csv, ...ifGiven(options));
}
