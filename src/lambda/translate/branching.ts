import type { DataType } from "../../core/data-types.js";
import { branchesOf, caseWhen, coalesce, isLiteral } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { treeSize } from "../../plan/expression-properties.js";
import { fall } from "../untranslatable.js";
import { jsCall } from "./calls.js";
import { asConnective } from "./logic.js";

/** Smaller expressions are cheaper to write twice than to name. */
const WORTH_SHARING = 6;

/** V8 stops optimizing a function that is much longer than this many operations. */
const MAX_OPERATIONS = 3000;

/** `test ? a : b` in its simplest form. Both have `type`; `test` is not NULL. */
export function branched(test: Expression, a: Expression, b: Expression, type: DataType): Expression {
  if (test.kind === "Literal") return test.value === true ? a : b;
  if (a === b) return a;
  if (test.kind === "Not" && test.args[0].kind === "IsNull") return branched(test.args[0], b, a, type);
  const connective = type.kind === "boolean" ? asConnective(test, a, b) : undefined;
  if (connective !== undefined) return connective;
  if (test.kind === "IsNull") {
    if (isLiteral(a, null) && isNullWith(b, test.args[0])) return b;
    if (b === test.args[0]) return { ...coalesce([b, a]), type };
  }
  const shared = sharedParts(a, b);
  const { branches, otherwise } =
    b.kind === "Case" && shared.length === 0 ? branchesOf(b) : { branches: [], otherwise: b };
  const result = { ...caseWhen([[test, a], ...branches], otherwise), type };
  if (shared.length === 0) return result;
  return jsCall("let", [...shared, result], type, { propagatesNull: false, nullable: result.nullable });
}

/** Whether `expression` is NULL, and does no harm, whenever `value` is NULL. */
function isNullWith(expression: Expression, value: Expression): boolean {
  if (expression === value) return true;
  const [first, ...rest] = expression.args;
  const passesNull =
    expression.kind === "Call" ? expression.propagatesNull : ["GetField", "Cast"].includes(expression.kind);
  return passesNull && rest.every(({ kind }) => kind === "Literal" || kind === "Lambda") && isNullWith(first, value);
}

/** How many of a node's first arguments are evaluated whenever it is. */
export function certainArgs({ kind, args }: Expression): number {
  if (kind === "Lambda" || kind === "AggregateCall") return 0;
  return kind === "Case" || kind === "And" || kind === "Or" || kind === "Coalesce" ? 1 : args.length;
}

/** Visits the large nodes that are evaluated whenever `root` is, without entering those that `stops` accepts. */
function certainParts(root: Expression, stops: (part: Expression) => boolean): Set<Expression> {
  const parts = new Set([root]);
  for (const part of parts) {
    if (treeSize(part) >= WORTH_SHARING && !stops(part)) {
      for (const arg of part.args.slice(0, certainArgs(part))) parts.add(arg);
    }
  }
  return parts;
}

/** What both branches compute. Left inside them, a run of `if (...) total += ...` would double the code each time. */
function sharedParts(a: Expression, b: Expression): Expression[] {
  const inA = certainParts(a, () => false);
  const isShared = (part: Expression): boolean =>
    inA.has(part) && treeSize(part) >= WORTH_SHARING && part.kind !== "Lambda";
  return [...certainParts(b, isShared)].filter(isShared);
}

/** Falls if the code for the expression would be too long. A value is reused only inside the block that computed it. */
export function checkSize(root: Expression): void {
  let operations = 0;
  const visit = (expression: Expression, blocks: readonly Set<Expression>[]): void => {
    if (expression.args.length === 0 || blocks.some((block) => block.has(expression))) return;
    if (++operations > MAX_OPERATIONS) fall("it is too large to state as one expression");
    for (const [i, arg] of expression.args.entries()) {
      visit(arg, i < certainArgs(expression) ? blocks : [...blocks, new Set()]);
    }
    blocks[blocks.length - 1].add(expression);
  };
  visit(root, [new Set()]);
}
