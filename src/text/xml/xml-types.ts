import {
  arrayType,
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  field,
  isDatetime,
  isNumeric,
  MAX_PRECISION,
  STRING,
  sameType,
  structType,
  TIMESTAMP,
} from "../../core/data-types.js";
import { compareStrings } from "../../core/datum.js";
import type { OptionReader } from "../options.js";
import { valueParser } from "../value-parsers.js";
import { textOf, type XmlNode } from "./xml-document.js";
import { membersOf, spellingOf, type XmlStyle } from "./xml-style.js";

/** The struct that holds an element. Its fields are in order of their names. */
export function inferXmlType(root: XmlNode, style: XmlStyle, options: OptionReader): DataType {
  const prefersDecimal = options.flag("prefersDecimal") ?? false;
  const candidates = options.flag("inferSchema") === false ? [] : [BIGINT, DOUBLE, BOOLEAN, DATE, TIMESTAMP];

  function typeOfText(spelt: string): DataType {
    const fits = (type: DataType): boolean =>
      (type !== DATE || style.values.dateFormat !== undefined || /^\d{4}-\d\d-\d\d$/.test(spelt)) &&
      (type !== DOUBLE || !/\d[df]$/i.test(spelt)) &&
      valueParser(type, style.values)(spelt) !== undefined;
    const type = candidates.find(fits) ?? STRING;
    const [isPlain, whole, fraction = ""] = /^[+-]?0*(\d*)(?:\.(\d*))?$/.exec(spelt) ?? [];
    const precision = isPlain ? Math.max(1, whole.length + fraction.length) : Number.POSITIVE_INFINITY;
    return type === DOUBLE && prefersDecimal && precision <= MAX_PRECISION
      ? decimalType(precision, fraction.length)
      : type;
  }

  /** The one type of nodes that stand for the same field. */
  function typeOfAll(nodes: readonly XmlNode[]): DataType {
    const isStruct = (node: XmlNode): boolean => membersOf(node, style).some(([, member]) => member.kind !== "text");
    const structs = nodes.filter(isStruct);

    if (structs.length > 0) {
      const holdsText = structs.some((node) => membersOf(node, style).some(([name]) => name === style.valueTag));
      return holdsText || nodes.every((node) => isStruct(node) || textOf(node).trim() === "")
        ? structOf(nodes)
        : STRING;
    }
    const types = nodes.flatMap((node) => spellingOf(textOf(node), style) || []).map(typeOfText);
    return types.length === 0 ? STRING : types.reduce(widerType);
  }

  function structOf(elements: readonly XmlNode[]): DataType {
    const groups = new Map<string, { name: string; nodes: XmlNode[]; repeats: boolean }>();
    for (const [name, node] of elements.flatMap((element) => membersOf(element, style))) {
      const group = groups.get(name.toLowerCase()) ?? { name, nodes: [], repeats: false };
      group.repeats ||= group.nodes.at(-1)?.parent === node.parent;
      group.nodes.push(node);
      groups.set(name.toLowerCase(), group);
    }
    const sorted = [...groups.values()].sort((a, b) => compareStrings(a.name, b.name));
    return structType(
      sorted.map(({ name, nodes, repeats }) => field(name, repeats ? arrayType(typeOfAll(nodes)) : typeOfAll(nodes))),
    );
  }

  return structOf([root]);
}

function widerType(a: DataType, b: DataType): DataType {
  if (sameType(a, b)) return a;
  if (isDatetime(a) && isDatetime(b)) return TIMESTAMP;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (a === DOUBLE || b === DOUBLE) return DOUBLE;
  const [x, y] = [a, b].map((type) => (type.kind === "decimal" ? type : decimalType(20, 0)));
  const scale = Math.max(x.scale, y.scale);
  const precision = scale + Math.max(x.precision - x.scale, y.precision - y.scale);
  return precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
}
