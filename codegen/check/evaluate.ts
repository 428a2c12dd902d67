import { ts } from "ts-morph";
import { isFunctionSyntax, unwrapped } from "../syntax.js";
import { isStandard, targetOf } from "../types/symbols.js";
import { objectValue } from "./declared-values.js";
import { isHarmless } from "./outside.js";
import { type StandIn, Unknown, withNoTree } from "./stand-ins.js";
import type { StaticValues } from "./static-values.js";

const { SyntaxKind: Kind } = ts;

const KEYWORDS = new Map<ts.SyntaxKind, unknown>([
  [Kind.TrueKeyword, true],
  [Kind.FalseKeyword, false],
  [Kind.NullKeyword, null],
]);

const OPERATORS = new Map<ts.SyntaxKind, (a: number, b: number) => number>([
  [Kind.PlusToken, (a, b) => a + b],
  [Kind.MinusToken, (a, b) => a - b],
  [Kind.AsteriskToken, (a, b) => a * b],
  [Kind.SlashToken, (a, b) => a / b],
  [Kind.AsteriskAsteriskToken, (a, b) => a ** b],
]);

/** The value of the kinds of expression that constants are written with. Throws for any other. */
export function evaluate(written: ts.Expression, values: StaticValues): unknown {
  const node = unwrapped(written);
  if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return BigInt(node.text.slice(0, -1));
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf("/");
    return new RegExp(node.text.slice(1, end), node.text.slice(end + 1));
  }
  if (ts.isTemplateExpression(node)) {
    return (
      node.head.text + node.templateSpans.map((span) => `${values.of(span.expression)}${span.literal.text}`).join("")
    );
  }
  if (ts.isIdentifier(node)) return values.ofName(node);
  if (isFunctionSyntax(node)) return values.ofFunction(node);
  if (ts.isArrayLiteralExpression(node)) return listValue(node.elements, values);
  if (ts.isObjectLiteralExpression(node)) return objectValue(node, values);
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken)
    return -(values.of(node.operand) as number);
  if (ts.isBinaryExpression(node)) {
    const operator = OPERATORS.get(node.operatorToken.kind);
    if (operator !== undefined) return operator(values.of(node.left) as number, values.of(node.right) as number);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return memberOf(node, values).value;
  if (ts.isCallOrNewExpression(node)) return callValue(node, values);
  throw new Unknown();
}

function listValue(items: readonly ts.Expression[], values: StaticValues): unknown[] {
  return items.flatMap((item) =>
    ts.isSpreadElement(item) ? [...(values.of(item.expression) as Iterable<unknown>)] : [values.of(item)],
  );
}

function memberOf(
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  values: StaticValues,
): { owner?: unknown; value: unknown } {
  const { checker } = values;
  const holder = checker.getSymbolAtLocation(node.expression);
  const flags = holder === undefined ? 0 : targetOf(holder, checker).flags;
  const member = flags & ts.SymbolFlags.ValueModule ? checker.getSymbolAtLocation(node) : undefined;
  if (member !== undefined && !isStandard(holder)) return { value: values.ofSymbol(member) };
  const owner = values.of(node.expression);
  const key = ts.isPropertyAccessExpression(node) ? node.name.text : String(values.of(node.argumentExpression));
  if (!(key in Object(owner))) throw new Unknown();
  return { owner, value: Reflect.get(Object(owner), key) };
}

function callValue(node: ts.CallExpression | ts.NewExpression, values: StaticValues): unknown {
  const target = unwrapped(node.expression);
  const { owner, value: callee } = ts.isPropertyAccessExpression(target)
    ? memberOf(target, values)
    : { owner: undefined, value: values.of(target) };
  const args = listValue(node.arguments ?? [], values);
  if (callee === Function.prototype.bind) return withNoTree();
  if (!isHarmless(callee, node, values.checker)) return values.resultOf(callee, args);
  const result = ts.isNewExpression(node)
    ? Reflect.construct(callee as StandIn, args)
    : Reflect.apply(callee as StandIn, owner, args);
  if (!(result instanceof Promise)) return result;
  result.catch(String);
  throw new Unknown();
}
