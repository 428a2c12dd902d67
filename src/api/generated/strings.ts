// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The string in upper case. */
export function upper(value: ColumnArgument): Column {
  return call("upper", byName(value));
}

/** The string in upper case. */
export function ucase(value: ColumnArgument): Column {
  return call("ucase", byName(value));
}

/** The string in lower case. */
export function lower(value: ColumnArgument): Column {
  return call("lower", byName(value));
}

/** The string in lower case. */
export function lcase(value: ColumnArgument): Column {
  return call("lcase", byName(value));
}

/** The number of a string's characters, or of a binary value's bytes. */
export function length(value: ColumnArgument): Column {
  return call("length", byName(value));
}

/** The number of a string's characters, or of a binary value's bytes. */
export function len(value: ColumnArgument): Column {
  return call("len", byName(value));
}

/** The number of a string's characters, or of a binary value's bytes. */
export function char_length(value: ColumnArgument): Column {
  return call("char_length", byName(value));
}

/** The number of a string's characters, or of a binary value's bytes. */
export function character_length(value: ColumnArgument): Column {
  return call("character_length", byName(value));
}

/** Up to `length` characters or bytes from `position`, which counts from 1, or back from -1. */
export function substring(value: ColumnArgument, position: ColumnArgument, length?: ColumnArgument): Column {
  return call("substring", byName(value), byName(position), ...ifGiven(length).map(byName));
}

/** Up to `length` characters or bytes from `position`, which counts from 1, or back from -1. */
export function substr(value: ColumnArgument, position: ColumnArgument, length?: ColumnArgument): Column {
  return call("substr", byName(value), byName(position), ...ifGiven(length).map(byName));
}

/** The string with every `search` replaced, or removed. */
export function replace(value: ColumnArgument, search: ColumnArgument, replacement?: ColumnArgument): Column {
  return call("replace", byName(value), byName(search), ...ifGiven(replacement).map(byName));
}

/** The string without spaces, or without any of `characters`, at either end. */
export function trim(value: ColumnArgument, characters?: Operand): Column {
  return call("trim", ...ifGiven(characters), byName(value));
}

/** The string without spaces, or without any of `characters`, at its start. */
export function ltrim(value: ColumnArgument, characters?: Operand): Column {
  return call("ltrim", ...ifGiven(characters), byName(value));
}

/** The string without spaces, or without any of `characters`, at its end. */
export function rtrim(value: ColumnArgument, characters?: Operand): Column {
  return call("rtrim", ...ifGiven(characters), byName(value));
}

/** Like `trim`, with the string first. */
export function btrim(value: ColumnArgument, characters?: ColumnArgument): Column {
  return call("btrim", byName(value), ...ifGiven(characters).map(byName));
}

/** Whether the value starts with `part`. */
export function startswith(value: ColumnArgument, part: ColumnArgument): Column {
  return call("startswith", byName(value), byName(part));
}

/** Whether the value ends with `part`. */
export function endswith(value: ColumnArgument, part: ColumnArgument): Column {
  return call("endswith", byName(value), byName(part));
}

/** Whether the value has `part` in it. */
export function contains(value: ColumnArgument, part: ColumnArgument): Column {
  return call("contains", byName(value), byName(part));
}
