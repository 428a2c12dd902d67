import type { Attribute } from "../../plan/expression.js";
import type { Relation, Term } from "../protocol/messages.js";
import { alias, column } from "./terms.js";

/** Spark finds columns by name, so each attribute gets one of its own. */
export const nameOf = ({ name, id }: Attribute): string => `${name.replace(/\W/g, "").slice(0, 40) || "c"}_${id}`;

export const reference = (attribute: Attribute): Term => column(nameOf(attribute));

export function as(term: Term, attribute: Attribute): Term {
  const isSame = term.unresolved_attribute?.unparsed_identifier === nameOf(attribute);
  return isSame ? term : alias(term, nameOf(attribute));
}

export const projected = (input: Relation, expressions: readonly Term[]): Relation => ({
  project: { input, expressions },
});
