import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { parseXml } from "../../text/xml/xml-document.js";
import { compileXPath } from "../../text/xml/xpath.js";
import { asBoolean, asNodes, asNumber, asString, type XPathValue } from "../../text/xml/xpath-values.js";
import { saturating, wrapTo } from "../arithmetic/exact.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { constant } from "../parameters.js";

function query(
  [name, ...aliases]: readonly string[],
  returns: DataType,
  convert: (value: XPathValue) => Datum,
  summary: string,
  [path, result]: readonly [string, string],
): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { xml: STRING, path: constant(STRING) },
    returns,
    failure: "sql",
    nullable: true,
    evaluate: () => (xml: string, path: string) =>
      xml === "" || path === "" ? null : convert(compileXPath(path)(parseXml(xml))),
    examples: [[`${name}('<a><b>2</b><b>5</b></a>', '${path}')`, result]],
  });
}

function wholeNumber(name: string, type: DataType): SqlFunction {
  const truncate = saturating(type === BIGINT ? BIGINT : INT);
  const summary = `Like \`xpath_double\`, as ${type.kind.toUpperCase()}. What is no number is 0.`;
  return query([name], type, (value) => wrapTo(type, truncate(asNumber(value))), summary, ["a/b[2]", "5"]);
}

export const xpathFunctions: readonly SqlFunction[] = [
  query(
    ["xpath"],
    arrayType(STRING),
    (value) => asNodes(value).map((node) => (node.kind === "element" || node.kind === "document" ? null : node.value)),
    "The values of the text nodes and attributes that an XPath 1.0 expression finds. An element gives NULL.",
    ["a/b/text()", "[2, 5]"],
  ),
  query(["xpath_string"], STRING, asString, "The text of the first node that an XPath finds, or its value.", [
    "a/b",
    "2",
  ]),
  query(["xpath_boolean"], BOOLEAN, asBoolean, "Whether an XPath finds a node, or is true.", ["a/b > 4", "true"]),
  query(["xpath_double", "xpath_number"], DOUBLE, asNumber, "The number that an XPath gives, or NaN.", [
    "sum(a/b)",
    "7.0",
  ]),
  query(["xpath_float"], FLOAT, (value) => Math.fround(asNumber(value)), "Like `xpath_double`, as FLOAT.", [
    "a/c",
    "NaN",
  ]),
  wholeNumber("xpath_short", SMALLINT),
  wholeNumber("xpath_int", INT),
  wholeNumber("xpath_long", BIGINT),
];
