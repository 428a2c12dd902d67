// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** The arguments put into a format of Java's, with `%s`, `%d`, `%f`, `%e`, `%g`, `%x`, `%o`, `%c` and `%b`. */
export function format_string(format: Operand, ...values: ColumnArgument[]): Column {
  return call("format_string", format, ...values.map(byName));
}

/** The arguments put into a format of Java's, with `%s`, `%d`, `%f`, `%e`, `%g`, `%x`, `%o`, `%c` and `%b`. */
export function printf(format: Operand, ...values: ColumnArgument[]): Column {
  return call("printf", format, ...values.map(byName));
}

/** The number with thousands separators and some digits after the point, or by a pattern such as `#,##0.0#`. */
export function format_number(value: ColumnArgument, format: ColumnArgument): Column {
  return call("format_number", byName(value), byName(format));
}

/** The DECIMAL that a string spells in a format of digits (`0` or `9`), a point (`.` or `D`), separators (`,` or `G`), `$`, and a sign (`S`, `MI` or `PR`). */
export function to_number(value: ColumnArgument, format: Operand): Column {
  return call("to_number", byName(value), format);
}

/** Like `to_number`, but NULL if the string does not fit. */
export function try_to_number(value: ColumnArgument, format: Operand): Column {
  return call("try_to_number", byName(value), format);
}

/** A number in a format of `to_number`, a date or timestamp in a pattern, or bytes as `hex`, `base64` or `utf-8`. */
export function to_char(value: ColumnArgument, format: ColumnArgument): Column {
  return call("to_char", byName(value), byName(format));
}

/** A number in a format of `to_number`, a date or timestamp in a pattern, or bytes as `hex`, `base64` or `utf-8`. */
export function to_varchar(value: ColumnArgument, format: ColumnArgument): Column {
  return call("to_varchar", byName(value), byName(format));
}
