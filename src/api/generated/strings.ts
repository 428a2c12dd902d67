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

/** The number of bytes in a binary value, or in a string as UTF-8. */
export function octet_length(value: ColumnArgument): Column {
  return call("octet_length", byName(value));
}

/** The number of bits in a binary value, or in a string as UTF-8. */
export function bit_length(value: ColumnArgument): Column {
  return call("bit_length", byName(value));
}

/** The first `length` characters or bytes. */
export function left(value: ColumnArgument, length: ColumnArgument): Column {
  return call("left", byName(value), byName(length));
}

/** The last `length` characters. */
export function right(value: ColumnArgument, length: ColumnArgument): Column {
  return call("right", byName(value), byName(length));
}

/** The value with `replacement` in place of `length` characters or bytes, or of as many as that has. */
export function overlay(value: ColumnArgument, replacement: ColumnArgument, position: ColumnArgument, length?: ColumnArgument): Column {
  return call("overlay", byName(value), byName(replacement), byName(position), ...ifGiven(length).map(byName));
}

/** The value cut to `length`, or filled to it at its start with `padding`: spaces, or zero bytes. */
export function lpad(value: ColumnArgument, length: ColumnArgument, padding?: Operand): Column {
  return call("lpad", byName(value), byName(length), ...ifGiven(padding));
}

/** The value cut to `length`, or filled to it at its end with `padding`: spaces, or zero bytes. */
export function rpad(value: ColumnArgument, length: ColumnArgument, padding?: Operand): Column {
  return call("rpad", byName(value), byName(length), ...ifGiven(padding));
}

/** The string, some number of times over. */
export function repeat(value: ColumnArgument, times: ColumnArgument): Column {
  return call("repeat", byName(value), byName(times));
}

/** Strings and the elements of arrays, with a separator between them. NULLs among them are skipped. */
export function concat_ws(separator: Operand, ...values: ColumnArgument[]): Column {
  return call("concat_ws", separator, ...values.map(byName));
}

/** The choice at a position, counted from 1. Out of range is an error in ANSI mode, and otherwise NULL. */
export function elt(position: ColumnArgument, ...choices: ColumnArgument[]): Column {
  return call("elt", byName(position), ...choices.map(byName));
}

/** Where `part` first stands in the string at or after `start`, counted from 1. It is 0 if nowhere. */
export function locate(part: Operand, value: ColumnArgument, start?: ColumnArgument): Column {
  return call("locate", part, byName(value), ...ifGiven(start).map(byName));
}

/** The same as `locate`. */
export function position(part: ColumnArgument, value: ColumnArgument, start?: ColumnArgument): Column {
  return call("position", byName(part), byName(value), ...ifGiven(start).map(byName));
}

/** Like `locate`, with the string first. */
export function instr(value: ColumnArgument, part: Operand): Column {
  return call("instr", byName(value), part);
}

/** Which item of a list with commas equals the string, counted from 1. It is 0 if none does. */
export function find_in_set(value: ColumnArgument, list: ColumnArgument): Column {
  return call("find_in_set", byName(value), byName(list));
}

/** What comes before delimiter number `count`. A negative count gives what follows, counting from the end. */
export function substring_index(value: ColumnArgument, delimiter: Operand, count: ColumnArgument): Column {
  return call("substring_index", byName(value), delimiter, byName(count));
}

/** One of the parts between delimiters, counted from 1 or back from -1. It is empty if there are too few. */
export function split_part(value: ColumnArgument, delimiter: ColumnArgument, part: ColumnArgument): Column {
  return call("split_part", byName(value), byName(delimiter), byName(part));
}

/** The code point of the first character, or 0 if there is none. */
export function ascii(value: ColumnArgument): Column {
  return call("ascii", byName(value));
}

/** The character whose code point is the number modulo 256. A negative number gives an empty string. */
export function chr(code: ColumnArgument): Column {
  return call("chr", byName(code));
}

/** The character whose code point is the number modulo 256. A negative number gives an empty string. */
export function char(code: ColumnArgument): Column {
  return call("char", byName(code));
}

/** The string in lower case, with a capital at its start and after each space. */
export function initcap(value: ColumnArgument): Column {
  return call("initcap", byName(value));
}

/** The string with each character of `from` changed to the one at its place in `to`, or removed. */
export function translate(value: ColumnArgument, from: Operand, to: Operand): Column {
  return call("translate", byName(value), from, to);
}

/** The string with capitals as `X`, small letters as `x` and digits as `n`. NULL leaves a kind as it is. */
export function mask(str: ColumnArgument, upperChar?: Operand, lowerChar?: Operand, digitChar?: Operand, otherChar?: Operand): Column {
  return call("mask", byName(str), ...ifGiven(upperChar), ...ifGiven(lowerChar), ...ifGiven(digitChar), ...ifGiven(otherChar));
}

/** Whether a string of digits, such as a card number, passes Luhn's check. */
export function luhn_check(digits: ColumnArgument): Column {
  return call("luhn_check", byName(digits));
}

/** The fewest characters to add, remove or change to make one string the other. Above `threshold` it is -1. */
export function levenshtein(left: ColumnArgument, right: ColumnArgument, threshold?: ColumnArgument): Column {
  return call("levenshtein", byName(left), byName(right), ...ifGiven(threshold).map(byName));
}

/** The Soundex code of an English name. A string that does not start with a letter from A to Z is kept. */
export function soundex(name: ColumnArgument): Column {
  return call("soundex", byName(name));
}

/** The words of each sentence. The rules are the same for every language. */
export function sentences(value: ColumnArgument, language?: ColumnArgument, country?: ColumnArgument): Column {
  return call("sentences", byName(value), ...ifGiven(language).map(byName), ...ifGiven(country).map(byName));
}
