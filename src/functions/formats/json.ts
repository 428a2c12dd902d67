import { vectorOf } from "../../columnar/builders.js";
import { childTypes, type DataType, isNested, STRING, structType, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { literal } from "../../plan/build-expression.js";
import { JsonPrinter } from "../../text/json/json-printer.js";
import { JsonFault, type JsonKind } from "../../text/json/json-scanner.js";
import { jsonSyntaxOf } from "../../text/json/json-syntax.js";
import { JsonText } from "../../text/json/json-text.js";
import { emptyShape, jsonInferenceOf, ShapeReader, typeOfShape } from "../../text/json/json-types.js";
import { JsonValues } from "../../text/json/json-values.js";
import { OptionReader } from "../../text/options.js";
import { TextBuffer } from "../../text/text-buffer.js";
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

const readJson = defineFunction({
  name: "from_json",
  internal: true,
  summary: "The value of the call's type that JSON text spells.",
  parameters: { json: STRING },
  returns: STRING,
  failure: ({ data }) => (failsFast("from_json", data as Options) ? "sql" : "none"),
  nullable: true,
  evaluate: ({ type, data, settings }) => {
    const options = new OptionReader(data as Options);
    const { dataType, outcome } = outcomeOf("from_json", type, data as Options);
    const input = new JsonText(jsonSyntaxOf(options));
    const values = new JsonValues(input.scanner, styleOf(options, settings, "parse"), false);
    const readWhole = values.readerOf(dataType, "json");
    const isRecords = type.kind === "array" && type.element.kind === "struct";
    const readRecord = isRecords ? values.readerOf(type.element, "json") : undefined;
    const finish = (kind: JsonKind): Datum | undefined =>
      readRecord !== undefined && kind === "object" ? [readRecord(kind) ?? null] : readWhole(kind);
    const faultOf = (read: Datum | undefined): string | undefined => {
      if (values.misfit !== undefined) return `${values.misfit.text} is not a ${typeSql(values.misfit.type)}`;
      return read === null ? "it holds only null" : undefined;
    };
    return (json: string) => {
      if (/^[ \t\r\n]*$/.test(json)) return null;
      values.misfit = undefined;
      const read = input.read(json, finish);
      return read instanceof JsonFault ? outcome(json, null, read.reason) : outcome(json, read ?? null, faultOf(read));
    };
  },
});

function checkIsNested(name: string, type: DataType): void {
  if (!isNested(type))
    throw mismatch("INVALID_JSON_SCHEMA", name, `it takes a struct, array or map, not ${typeSql(type)}.`);
}

function checkKeys(type: DataType): void {
  if (type.kind === "map" && type.key.kind !== "string") {
    throw mismatch("INVALID_JSON_MAP_KEY_TYPE", "from_json", `the keys of ${typeSql(type)} must be STRING.`);
  }
  childTypes(type).forEach(checkKeys);
}

const fromJson = defineFunction({
  name: "from_json",
  summary:
    "The struct, array or map that JSON text spells. `options` is a map of the JSON reader's options. What does not fit is NULL, unless `mode` is `FAILFAST`.",
  parameters: { json: TEXT, schema: text(ANY), options: OPTIONS },
  display: (call) => {
    const [, schema] = call.args;
    return schema.kind === "Literal" && /^\s*map\s*</i.test(String(schema.value)) ? "entries" : firstArgumentOnly(call);
  },
  rewrite: ([json, schema, options], context) => {
    const [type, data] = [schemaOf(schema, context), optionsOf(options, context)];
    checkIsNested("from_json", type);
    checkKeys(type);
    return buildCall(readJson, [json], context.settings, { type, data });
  },
  examples: [[`from_json('{"a": 1, "b": [true]}', 'a INT, b ARRAY<BOOLEAN>')`, "{1, [true]}"]],
});

const writeJson = defineFunction({
  name: "to_json",
  internal: true,
  summary: "A value as JSON text.",
  parameters: { value: ANY },
  returns: STRING,
  failure: "sql",
  nullable: true,
  evaluate: ({ args: [{ type }], data, settings }) => {
    const options = new OptionReader(data as Options);
    const print = new JsonPrinter([], options, styleOf(options, settings, "format")).printerOf(type, 0);
    const out = new TextBuffer();
    return (value: Datum) => {
      out.length = 0;
      print(vectorOf(type, [value]), 0, out);
      return out.toString();
    };
  },
});

const toJson = defineFunction({
  name: "to_json",
  summary: "A struct, array or map as JSON text. `options` is a map of the JSON writer's options.",
  parameters: { value: ANY, options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([value, options], context) => {
    const data = optionsOf(options, context);
    if (value.type.kind !== "void") checkIsNested("to_json", value.type);
    return buildCall(writeJson, [value], context.settings, { data });
  },
  examples: [["to_json(named_struct('a', 1, 'b', array('x')))", '{"a":1,"b":["x"]}']],
});

const schemaOfJson = defineFunction({
  name: "schema_of_json",
  summary: "The type of constant JSON text, as `from_json` takes it.",
  parameters: { json: text(TEXT), options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([json, written], context) => {
    const options = new OptionReader(optionsOf(written, context));
    const sample = sampleOf(json, context).trim() || "null";
    const [input, inference, shape] = [new JsonText(jsonSyntaxOf(options)), jsonInferenceOf(options), emptyShape()];
    const reader = new ShapeReader(input.scanner, inference, styleOf(options, context.settings, "parse"));
    const fault = input.read(sample, (kind) => reader.read(kind, shape));
    if (fault instanceof JsonFault) {
      const detail = `The text of \`schema_of_json\` is not JSON: ${fault.reason}.`;
      throw new FiresteelError("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", detail);
    }
    const empty = typeSql(structType([]));
    const type = typeOfShape(shape, inference);
    if (type !== undefined) return literal(typeSql(type), STRING);
    return literal(sample.startsWith("{") ? empty : /^\[\s*\{/.test(sample) ? `ARRAY<${empty}>` : "STRING", STRING);
  },
  examples: [[`schema_of_json('[{"a": 1.5}]')`, "ARRAY<STRUCT<a: DOUBLE>>"]],
});

export const jsonFunctions: readonly SqlFunction[] = [fromJson, toJson, schemaOfJson, readJson, writeJson];
