import type { OptionReader } from "../options.js";
import type { ValueStyle } from "../value-style.js";
import { localName, type XmlNode } from "./xml-document.js";

/** How XML stands for structs. */
export interface XmlStyle {
  readonly values: ValueStyle;
  /** A field with this before its name is an attribute. */
  readonly attributePrefix: string;
  /** The field for an element's own text. */
  readonly valueTag: string;
  readonly nullValue: string | undefined;
  readonly readsAttributes: boolean;
  readonly dropsPrefixes: boolean;
  readonly trims: boolean;
}

export function xmlStyleOf(options: OptionReader, values: ValueStyle): XmlStyle {
  for (const name of ["rowValidationXSDPath", "wildcardColName"]) options.limitTo(name);
  return {
    values,
    attributePrefix: options.text("attributePrefix") ?? "_",
    valueTag: options.text("valueTag") ?? "_VALUE",
    nullValue: options.text("nullValue"),
    readsAttributes: !options.flag("excludeAttribute"),
    dropsPrefixes: options.flag("ignoreNamespace") ?? false,
    trims: options.flag("ignoreSurroundingSpaces") ?? true,
  };
}

/** An element's attributes, texts and child elements, each with the name of the field that it belongs to. */
export function membersOf(element: XmlNode, style: XmlStyle): (readonly [field: string, node: XmlNode])[] {
  const nameOf = (node: XmlNode): string => (style.dropsPrefixes ? localName(node) : node.name);
  const attributes = style.readsAttributes ? element.attributes : [];
  const content = element.children.filter(
    ({ kind, value }) => kind === "element" || (kind === "text" && value.trim() !== ""),
  );
  return [
    ...attributes.map((node) => [style.attributePrefix + nameOf(node), node] as const),
    ...content.map((node) => [node.kind === "text" ? style.valueTag : nameOf(node), node] as const),
  ];
}

export function hasElements(node: XmlNode): boolean {
  return node.children.some(({ kind }) => kind === "element");
}

/** A value's text as the style reads it: `null` if it is the text for NULL. */
export function spellingOf(text: string, { trims, nullValue }: XmlStyle): string | null {
  const spelt = trims ? text.trim() : text;
  return spelt === nullValue ? null : spelt;
}
