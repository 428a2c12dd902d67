import { invalidArgument, notImplemented } from "../../core/errors.js";
import { once } from "../../core/once.js";
import { cachedByPattern } from "../pattern-cache.js";
import { localName, XML_NAME, type XmlNode } from "./xml-document.js";
import { AXES, BUILTINS } from "./xpath-library.js";
import {
  asBoolean,
  asNodes,
  asNumber,
  inDocumentOrder,
  OPERATORS,
  type XPath,
  type XPathValue,
} from "./xpath-values.js";

type Step = (node: XmlNode) => readonly XmlNode[];

const TOKEN = once(
  () => new RegExp(String.raw`"[^"]*"|'[^']*'|\d+\.?\d*|\.\d+|\.\.|::|//|[!<>]=|${XML_NAME}(?::${XML_NAME})?|\S`, "gu"),
);
const NODE_TESTS = ["node", "text", "comment", "processing-instruction"];
const UNSUPPORTED = ["id", "lang", "namespace", "namespace-uri"];
const MAX_TOKENS = 2000;
const MAX_NESTING = 100;
const ANYWHERE_BELOW = AXES.get("descendant-or-self") as Step;

/** An XPath 1.0 expression, as a function of a document. */
export const compileXPath: (path: string) => (document: XmlNode) => XPathValue = cachedByPattern((path) => {
  const run = new XPathReader(path).whole();
  return (node: XmlNode) => run({ node, position: 1, size: 1 });
});

function filtered(nodes: readonly XmlNode[], predicates: readonly XPath[]): readonly XmlNode[] {
  return predicates.reduce(
    (kept, predicate) =>
      kept.filter((node, i) => {
        const value = predicate({ node, position: i + 1, size: kept.length });
        return typeof value === "number" ? value === i + 1 : asBoolean(value);
      }),
    nodes,
  );
}

function rootOf(node: XmlNode): XmlNode {
  return node.parent === undefined ? node : rootOf(node.parent);
}

class XPathReader {
  private readonly tokens: readonly string[];
  private position = 0;
  private nesting = 0;

  constructor(private readonly path: string) {
    this.tokens = path.match(TOKEN()) ?? [];
  }

  whole(): XPath {
    if (this.tokens.length > MAX_TOKENS) this.fail(`it has more than ${MAX_TOKENS} parts`);
    const result = this.expression();
    return this.peek() === "" ? result : this.fail();
  }

  private peek(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? "";
  }

  private next(): string {
    return this.tokens[this.position++] ?? "";
  }

  private accept(token: string): boolean {
    return this.peek() === token && this.next() === token;
  }

  private fail(fault = this.peek() === "" ? "it ends too soon" : `${this.peek()} is out of place`): never {
    throw invalidArgument(`'${this.path}' is not an XPath 1.0 expression: ${fault}.`);
  }

  private unknown(name: string): never {
    if (UNSUPPORTED.includes(name)) throw notImplemented(`\`${name}\` in an XPath`);
    this.fail(`there is no \`${name}\``);
  }

  private closedBy<T>(token: string, inside: T): T {
    return this.accept(token) ? inside : this.fail();
  }

  private expression(): XPath {
    if (++this.nesting > MAX_NESTING) this.fail(`it nests more than ${MAX_NESTING} deep`);
    const result = this.binary(0);
    this.nesting--;
    return result;
  }

  private binary(level: number): XPath {
    if (level === OPERATORS.length) return this.unary();
    let result = this.binary(level + 1);
    while (Object.hasOwn(OPERATORS[level], this.peek())) {
      const [left, operate, right] = [result, OPERATORS[level][this.next()], this.binary(level + 1)];
      result = (context) => operate(left(context), right(context));
    }
    return result;
  }

  private unary(): XPath {
    if (this.accept("-")) {
      const operand = this.unary();
      return (context) => -asNumber(operand(context));
    }
    const paths = [this.location()];
    while (this.accept("|")) paths.push(this.location());
    return paths.length === 1
      ? paths[0]
      : (context) => inDocumentOrder(paths.flatMap((path) => asNodes(path(context))));
  }

  private location(): XPath {
    const isAbsolute = this.peek().startsWith("/");
    const primary = isAbsolute ? undefined : this.primary();
    const predicates = primary === undefined ? [] : this.predicates();
    const steps = isAbsolute || primary !== undefined ? [] : [this.step()];
    if (isAbsolute && this.peek() === "/" && !/^[\p{L}_.@*]/u.test(this.peek(1))) this.next();
    while (this.peek().startsWith("/")) steps.push(...(this.next() === "//" ? [ANYWHERE_BELOW] : []), this.step());
    if (primary !== undefined && predicates.length + steps.length === 0) return primary;
    const start: XPath = primary ?? (({ node }) => [isAbsolute ? rootOf(node) : node]);
    return (context) =>
      steps.reduce(
        (nodes, step) => inDocumentOrder(nodes.flatMap(step)),
        filtered(asNodes(start(context)), predicates),
      );
  }

  private primary(): XPath | undefined {
    const token = this.peek();
    if (this.accept("(")) return this.closedBy(")", this.expression());
    if (/^(?:["'].|\.?\d)/s.test(token)) {
      const value = /^["']/.test(this.next()) ? token.slice(1, -1) : Number(token);
      return () => value;
    }
    return this.peek(1) === "(" && !NODE_TESTS.includes(token) ? this.call(this.next()) : undefined;
  }

  private call(name: string): XPath {
    const [least, most, run] = BUILTINS.get(name) ?? this.unknown(name);
    const args: XPath[] = [];
    this.next();
    while (!this.accept(")")) args.push(args.length === 0 || this.accept(",") ? this.expression() : this.fail());
    if (args.length < least || args.length > most) this.fail(`${name}() does not take ${args.length} arguments`);
    return (context) => run(args.length === 0 ? [[context.node]] : args.map((arg) => arg(context)), context);
  }

  private predicates(): XPath[] {
    const predicates: XPath[] = [];
    while (this.accept("[")) predicates.push(this.closedBy("]", this.expression()));
    return predicates;
  }

  private step(): Step {
    if (this.peek() === "." || this.peek() === "..") return AXES.get(this.next() === "." ? "self" : "parent") as Step;
    const name = this.accept("@") ? "attribute" : this.peek(1) === "::" ? this.closedBy("::", this.next()) : "child";
    const axis = AXES.get(name) ?? this.unknown(name);
    const [test, predicates] = [this.nodeTest(name === "attribute" ? name : "element"), this.predicates()];
    return (node) => filtered(axis(node).filter(test), predicates);
  }

  /** As in Spark, a name is tested without the node's prefix, so one with a prefix matches nothing. */
  private nodeTest(principal: XmlNode["kind"]): (node: XmlNode) => boolean {
    const name = /^[\p{L}_*]/u.test(this.peek()) ? this.next() : this.fail();
    if (!NODE_TESTS.includes(name) || !this.accept("(")) {
      return (node) => node.kind === principal && (name === "*" || localName(node) === name);
    }
    const target = this.closedBy(")", /^["']/.test(this.peek()) ? this.next().slice(1, -1) : undefined);
    return (node) => (name === "node" || node.kind === name) && (target === undefined || node.name === target);
  }
}
