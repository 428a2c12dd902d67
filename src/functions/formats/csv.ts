import { vectorOf } from "../../columnar/builders.js";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { StructVector } from "../../columnar/vector.js";
import {
  BIGINT,
  BOOLEAN,
  childTypes,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  field,
  INT,
  isNested,
  MAX_PRECISION,
  STRING,
  structType,
  TIMESTAMP,
  typeSql,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { literal } from "../../plan/build-expression.js";
import { csvDialectOf } from "../../text/csv/csv-dialect.js";
import { CsvField } from "../../text/csv/csv-field.js";
import { CsvPrinter } from "../../text/csv/csv-printer.js";
import { CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import { OptionReader } from "../../text/options.js";
import { TextBuffer } from "../../text/text-buffer.js";
import { valueParser } from "../../text/value-parsers.js";
import type { ValueStyle } from "../../text/value-style.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY, text } from "../parameters.js";
import {
  failsFast,
  firstArgumentOnly,
  OPTIONS,
  type Options,
  optionsOf,
  outcomeOf,
  sampleOf,
  schemaOf,
  styleOf,
  TEXT,
} from "./arguments.js";

/** Cuts text into the fields of one record. Its line breaks are data, so they pass as two non-characters. */
function fieldSplitter(options: Options): (csv: string) => (string | null)[] {
  const dialect = csvDialectOf(new OptionReader({ escape: "\\", nullvalue: "", ...options }), "parse");
  const tokenizer = new CsvTokenizer(new Uint8Array(), dialect);
  const value = new CsvField(tokenizer, dialect);
  return (csv) => {
    const hasBreaks = /[\r\n]/.test(csv);
    const line = hasBreaks ? csv.replaceAll("\n", "\uffff").replaceAll("\r", "\ufffe") : csv;
    tokenizer.bytes = encodeUtf8(`${line}\n`);
    tokenizer.position = 0;
    return Array.from({ length: tokenizer.next() ? tokenizer.count : 0 }, (_, i) => {
      if (!value.select(i)) return null;
      const spelt = decodeUtf8(value.bytes, value.start, value.end);
      return hasBreaks ? spelt.replaceAll("\uffff", "\n").replaceAll("\ufffe", "\r") : spelt;
    });
  };
}

const readCsv = defineFunction({
  name: "from_csv",
  internal: true,
  summary: "The struct of the call's type that a CSV record spells.",
  parameters: { csv: STRING },
  returns: STRING,
  failure: ({ data }) => (failsFast("from_csv", data as Options) ? "sql" : "none"),
  nullable: true,
  evaluate: ({ type, data, settings }) => {
    const { dataType, outcome } = outcomeOf("from_csv", type, data as Options);
    const style = styleOf(new OptionReader(data as Options), settings, "parse");
    const types = childTypes(dataType);
    const [split, parsers] = [fieldSplitter(data as Options), types.map((each) => valueParser(each, style))];
    return (csv: string) => {
      const fields = split(csv);
      let fault = fields.length === types.length ? undefined : `it has ${fields.length} fields, not ${types.length}`;
      const values = parsers.map((parse, i) => {
        const spelt = fields[i] ?? null;
        const value = spelt === null ? null : parse(spelt);
        if (value === undefined) fault ??= `'${spelt}' is not a ${typeSql(types[i])}`;
        return value ?? null;
      });
      return outcome(csv, values, fault);
    };
  },
});

const fromCsv = defineFunction({
  name: "from_csv",
  summary:
    "The struct that one CSV record spells. `options` is a map of the CSV reader's options. What does not fit is NULL, unless `mode` is `FAILFAST`.",
  parameters: { csv: TEXT, schema: text(ANY), options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([csv, schema, options], context) => {
    const [type, data] = [schemaOf(schema, context), optionsOf(options, context)];
    if (type.kind !== "struct") {
      const detail = `The schema of \`from_csv\` is ${typeSql(type)}. List columns, as in 'a INT, b STRING'.`;
      throw new FiresteelError("INVALID_SCHEMA.NON_STRUCT_TYPE", detail);
    }
    const nested = childTypes(type).find(isNested);
    if (nested === undefined) return buildCall(readCsv, [csv], context.settings, { type, data });
    throw new FiresteelError("UNSUPPORTED_DATATYPE", `CSV cannot hold ${typeSql(nested)}. Read it as a STRING.`);
  },
  examples: [[`from_csv('1;"a;b"', 'n INT, s STRING', map('sep', ';'))`, "{1, a;b}"]],
});

const writeCsv = defineFunction({
  name: "to_csv",
  internal: true,
  summary: "A struct as a CSV record.",
  parameters: { value: ANY },
  returns: STRING,
  failure: "sql",
  nullable: true,
  evaluate: ({ args: [{ type }], data, settings }) => {
    const options = new OptionReader(data as Options);
    const printer = new CsvPrinter(childTypes(type), options, styleOf(options, settings, "format"));
    const out = new TextBuffer();
    return (value: Datum) => {
      out.length = 0;
      printer.printRow((vectorOf(type, [value]) as StructVector).children, 0, out);
      return out.length === 0 ? null : out.toString();
    };
  },
});

const toCsv = defineFunction({
  name: "to_csv",
  summary: "A struct as one CSV record. `options` is a map of the CSV writer's options.",
  parameters: { value: ANY, options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([value, options], context) => {
    const data = optionsOf(options, context);
    if (["struct", "void"].includes(value.type.kind)) return buildCall(writeCsv, [value], context.settings, { data });
    throw mismatch("UNSUPPORTED_INPUT_TYPE", "to_csv", `it takes a struct, not ${typeSql(value.type)}.`);
  },
  examples: [["to_csv(named_struct('n', 1, 's', 'a,b'))", '1,"a,b"']],
});

function typeOfField(spelt: string, style: ValueStyle, prefersDate: boolean): DataType {
  const digits = spelt.replace(/^[+-]?0*|,/g, "");
  const isWhole = /^\d+$/.test(digits) && digits.length <= MAX_PRECISION;
  const numbers = [INT, BIGINT, ...(isWhole ? [decimalType(digits.length, 0)] : []), DOUBLE];
  const isDate = prefersDate && (style.dateFormat !== undefined || /^\d{4}-\d\d-\d\d$/.test(spelt));
  const candidates = [...numbers, ...(isDate ? [DATE] : []), TIMESTAMP, BOOLEAN];
  return candidates.find((type) => valueParser(type, style)(spelt) !== undefined) ?? STRING;
}

const schemaOfCsv = defineFunction({
  name: "schema_of_csv",
  summary: "The type of a constant CSV record, as `from_csv` takes it.",
  parameters: { csv: text(TEXT), options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([csv, written], context) => {
    const data = optionsOf(written, context);
    const options = new OptionReader(data);
    const [style, prefersDate] = [styleOf(options, context.settings, "parse"), options.flag("preferDate") ?? true];
    const fields = fieldSplitter(data)(sampleOf(csv, context)).map((spelt, i) =>
      field(`_c${i}`, spelt ? typeOfField(spelt, style, prefersDate) : STRING),
    );
    return literal(typeSql(structType(fields)), STRING);
  },
  examples: [["schema_of_csv('1,a')", "STRUCT<_c0: INT, _c1: STRING>"]],
});

export const csvFunctions: readonly SqlFunction[] = [fromCsv, toCsv, schemaOfCsv, readCsv, writeCsv];
