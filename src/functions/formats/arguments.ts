import {
  childTypes,
  type DataType,
  type Field,
  STRING,
  structType,
  typeSql,
  withNulls,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import type { Expression } from "../../plan/expression.js";
import { corruptColumnOf, corruptNameOf } from "../../text/corrupt-column.js";
import { parseDataType, parseSchema } from "../../text/ddl.js";
import { OptionReader } from "../../text/options.js";
import { parseTypeJson } from "../../text/type-json.js";
import { type ValueStyle, valueStyleOf } from "../../text/value-style.js";
import type { RewriteContext } from "../define.js";
import { asCalled, type Display } from "../display.js";
import { mismatch } from "../mismatch.js";
import { ANY, exactly, optional, type ParameterSpec, type TypeFamily, text } from "../parameters.js";

// What the JSON and CSV functions share. A call's `data` is its options.

export type Options = Readonly<Record<string, string>>;

export const TEXT: TypeFamily = exactly(STRING);
export const OPTIONS: ParameterSpec = text(optional(ANY));

/** Spark leaves the schema and the options out of a column's name. */
export const firstArgumentOnly: Display = (call) => asCalled({ ...call, texts: call.texts.slice(0, 1) });

/** With keys in lower case. */
export function optionsOf(written: Expression | undefined, { name, fold }: RewriteContext): Options {
  if (written === undefined) return {};
  const map = fold(written);
  const wayOut = `Give the options of \`${name}\` as in map('mode', 'FAILFAST').`;
  if (map.kind !== "Literal" || map.type.kind !== "map" || map.value === null) {
    throw new FiresteelError("INVALID_OPTIONS.NON_MAP_FUNCTION", `The options are not a constant map. ${wayOut}`);
  }
  if (childTypes(map.type).some(({ kind }) => kind !== "string")) {
    throw new FiresteelError("INVALID_OPTIONS.NON_STRING_TYPE", `The options are ${typeSql(map.type)}. ${wayOut}`);
  }
  const entries = (map.value as [string, string | null][]).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value as string]));
}

/** The type that a schema argument spells, with NULLs allowed everywhere. */
export function schemaOf(written: Expression, { name, fold }: RewriteContext): DataType {
  const schema = fold(written);
  if (schema.kind === "Literal" && typeof schema.value === "string") return withNulls(parseTypeOrSchema(schema.value));
  const detail = `The schema of \`${name}\` must be a constant string, such as 'a INT, b STRING'.`;
  throw new FiresteelError("INVALID_SCHEMA.NON_STRING_LITERAL", detail);
}

/** To Spark, an unknown type in a list of columns is a syntax error. */
function parseTypeOrSchema(spelt: string): DataType {
  if (/^\s*\{/.test(spelt)) return parseTypeJson(spelt);
  if (/^\s*(?:(?:array|map|struct)\s*<|\w+\s*(?:\(|$)|interval\s+(?:year|month|day|hour|minute|second))/i.test(spelt)) {
    return parseDataType(spelt);
  }
  try {
    return structType(parseSchema(spelt));
  } catch (error) {
    if (!(error instanceof FiresteelError) || error.code !== "UNSUPPORTED_DATATYPE") throw error;
    throw new FiresteelError("PARSE_SYNTAX_ERROR", error.detail);
  }
}

/** The text that `schema_of_json` or `schema_of_csv` is to look at. */
export function sampleOf(written: Expression, { name, fold }: RewriteContext): string {
  const sample = fold(written);
  if (sample.kind !== "Literal") throw mismatch("NON_FOLDABLE_INPUT", name, "the text must be a constant.");
  if (sample.value === null) throw mismatch("UNEXPECTED_NULL", name, "the text must not be NULL.");
  return sample.value as string;
}

const LOCAL_FORMAT = "yyyy-MM-dd'T'HH:mm:ss.SSS";

/** Unlike files, these functions read and write just the spellings that Spark does. */
export function styleOf(options: OptionReader, { timeZone }: Settings, use: "format" | "parse"): ValueStyle {
  const style = { ...valueStyleOf(options, timeZone, use), isExact: true };
  if (use === "parse") return style;
  const { timestampFormat = `${LOCAL_FORMAT}XXXXX`, timestampNtzFormat = LOCAL_FORMAT } = style;
  return { ...style, timestampFormat, timestampNtzFormat };
}

/** Gives the result for `text`, from what could be read of it and from what was wrong with it, if anything. */
export type Outcome = (text: string, read: Datum, fault: string | undefined) => Datum;

export function failsFast(name: string, options: Options): boolean {
  const mode = options.mode?.toUpperCase();
  if (mode !== "DROPMALFORMED") return mode === "FAILFAST";
  const detail = `\`${name}\` cannot drop rows. Set its mode to PERMISSIVE or FAILFAST, and filter afterwards.`;
  throw new FiresteelError("PARSE_MODE_UNSUPPORTED", detail);
}

const MAX_QUOTED = 200;

/** `dataType` is `type` without its column for the text of a malformed record. */
export function outcomeOf(name: string, type: DataType, options: Options): { dataType: DataType; outcome: Outcome } {
  const isStrict = failsFast(name, options);
  const fields: readonly Field[] = type.kind === "struct" ? type.fields : [];
  const corrupt = corruptColumnOf(fields, corruptNameOf(new OptionReader(options)));
  const dataFields = fields.filter((_, i) => i !== corrupt);
  const outcome: Outcome = (text, read, fault) => {
    if (fault !== undefined && isStrict) {
      const detail = `\`${name}\` cannot read '${text.slice(0, MAX_QUOTED)}': ${fault}. In PERMISSIVE mode it gives NULLs.`;
      throw new FiresteelError("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", detail);
    }
    if (type.kind !== "struct") return read;
    const values = (read as readonly Datum[] | null) ?? dataFields.map(() => null);
    return corrupt < 0 ? values : values.toSpliced(corrupt, 0, fault === undefined ? null : text);
  };
  return { dataType: type.kind === "struct" ? structType(dataFields) : type, outcome };
}
