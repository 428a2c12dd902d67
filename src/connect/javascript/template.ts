import type { ParsedExpression } from "../../plan/parsed-expression.js";
import { parseExpression } from "../../sql/parse.js";
import { termOf } from "../plans/parsed-terms.js";
import { double, integer, text } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";

/** A number is an INT if it is one, and otherwise a DOUBLE. */
type Part = Term | string | number;

const parsed = new WeakMap<TemplateStringsArray, ParsedExpression>();

function termOfPart(part: Part): Term {
  if (typeof part === "number") return Object.is(part | 0, part) ? integer(part) : double(part);
  return typeof part === "string" ? text(part) : part;
}

/** An expression of Spark's, written as SQL. The parts are put into its tree, so none is ever read as SQL. */
export function sql(pieces: TemplateStringsArray, ...parts: readonly Part[]): Term {
  if (!parsed.has(pieces))
    parsed.set(pieces, parseExpression(pieces.reduce((all, piece, i) => `${all} :p${i - 1} ${piece}`)));
  return termOf(parsed.get(pieces) as ParsedExpression, {
    given: (node) => (node.kind === "Parameter" ? termOfPart(parts[Number(String(node.key).slice(1))]) : undefined),
  });
}
