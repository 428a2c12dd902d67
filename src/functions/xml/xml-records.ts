import { type DataType, field, STRING, type StructType, structType, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { literal } from "../../plan/build-expression.js";
import { corruptNameOf } from "../../text/corrupt-column.js";
import { OptionReader } from "../../text/options.js";
import { MALFORMED_XML, parseXml, type XmlNode } from "../../text/xml/xml-document.js";
import { XmlPrinter } from "../../text/xml/xml-printer.js";
import { type XmlStyle, xmlStyleOf } from "../../text/xml/xml-style.js";
import { inferXmlType } from "../../text/xml/xml-types.js";
import { rowReader } from "../../text/xml/xml-values.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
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
} from "../formats/arguments.js";
import { orNull } from "../or-null.js";
import { ANY, exactly, text } from "../parameters.js";

function styleFor(options: OptionReader, settings: Settings, use: "format" | "parse"): XmlStyle {
  return xmlStyleOf(options, styleOf(options, settings, use));
}

function rootOf(xml: string): XmlNode {
  return parseXml(xml).children.find(({ kind }) => kind === "element") as XmlNode;
}

const readXml = defineFunction({
  name: "from_xml",
  internal: true,
  summary: "The struct of the call's type that an element spells.",
  parameters: { xml: STRING },
  returns: STRING,
  failure: ({ data }) => (failsFast("from_xml", data as Options) ? "sql" : "none"),
  nullable: true,
  evaluate: ({ type, data, settings }) => {
    const { dataType, outcome } = outcomeOf("from_xml", type, data as Options);
    const { fields } = dataType as StructType;
    const read = rowReader(fields, styleFor(new OptionReader(data as Options), settings, "parse"));
    return (xml: string) => {
      const row: Datum[] = fields.map(() => null);
      try {
        return outcome(xml, read(rootOf(xml), row), undefined);
      } catch (error) {
        if (!(error instanceof FiresteelError) || error.code !== MALFORMED_XML) throw error;
        return outcome(xml, row, error.detail.replace(/\.$/, ""));
      }
    };
  },
});

const fromXml = defineFunction({
  name: "from_xml",
  summary:
    "The struct that an element spells. Attribute `a` is the field `_a`, and the element's own text is `_VALUE`. " +
    "From a value that does not fit onwards, fields are NULL, unless `mode` is `FAILFAST`.",
  parameters: { xml: TEXT, schema: text(ANY), options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([xml, schema, options], context) => {
    const [type, data] = [schemaOf(schema, context), optionsOf(options, context)];
    if (type.kind === "struct") return buildCall(readXml, [xml], context.settings, { type, data });
    const detail = `The schema of \`from_xml\` is ${typeSql(type)}. List the root's fields, as in 'a INT, b STRING'.`;
    throw new FiresteelError("INVALID_SCHEMA.NON_STRUCT_TYPE", detail);
  },
  examples: [[`from_xml('<p id="7"><n>1</n><n>2</n></p>', '_id INT, n ARRAY<INT>')`, "{7, [1, 2]}"]],
});

const writeXml = defineFunction({
  name: "to_xml",
  internal: true,
  summary: "A struct as an element.",
  parameters: { value: ANY },
  returns: STRING,
  failure: "sql",
  evaluate: ({ args: [{ type }], data, settings }) => {
    const options = new OptionReader(data as Options);
    const printer = new XmlPrinter(styleFor(options, settings, "format"), options);
    const name = options.text("rowTag") ?? "ROW";
    return (value: Datum) => printer.element([name, type, value]);
  },
});

const toXml = defineFunction({
  name: "to_xml",
  summary: "A struct as an element, which is named by the option `rowTag`.",
  parameters: { value: { ...exactly(structType([])), name: "STRUCT" }, options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([value, options], context) =>
    buildCall(writeXml, [value], context.settings, { data: optionsOf(options, context) }),
  examples: [["to_xml(named_struct('_id', 7))", '<ROW id="7"/>']],
});

const schemaOfXml = defineFunction({
  name: "schema_of_xml",
  summary: "The type of a constant element, as `from_xml` takes it.",
  parameters: { xml: text(TEXT), options: OPTIONS },
  display: firstArgumentOnly,
  rewrite: ([xml, written], context) => {
    const data = optionsOf(written, context);
    const options = new OptionReader(data);
    const root = (failsFast("schema_of_xml", data) ? rootOf : orNull(rootOf))(sampleOf(xml, context));
    const type: DataType = root
      ? inferXmlType(root, styleFor(options, context.settings, "parse"), options)
      : structType([field(corruptNameOf(options), STRING)]);
    return literal(typeSql(type), STRING);
  },
  examples: [["schema_of_xml('<p><n>1</n><n>2</n></p>')", "STRUCT<n: ARRAY<BIGINT>>"]],
});

export const xmlRecordFunctions: readonly SqlFunction[] = [fromXml, toXml, schemaOfXml, readXml, writeXml];
