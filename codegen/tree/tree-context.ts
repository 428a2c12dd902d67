import { ts } from "ts-morph";
import type { Span, Unsupported, Variable } from "../../src/lambda/captured-syntax.js";

/** A name that a function uses and does not declare. */
export interface FreeName {
  readonly name: string;
  /** The expression that reads it from beside the function. */
  readonly code: string;
  /** Its first use. */
  readonly node: ts.Node;
  assigned: boolean;
}

/** The scopes that are open while one function is turned into a tree, and the free names met so far. */
export class TreeContext {
  readonly free = new Map<string, FreeName>();
  private readonly scopes: ReadonlySet<string>[] = [];
  private readonly start: number;

  constructor(
    private readonly root: ts.Node,
    readonly checker: ts.TypeChecker,
  ) {
    this.start = root.getStart();
  }

  span(node: ts.Node): Span {
    return [node.getStart() - this.start, node.end - this.start];
  }

  unsupported(node: ts.Node, reason: string): Unsupported {
    return { kind: "Unsupported", reason, span: this.span(node) };
  }

  /** Runs `convert` with more names in scope. A function that has its own `this` lists it as a name. */
  within<T>(names: Iterable<string>, convert: () => T): T {
    this.scopes.push(new Set(names));
    const result = convert();
    this.scopes.pop();
    return result;
  }

  declares(name: string): boolean {
    return this.scopes.some((scope) => scope.has(name));
  }

  variable(node: ts.Identifier, assigned: boolean): Variable {
    if (!this.declares(node.text)) this.use(node.text, node.text, node).assigned ||= assigned;
    return { kind: "Variable", name: node.text, span: this.span(node) };
  }

  /** A free variable for `code`, which is not a plain name. */
  madeUpVariable(node: ts.Node, code: string): Variable {
    const text = this.root.getText();
    const taken = (name: string): boolean => text.includes(name) || (this.free.get(name)?.code ?? code) !== code;
    let name = code.includes(".") ? code.replace(".", () => "$") : `${code}$`;
    while (taken(name)) name += "$";
    this.use(name, code, node);
    return { kind: "Variable", name, span: this.span(node) };
  }

  private use(name: string, code: string, node: ts.Node): FreeName {
    const free = this.free.get(name) ?? { name, code, node, assigned: false };
    this.free.set(name, free);
    return free;
  }
}

/** The variables that a binding pattern declares. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}
