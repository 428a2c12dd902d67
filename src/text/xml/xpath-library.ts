import { localName, textOf, type XmlNode } from "./xml-document.js";
import { asBoolean, asNodes, asNumber, asString, type XPathContext, type XPathValue } from "./xpath-values.js";

type Axis = (node: XmlNode) => readonly XmlNode[];

const descendants: Axis = (node) => node.children.flatMap((child) => [child, ...descendants(child)]);
const ancestors: Axis = ({ parent }) => (parent === undefined ? [] : [parent, ...ancestors(parent)]);
const siblings: Axis = ({ kind, parent }) => (kind === "attribute" ? [] : (parent?.children ?? []));
const later: Axis = (node) => siblings(node).filter(({ order }) => order > node.order);
const earlier: Axis = (node) =>
  siblings(node)
    .filter(({ order }) => order < node.order)
    .reverse();
const withSelf =
  (axis: Axis): Axis =>
  (node) => [node, ...axis(node)];

/** Each gives the nearest node first. */
export const AXES: ReadonlyMap<string, Axis> = new Map<string, Axis>([
  ["self", (node) => [node]],
  ["child", (node) => node.children],
  ["parent", ({ parent }) => (parent === undefined ? [] : [parent])],
  ["attribute", (node) => node.attributes.filter(({ name }) => !/^xmlns(:|$)/.test(name))],
  ["descendant", descendants],
  ["descendant-or-self", withSelf(descendants)],
  ["ancestor", ancestors],
  ["ancestor-or-self", withSelf(ancestors)],
  ["following-sibling", later],
  ["preceding-sibling", earlier],
  ["following", (node) => withSelf(ancestors)(node).flatMap(later).flatMap(withSelf(descendants))],
  [
    "preceding",
    (node) =>
      withSelf(ancestors)(node)
        .flatMap(earlier)
        .flatMap((each) => withSelf(descendants)(each).toReversed()),
  ],
]);

/** A function that may be given no argument is then given the context's node. */
type Builtin = readonly [least: number, most: number, run: (args: XPathValue[], context: XPathContext) => XPathValue];

function onStrings(least: number, most: number, run: (...args: string[]) => XPathValue): Builtin {
  return [least, most, (args) => run(...args.map(asString))];
}

function onNumber(run: (value: number) => number): Builtin {
  return [1, 1, ([value]) => run(asNumber(value))];
}

function onFirstNode(run: (node: XmlNode) => string): Builtin {
  return [0, 1, ([nodes]) => asNodes(nodes).slice(0, 1).map(run).join("")];
}

function substring([value, start, length]: XPathValue[]): string {
  const first = Math.round(asNumber(start));
  const end = length === undefined ? Number.POSITIVE_INFINITY : first + Math.round(asNumber(length));
  return [...asString(value)].filter((_, i) => i + 1 >= first && i + 1 < end).join("");
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  return Array.from(text, (each) => (sources.includes(each) ? (targets[sources.indexOf(each)] ?? "") : each)).join("");
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["last", [0, 0, (_, { size }) => size]],
  ["position", [0, 0, (_, { position }) => position]],
  ["count", [1, 1, ([nodes]) => asNodes(nodes).length]],
  ["name", onFirstNode(({ name }) => name)],
  ["local-name", onFirstNode(localName)],
  ["string", onStrings(0, 1, (text) => text)],
  ["concat", onStrings(2, Number.POSITIVE_INFINITY, (...parts) => parts.join(""))],
  ["starts-with", onStrings(2, 2, (text, part) => text.startsWith(part))],
  ["contains", onStrings(2, 2, (text, part) => text.includes(part))],
  ["substring-before", onStrings(2, 2, (text, part) => text.slice(0, Math.max(0, text.indexOf(part))))],
  [
    "substring-after",
    onStrings(2, 2, (text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "")),
  ],
  ["substring", [2, 3, substring]],
  ["string-length", onStrings(0, 1, (text) => [...text].length)],
  ["normalize-space", onStrings(0, 1, (text) => text.match(/[^ \t\r\n]+/g)?.join(" ") ?? "")],
  ["translate", onStrings(3, 3, translate)],
  ["boolean", [1, 1, ([value]) => asBoolean(value)]],
  ["not", [1, 1, ([value]) => !asBoolean(value)]],
  ["true", [0, 0, () => true]],
  ["false", [0, 0, () => false]],
  ["number", [0, 1, ([value]) => asNumber(value)]],
  ["sum", [1, 1, ([nodes]) => asNodes(nodes).reduce((sum, node) => sum + asNumber(textOf(node)), 0)]],
  ["floor", onNumber(Math.floor)],
  ["ceiling", onNumber(Math.ceil)],
  ["round", onNumber(Math.round)],
]);
