import { FiresteelError, notImplemented } from "../../core/errors.js";
import { once } from "../../core/once.js";

export interface XmlNode {
  readonly kind: "document" | "element" | "attribute" | "text" | "comment" | "processing-instruction";
  /** With its prefix. Namespaces are not resolved. */
  readonly name: string;
  /** Empty for a document or an element. Adjacent text and CDATA are one node. */
  value: string;
  readonly parent: XmlNode | undefined;
  readonly attributes: XmlNode[];
  readonly children: XmlNode[];
  /** The node's place in document order. */
  readonly order: number;
}

/** The source of a regular expression for a name without a prefix, under the `u` flag. */
export const XML_NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\u00b7-]*`;

const NAME = `${XML_NAME}(?::${XML_NAME})*`;
const OPENING = once(() => new RegExp(`<(${NAME})`, "uy"));
const CLOSING = once(() => new RegExp(String.raw`</(${NAME})\s*>`, "uy"));
const ATTRIBUTE = once(() => new RegExp(String.raw`\s+(${NAME})\s*=\s*(?:"([^<"]*)"|'([^<']*)')`, "uy"));
const INSTRUCTION = once(() => new RegExp(String.raw`<\?(${NAME})(?:\s+(?!\s)|(?=\?>))(.*?)\?>`, "suy"));
const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }),
);
const MAX_DEPTH = 500;

export const MALFORMED_XML = "FIRESTEEL_MALFORMED_XML";

/** Reads a well-formed document. It opens no DTD and expands no entity of the document's own. */
export function parseXml(text: string): XmlNode {
  return new XmlReader(text.replace(/\r\n?/g, "\n")).document();
}

class XmlReader {
  private position = 0;
  private nodes = 0;

  constructor(private readonly text: string) {}

  document(): XmlNode {
    const document = this.add("document", undefined, "", "");
    this.take(/<\?xml\s[^>]*\?>/y);
    this.skipOutside(document);
    if (this.take(/<!DOCTYPE[^[>]*/y) && !this.take(/>/y))
      throw notImplemented("declarations inside the DOCTYPE of XML");
    this.skipOutside(document);
    this.element(document, 0);
    this.skipOutside(document);
    if (this.position < this.text.length) this.fail("there is more after the root element");
    return document;
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    const match = token.exec(this.text);
    if (match !== null) this.position = token.lastIndex;
    return match;
  }

  private fail(fault: string): never {
    throw new FiresteelError(MALFORMED_XML, `The XML is malformed at character ${this.position + 1}: ${fault}.`);
  }

  private add(kind: XmlNode["kind"], parent: XmlNode | undefined, name: string, value: string): XmlNode {
    const node = { kind, name, value, parent, attributes: [], children: [], order: this.nodes++ };
    (kind === "attribute" ? parent?.attributes : parent?.children)?.push(node);
    return node;
  }

  private skipOutside(document: XmlNode): void {
    do this.take(/\s*/y);
    while (this.remark(document));
  }

  /** Reads a comment or a processing instruction, if one is next. */
  private remark(parent: XmlNode): boolean {
    const comment = this.take(/<!--(.*?)-->/sy);
    const instruction = comment === null ? this.take(INSTRUCTION()) : null;
    if (comment !== null) this.add("comment", parent, "", comment[1]);
    if (instruction !== null) this.add("processing-instruction", parent, instruction[1], instruction[2]);
    return comment !== null || instruction !== null;
  }

  private element(parent: XmlNode, depth: number): void {
    if (depth > MAX_DEPTH) this.fail(`elements nest more than ${MAX_DEPTH} deep`);
    const [, name] =
      this.take(OPENING()) ?? this.fail(depth === 0 ? "there is no root element" : `<${parent.name}> is not closed`);
    const element = this.add("element", parent, name, "");
    for (let match = this.take(ATTRIBUTE()); match !== null; match = this.take(ATTRIBUTE())) {
      this.add("attribute", element, match[1], this.unescaped((match[2] ?? match[3]).replace(/[\t\n]/g, " ")));
    }
    if (new Set(element.attributes.map((each) => each.name)).size < element.attributes.length)
      this.fail("an attribute is given twice");
    const [, isEmpty] = this.take(/\s*(\/?)>/y) ?? this.fail(`the tag <${name}> does not end`);
    while (!isEmpty && !this.closes(name)) {
      if (!this.characters(element) && !this.remark(element)) this.element(element, depth + 1);
    }
  }

  private closes(name: string): boolean {
    const match = this.take(CLOSING());
    return match !== null && (match[1] === name || this.fail(`</${match[1]}> does not close <${name}>`));
  }

  private characters(parent: XmlNode): boolean {
    const match = this.take(/([^<]+)|<!\[CDATA\[(.*?)\]\]>/sy);
    if (match === null) return false;
    const [text, last] = [match[2] ?? this.unescaped(match[1]), parent.children.at(-1)];
    if (last?.kind === "text") last.value += text;
    else if (text !== "") this.add("text", parent, "", text);
    return true;
  }

  private unescaped(text: string): string {
    return text.replace(/&(?:#(\d+|x[\da-fA-F]+);|(\w+);)?/g, (written, digits?: string, name = "") => {
      const point = Number(`0${digits ?? ""}`);
      const isCharacter = point > 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
      return isCharacter ? String.fromCodePoint(point) : (ENTITIES.get(name) ?? this.fail(`${written} is no entity`));
    });
  }
}

export function localName({ name }: XmlNode): string {
  return name.slice(name.indexOf(":") + 1);
}

/** The text inside an element, or the value of another node. */
export function textOf(node: XmlNode): string {
  if (node.kind !== "element" && node.kind !== "document") return node.value;
  return node.children
    .map((child) => (child.kind === "element" || child.kind === "text" ? textOf(child) : ""))
    .join("");
}
