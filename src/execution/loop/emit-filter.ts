import { representationOf } from "../../core/datum.js";
import { conjuncts } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { mayFail, treeSize } from "../../plan/expression-properties.js";
import type { Loop } from "./loop.js";

const MAX_CHEAP_SIZE = 16;
const MAX_TESTS_PER_BRANCH = 8;

/**
 * Writes the code that goes on to the next row unless `condition` is true. A mispredicted branch costs as much as
 * some ten comparisons, so cheap conjuncts that cannot fail are all computed and share one branch.
 */
export function skipUnless(loop: Loop, condition: Expression): void {
  let tests: string[] = [];
  const branch = (): void => {
    if (tests.length > 0) loop.line(`if (!(${tests.join(" & ")})) continue;`);
    tests = [];
  };
  for (const each of conjuncts(condition)) {
    if (tests.length >= MAX_TESTS_PER_BRANCH || treeSize(each) > MAX_CHEAP_SIZE || !isCheap(loop, each)) branch();
    const { isNull, datum } = loop.evaluate(each);
    tests.push(...(isNull === "false" ? [datum] : [`!${isNull}`, `!!${datum}`]));
  }
  branch();
}

function isCheap(loop: Loop, expression: Expression): boolean {
  const { kind, type, args } = expression;
  const representation = representationOf(type);
  if (kind === "Literal") return true;
  if (kind === "Lambda" || ["binary", "nested", "object"].includes(representation)) return false;
  if (kind === "Attribute") return representation !== "string" || loop.evaluate(expression).entry !== undefined;
  if (!args.every((arg) => isCheap(loop, arg))) return false;
  if (kind === "Check") {
    const { isNull, magnitude } = loop.evaluate(args[0]);
    return expression.test === "notNull" ? isNull === "false" : magnitude !== undefined;
  }
  if (kind === "Call") return expression.failure === "none" && expression.deterministic && representation !== "string";
  return kind !== "Invoke" && (kind !== "Cast" || !mayFail(expression));
}
