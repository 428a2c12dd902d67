import { invalidArgument } from "../../core/errors.js";
import { formatDecimal, parseDecimal } from "../numbers.js";
import { textOf, type XmlNode } from "./xml-document.js";

/** A list of nodes is in document order, and holds none twice. */
export type XPathValue = readonly XmlNode[] | string | number | boolean;

export interface XPathContext {
  readonly node: XmlNode;
  /** Counted from 1. */
  readonly position: number;
  readonly size: number;
}

export type XPath = (context: XPathContext) => XPathValue;

export function asNodes(value: XPathValue): readonly XmlNode[] {
  if (typeof value === "object") return value;
  throw invalidArgument(`The XPath gives a ${typeof value} where nodes are needed.`);
}

export function asString(value: XPathValue): string {
  if (typeof value === "object") return value.length === 0 ? "" : textOf(value[0]);
  const decimal = typeof value === "number" ? parseDecimal(String(value)) : undefined;
  return decimal === undefined ? String(value) : formatDecimal(decimal.unscaled, decimal.scale);
}

export function asNumber(value: XPathValue): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  const text = asString(value).trim();
  return /^-?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text) ? Number(text) : Number.NaN;
}

export function asBoolean(value: XPathValue): boolean {
  return typeof value === "object" ? value.length > 0 : Boolean(value);
}

export function inDocumentOrder(nodes: readonly XmlNode[]): XmlNode[] {
  return [...new Set(nodes)].sort((a, b) => a.order - b.order);
}

type Test = (left: XPathValue, right: XPathValue) => boolean;

/** A comparison with nodes holds if it holds for any of them. */
function comparison(test: Test): Test {
  const items = (value: XPathValue, other: XPathValue): readonly XPathValue[] =>
    typeof value !== "object" ? [value] : typeof other === "boolean" ? [value.length > 0] : value.map(textOf);
  return (left, right) => {
    const others = items(right, left);
    return items(left, right).some((item) => others.some((other) => test(item, other)));
  };
}

const equals: Test = (left, right) => {
  if (typeof left === "boolean" || typeof right === "boolean") return asBoolean(left) === asBoolean(right);
  return typeof left === typeof right ? left === right : asNumber(left) === asNumber(right);
};

type Operation = (left: XPathValue, right: XPathValue) => XPathValue;

function numeric<Result>(
  run: (left: number, right: number) => Result,
): (left: XPathValue, right: XPathValue) => Result {
  return (left, right) => run(asNumber(left), asNumber(right));
}

/** The binary operators other than `|`, from those that bind least. */
export const OPERATORS: readonly Readonly<Record<string, Operation>>[] = [
  { or: (a, b) => asBoolean(a) || asBoolean(b) },
  { and: (a, b) => asBoolean(a) && asBoolean(b) },
  { "=": comparison(equals), "!=": comparison((a, b) => !equals(a, b)) },
  {
    "<": comparison(numeric((a, b) => a < b)),
    "<=": comparison(numeric((a, b) => a <= b)),
    ">": comparison(numeric((a, b) => a > b)),
    ">=": comparison(numeric((a, b) => a >= b)),
  },
  { "+": numeric((a, b) => a + b), "-": numeric((a, b) => a - b) },
  { "*": numeric((a, b) => a * b), div: numeric((a, b) => a / b), mod: numeric((a, b) => a % b) },
];
