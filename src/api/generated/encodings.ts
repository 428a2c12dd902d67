// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The hexadecimal digits of a BIGINT, or of the bytes of a binary value or a string. */
export function hex(value: ColumnArgument): Column {
  return call("hex", byName(value));
}

/** The bytes that hexadecimal digits spell, or NULL if there is another character. */
export function unhex(digits: ColumnArgument): Column {
  return call("unhex", byName(digits));
}

/** The bytes in Base64, with CR LF after every 76 characters. */
export function base64(value: ColumnArgument): Column {
  return call("base64", byName(value));
}

/** The bytes that Base64 spells. Characters outside its alphabet are skipped. */
export function unbase64(value: ColumnArgument): Column {
  return call("unbase64", byName(value));
}

/** The bytes that a string spells in `hex`, which is the default, `base64` or `utf-8`. */
export function to_binary(value: ColumnArgument, format?: Operand): Column {
  return call("to_binary", byName(value), ...ifGiven(format));
}

/** Like `to_binary`, but NULL where that fails. */
export function try_to_binary(value: ColumnArgument, format?: Operand): Column {
  return call("try_to_binary", byName(value), ...ifGiven(format));
}

/** The string's bytes in US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32. */
export function encode(value: ColumnArgument, charset: Operand): Column {
  return call("encode", byName(value), charset);
}

/** With a character set, the inverse of `encode`. With pairs of a search and a result, the result whose search is `<=>` the value, or else the last argument, or NULL. */
export function decode(value: ColumnArgument, ...rest: Operand[]): Column {
  return call("decode", byName(value), ...rest);
}

/** Whether a binary value is UTF-8. A string always is. */
export function is_valid_utf8(value: ColumnArgument): Column {
  return call("is_valid_utf8", byName(value));
}

/** The value as a string. It fails if the value is not UTF-8. */
export function validate_utf8(value: ColumnArgument): Column {
  return call("validate_utf8", byName(value));
}

/** Like `validate_utf8`, but NULL where that fails. */
export function try_validate_utf8(value: ColumnArgument): Column {
  return call("try_validate_utf8", byName(value));
}

/** The value as a string, with U+FFFD for what is not UTF-8. */
export function make_valid_utf8(value: ColumnArgument): Column {
  return call("make_valid_utf8", byName(value));
}

/** A URL's PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE, REF, or one key of its QUERY. It is NULL if absent. */
export function parse_url(url: ColumnArgument, part: ColumnArgument, key?: ColumnArgument): Column {
  return call("parse_url", byName(url), byName(part), ...ifGiven(key).map(byName));
}

/** Like `parse_url`, but NULL for what is not a URL, in ANSI mode too. */
export function try_parse_url(url: ColumnArgument, part: ColumnArgument, key?: ColumnArgument): Column {
  return call("try_parse_url", byName(url), byName(part), ...ifGiven(key).map(byName));
}

/** The string as an HTML form sends it: a space is `+`, and other special characters are `%` escapes. */
export function url_encode(value: ColumnArgument): Column {
  return call("url_encode", byName(value));
}

/** The inverse of `url_encode`. */
export function url_decode(value: ColumnArgument): Column {
  return call("url_decode", byName(value));
}

/** Like `url_decode`, but NULL where that fails. */
export function try_url_decode(value: ColumnArgument): Column {
  return call("try_url_decode", byName(value));
}
