import { FiresteelError } from "../../core/errors.js";
import type { SortKey } from "../../plan/expression.js";
import type { RewriteContext } from "../define.js";

export function invalidWithinGroup(subclass: string, name: string, detail: string): FiresteelError {
  return new FiresteelError(`INVALID_WITHIN_GROUP_EXPRESSION.${subclass}`, `\`${name}\` ${detail}`);
}

export function refuseDistinct({ name, distinct }: RewriteContext): void {
  if (distinct) throw invalidWithinGroup("DISTINCT_UNSUPPORTED", name, "takes no DISTINCT. Use a subquery.");
}

/** The one key of WITHIN GROUP, for a function that takes its values from there. */
export function soleKey({ name, order }: RewriteContext): SortKey {
  if (order.length === 1) return order[0];
  const subclass = order.length === 0 ? "WITHIN_GROUP_MISSING" : "WRONG_NUM_ORDERINGS";
  throw invalidWithinGroup(subclass, name, "must be followed by WITHIN GROUP (ORDER BY key), with one key.");
}

/** The clause as a generated column name shows it. */
export function withinGroupText(keys: string): string {
  return ` WITHIN GROUP (ORDER BY ${keys})`;
}
