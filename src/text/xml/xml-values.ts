import { type DataType, type Field, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { valueParser } from "../value-parsers.js";
import { MALFORMED_XML, textOf, type XmlNode } from "./xml-document.js";
import { hasElements, membersOf, spellingOf, type XmlStyle } from "./xml-style.js";

type Reader = (node: XmlNode) => Datum;

/**
 * Reads an element's members into `row`, which has a place for each field. At a value that does not fit it throws
 * MALFORMED_XML, and `row` keeps what came before.
 */
export function rowReader(fields: readonly Field[], style: XmlStyle): (element: XmlNode, row: Datum[]) => Datum[] {
  const places = new Map(fields.map(({ name }, i) => [name.toLowerCase(), i]));
  const readers = fields.map(({ type }) => readerOf(type.kind === "array" ? type.element : type, style));
  return (element, row) => {
    for (const [name, node] of membersOf(element, style)) {
      const i = places.get(name.toLowerCase());
      if (i === undefined) continue;
      const value = readers[i](node);
      if (fields[i].type.kind !== "array") row[i] = value;
      else if (row[i] === null) row[i] = [value];
      else (row[i] as Datum[]).push(value);
    }
    return row;
  };
}

function readerOf(type: DataType, style: XmlStyle): Reader {
  switch (type.kind) {
    case "struct": {
      const read = rowReader(type.fields, style);
      return (node) =>
        read(
          node,
          type.fields.map(() => null),
        );
    }
    case "map": {
      const read = readerOf(type.value, style);
      return (node) => [...new Map(membersOf(node, style).map(([name, member]) => [name, read(member)]))];
    }
    case "array": {
      const read = readerOf(type.element, style);
      return (node) => node.children.filter(({ kind }) => kind === "element").map(read);
    }
    case "string":
      return (node) => spellingOf(hasElements(node) ? markupInside(node) : textOf(node), style);
    default:
      return scalarReader(type, style);
  }
}

function scalarReader(type: DataType, style: XmlStyle): Reader {
  const parse = valueParser(type, style.values);
  return (node) => {
    const spelt = spellingOf(textOf(node), style);
    if (spelt === null || spelt === "") return null;
    const value = type.kind === "boolean" && /^[01]$/.test(spelt) ? spelt === "1" : parse(spelt);
    if (value !== undefined) return value;
    throw new FiresteelError(MALFORMED_XML, `'${spelt}' is not a ${typeSql(type)}`);
  };
}

/** What Spark gives when a STRING is asked of an element that holds others. Nothing in it is escaped. */
function markupInside(element: XmlNode): string {
  const markup = (node: XmlNode): string => {
    if (node.kind !== "element") return node.kind === "text" ? node.value : "";
    const attributes = node.attributes.map(({ name, value }) => ` ${name}="${value}"`).join("");
    return `<${node.name}${attributes}>${markupInside(node)}</${node.name}>`;
  };
  return element.children.map(markup).join("");
}
