import { INT } from "../core/data-types.js";
import type { Settings } from "../core/settings.js";
import { resolveCall } from "../functions/registry.js";
import { literal } from "../plan/build-expression.js";
import { constantValue, isConstant } from "./constants.js";
import type { Resolved } from "./resolved.js";

const COMPARISONS = new Set(["=", "==", "!=", "<>", "<=>", "<", "<=", ">", ">=", "in"]);

/** A CHAR column is compared with constants and other CHAR columns as if the shorter were padded with blanks. */
export function paddedForComparison<T extends object>(
  name: string,
  args: readonly (T | Resolved)[],
  settings: Settings,
): readonly (T | Resolved)[] {
  if (!COMPARISONS.has(name) || !args.some((arg) => "charLength" in arg && arg.charLength !== undefined)) return args;
  const lengths = args.map((arg) => ("expression" in arg ? lengthOf(arg, settings) : undefined));
  const longest = lengths.reduce((most: number, length) => Math.max(most, length ?? 0), 0);
  if (lengths.includes(undefined)) return args;
  return (args as readonly Resolved[]).map((arg, i) =>
    lengths[i] === longest
      ? arg
      : { ...arg, expression: resolveCall("rpad", [arg.expression, literal(longest, INT)], settings) },
  );
}

function lengthOf({ expression, charLength }: Resolved, settings: Settings): number | undefined {
  const isText = expression.type.kind === "string" || expression.type.kind === "void";
  if (charLength !== undefined || !isText || !isConstant(expression)) return charLength;
  return [...((constantValue(expression, settings) ?? "") as string)].length;
}
