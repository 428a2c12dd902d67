import { inspect } from "node:util";
import type { PrintValue } from "../plan/print-expression.js";
import { valueFormatter } from "../text/values.js";

/** Prints the literals of a plan. */
export function literalPrinter(timeZone: string): PrintValue {
  return (value, type) => (type.kind === "object" ? inspect(value) : valueFormatter(type, timeZone, "show")(value));
}
