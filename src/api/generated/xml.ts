// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The values of the text nodes and attributes that an XPath 1.0 expression finds. An element gives NULL. */
export function xpath(xml: ColumnArgument, path: Operand): Column {
  return call("xpath", byName(xml), path);
}

/** The text of the first node that an XPath finds, or its value. */
export function xpath_string(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_string", byName(xml), path);
}

/** Whether an XPath finds a node, or is true. */
export function xpath_boolean(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_boolean", byName(xml), path);
}

/** The number that an XPath gives, or NaN. */
export function xpath_double(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_double", byName(xml), path);
}

/** The number that an XPath gives, or NaN. */
export function xpath_number(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_number", byName(xml), path);
}

/** Like `xpath_double`, as FLOAT. */
export function xpath_float(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_float", byName(xml), path);
}

/** Like `xpath_double`, as SMALLINT. What is no number is 0. */
export function xpath_short(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_short", byName(xml), path);
}

/** Like `xpath_double`, as INT. What is no number is 0. */
export function xpath_int(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_int", byName(xml), path);
}

/** Like `xpath_double`, as BIGINT. What is no number is 0. */
export function xpath_long(xml: ColumnArgument, path: Operand): Column {
  return call("xpath_long", byName(xml), path);
}

/** The struct that an element spells. Attribute `a` is the field `_a`, and the element's own text is `_VALUE`. From a value that does not fit onwards, fields are NULL, unless `mode` is `FAILFAST`. */
export function from_xml(xml: ColumnArgument, schema: Operand, options?: Operand): Column {
  return call("from_xml", byName(xml), schema, ...ifGiven(options));
}

/** A struct as an element, which is named by the option `rowTag`. */
export function to_xml(value: ColumnArgument, options?: Operand): Column {
  return call("to_xml", byName(value), ...ifGiven(options));
}

/** The type of a constant element, as `from_xml` takes it. */
export function schema_of_xml(xml: Operand, options?: Operand): Column {
  return call("schema_of_xml", xml, ...ifGiven(options));
}
