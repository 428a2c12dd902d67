import { ts } from "ts-morph";
import type { FunctionNode, Statement } from "../../src/lambda/captured-syntax.js";
import { type FunctionSyntax, someOwnNode, suspends, valueParameters } from "../syntax.js";
import { expressionTree } from "./expressions.js";
import { bindingTree, declaredPattern } from "./patterns.js";
import { blockTree } from "./statements.js";
import { boundNames, type TreeContext } from "./tree-context.js";

/** In characters. A tree is over ten times the size of its source, and nobody's lambda is this long. */
const LONGEST_FUNCTION = 20_000;

/** Why a function has no tree at all, if it has none. */
function whyNoTree(fn: FunctionSyntax): string | undefined {
  if (suspends(fn)) return fn.asteriskToken === undefined ? "it is async" : "it is a generator";
  if (fn.getWidth() > LONGEST_FUNCTION) return `it is over ${LONGEST_FUNCTION} characters long`;
  const isVar = (node: ts.Node): boolean =>
    ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === 0;
  return someOwnNode(fn, isVar) ? "it uses var, and not let or const" : undefined;
}

/** `self` is the name by which the function sees itself. */
export function functionTree(fn: FunctionSyntax, context: TreeContext, self?: string): FunctionNode {
  const arrow = ts.isArrowFunction(fn);
  const head = { kind: "Function", arrow, self, span: context.span(fn) } as const;
  const reason = whyNoTree(fn);
  if (reason !== undefined) return { ...head, parameters: [], body: [context.unsupported(fn, reason)] };

  const declared = valueParameters(fn);
  const names = declared.flatMap((parameter) => boundNames(parameter.name));
  return context.within([...names, ...(arrow ? [] : ["this"]), ...(self === undefined ? [] : [self])], () => {
    const rest = declared.find((parameter) => parameter.dotDotDotToken !== undefined);
    return {
      ...head,
      parameters: declared.filter((parameter) => parameter !== rest).map((one) => bindingTree(one, context)),
      rest: rest && declaredPattern(rest.name, context),
      body: bodyTree(fn.body, context),
    };
  });
}

function bodyTree(body: ts.ConciseBody, context: TreeContext): Statement[] {
  if (ts.isBlock(body)) return blockTree(body, context);
  return [{ kind: "Return", value: expressionTree(body, context), span: context.span(body) }];
}
