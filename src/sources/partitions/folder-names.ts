/** Hive's layout, in which the rows whose column `year` is 2001 are in a folder `year=2001`. */
import { Buffer, isUtf8 } from "node:buffer";
import type { Field } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { valueFormatter } from "../../text/values.js";

/** Stands for NULL, and for the empty string, which so reads back as NULL. */
const NULL_NAME = "__HIVE_DEFAULT_PARTITION__";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are among the characters that Hive escapes.
const ESCAPED = /[\x00-\x1f\x7f"#%'*/:=?\\{[\]^]/g;

function escaped(text: string): string {
  return text.replace(ESCAPED, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

/** Hive escapes only ASCII. Arrow and DuckDB escape the UTF-8 of other characters too, as in a URL. */
function unescaped(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (codes) => {
    const bytes = Buffer.from(codes.replaceAll("%", ""), "hex");
    return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
  });
}

/** Gives the relative path for the values of the first of `columns`. No value can lead it out of its parent. */
export function partitionNamer(columns: readonly Field[], timeZone: string): (values: readonly Datum[]) => string {
  const formats = columns.map(({ type }) => valueFormatter(type, timeZone, "cast"));
  const nameOf = (value: Datum, i: number): string =>
    `${escaped(columns[i].name)}=${(value !== null && escaped(formats[i](value))) || NULL_NAME}`;
  return (values) => values.map(nameOf).join("/");
}

/** The column and value in a folder's name, which has an `=` in it. */
export function parseFolderName(name: string): { column: string; text: string | null } {
  const at = name.indexOf("=");
  const text = name.slice(at + 1);
  return { column: unescaped(name.slice(0, at)), text: text === NULL_NAME || text === "" ? null : unescaped(text) };
}
