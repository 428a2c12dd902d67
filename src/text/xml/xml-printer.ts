import type { DataType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { invalidArgument } from "../../core/errors.js";
import { once } from "../../core/once.js";
import type { OptionReader } from "../options.js";
import { type ValuePrinter, valuePrinter } from "../value-printers.js";
import { XML_NAME } from "./xml-document.js";
import type { XmlStyle } from "./xml-style.js";

type Member = readonly [name: string, type: DataType, value: Datum];

const NAME = once(() => new RegExp(`^${XML_NAME}(?::${XML_NAME})*$`, "u"));
const ESCAPES: Readonly<Record<string, string>> = { "<": "&lt;", "&": "&amp;", '"': "&quot;", ">": "&gt;" };

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => ESCAPES[character] ?? `&#x${character.charCodeAt(0).toString(16)};`);
}

/** Prints structs as elements. A NULL is left out, unless the style has a text for it. */
export class XmlPrinter {
  private readonly printers = new Map<DataType, ValuePrinter>();
  private readonly indent: string;
  private readonly itemName: string;
  private readonly checksNames: boolean;

  constructor(
    private readonly style: XmlStyle,
    options: OptionReader,
  ) {
    this.indent = options.text("indent") ?? "    ";
    this.itemName = options.text("arrayElementName") ?? "item";
    this.checksNames = options.flag("validateName") ?? true;
  }

  element([name, type, value]: Member, depth = 0): string {
    const { attributePrefix, valueTag, nullValue } = this.style;
    const members = this.membersOf(type, value).filter((member) => member[2] !== null || nullValue !== undefined);
    const isAttribute = ([key]: Member): boolean =>
      attributePrefix !== "" && key.startsWith(attributePrefix) && key !== valueTag;
    const attributes = members.filter(isAttribute).map((member) => {
      return ` ${this.checked(member[0].slice(attributePrefix.length))}="${escaped(this.text(member), /[<&"\t\n\r]/g)}"`;
    });
    const content = members.filter((member) => !isAttribute(member));
    const opening = `<${this.checked(name)}${attributes.join("")}`;
    if (content.length === 0) return `${opening}/>`;
    const parts = content.map((member) =>
      member[0] === valueTag
        ? escaped(this.text(member), /[<&\r]|(?<=\]\])>/g)
        : this.lineAt(depth + 1) + this.element(member, depth + 1),
    );
    return `${opening}>${parts.join("")}${content.some(([key]) => key !== valueTag) ? this.lineAt(depth) : ""}</${name}>`;
  }

  /** An array in a struct or a map is its name many times over. */
  private membersOf(type: DataType, value: Datum): Member[] {
    const items = value as readonly Datum[];
    const spread = (name: string, of: DataType, each: Datum): Member[] =>
      of.kind === "array" && each !== null
        ? (each as Datum[]).map((item) => [name, of.element, item])
        : [[name, of, each]];
    if (value === null) return [[this.style.valueTag, type, value]];
    if (type.kind === "struct") return type.fields.flatMap((field, i) => spread(field.name, field.type, items[i]));
    if (type.kind === "array") return spread(this.itemName, type, value);
    if (type.kind !== "map") return [[this.style.valueTag, type, value]];
    return (items as Datum[][]).flatMap(([key, each]) => spread(this.text(["", type.key, key]), type.value, each));
  }

  private text([, type, value]: Member): string {
    if (value === null) return this.style.nullValue ?? "";
    const print = this.printers.get(type) ?? valuePrinter(type, this.style.values);
    this.printers.set(type, print);
    return print(value);
  }

  private lineAt(depth: number): string {
    return this.indent === "" ? "" : `\n${this.indent.repeat(depth)}`;
  }

  private checked(name: string): string {
    if (!this.checksNames || NAME().test(name)) return name;
    throw invalidArgument(
      `'${name}' cannot be a name in XML. Rename the field, or set the option validateName to false.`,
    );
  }
}
