import MagicString from "magic-string";
import { ts } from "ts-morph";
import type { FunctionSyntax } from "../syntax.js";
import { ATTACH } from "./prelude.js";

/** Lets a bundler drop a call whose result is not used. */
export const PURE = "/*#__PURE__*/";

/** Adds code to a file without moving any line. Outer nodes must be edited before those inside them. */
export class Editor {
  readonly text: MagicString;
  private readonly ended = new Set<ts.Node>();
  private anchors = 0;

  /** `shakeable` output may be bundled, and pays a little at run time to keep tree shaking working. */
  constructor(
    source: string,
    readonly shakeable: boolean,
  ) {
    this.text = new MagicString(source);
  }

  wrap(node: ts.Node, before: string, after: string): void {
    // Without a semicolon, a next line that starts with a bracket would go on from the call that now ends this one.
    const ends = (above: ts.Node): boolean => ts.isStatement(above) || ts.isPropertyDeclaration(above);
    const last = ts.findAncestor(node.parent, (above) => (above.end === node.end ? ends(above) : "quit"));
    const ended = last === undefined || this.ended.has(last);
    if (last !== undefined) this.ended.add(last);
    this.text.appendRight(node.getStart(), before);
    this.text.prependLeft(node.end, ended ? after : `${after};`);
  }

  /** Puts a statement first in a list, after any directives such as "use strict". */
  insertFirst(statements: ts.NodeArray<ts.Statement>, code: string): void {
    const isDirective = (node: ts.Statement): boolean =>
      ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
    const first = statements.find((node) => !isDirective(node));
    this.text.appendLeft(first?.getStart() ?? statements.end, `;${code}`);
  }

  /**
   * A statement that runs `call` to attach records to declared functions. At the top of a module a plain call would keep
   * them in every bundle, and a pure one would always be dropped. So the result goes in a variable that the functions
   * mention, in a test that never passes and that no bundler can fold: it stays exactly when they do.
   */
  attachment(call: string, declaration: ts.Node, functions: readonly FunctionSyntax[]): string {
    if (!this.shakeable || !ts.isSourceFile(declaration.parent)) return `${call};`;
    const anchor = `${ATTACH}${++this.anchors}`;
    for (const fn of functions) {
      this.insertFirst((fn.body as ts.Block).statements, `if (typeof ${anchor} === "symbol") return;`);
    }
    return `var ${anchor} = ${PURE}${call};`;
  }
}
