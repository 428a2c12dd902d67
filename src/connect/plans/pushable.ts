import { isNull, or } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { unchecked } from "../../plan/expression-properties.js";
import { replacing } from "../../plan/expression-tree.js";

const isColumn = (expression: Expression): boolean => unchecked(expression).kind === "Attribute";

function isPushable(test: Expression): boolean {
  const [first, ...rest] = test.args;
  if (test.kind === "And" || test.kind === "Or" || test.kind === "Not") return test.args.every(isPushable);
  const isSimple =
    test.kind === "Compare" || test.kind === "In" || (test.kind === "Call" && /^(startswith|js\.less)/.test(test.name));
  const [columns, others] = [true, false].map((wanted) =>
    [first, ...rest].filter((arg) => arg && isColumn(arg) === wanted),
  );
  return isColumn(test) || (isSimple && columns.length === 1 && others.every(({ kind }) => kind === "Literal"));
}

/**
 * Spark gives a file only tests of bare columns, and a row type wraps its columns in checks for NULL. This is the test
 * on the bare columns, which also lets the NULLs through so that the check still meets them.
 */
export function pushableHint(test: Expression): Expression | undefined {
  if (!isPushable(test)) return undefined;
  const checked = new Map<string, Expression>();
  const bare = replacing((expression) => {
    const column = unchecked(expression);
    if (column === expression || column.kind !== "Attribute") return undefined;
    checked.set(`${column.id}`, column);
    return { ...column, nullable: false };
  })(test);
  return checked.size === 0 ? undefined : or([bare, ...[...checked.values()].map(isNull)]);
}
