import { quoteIfNeeded } from "../../core/data-types.js";
import { readableTokens } from "../../text/sql-lexer.js";
import type { Relation } from "../protocol/messages.js";
import { termOf } from "./parsed-terms.js";
import type { RemoteSql } from "./remote-leaf.js";
import { hiddenName, withViews } from "./shallow.js";

/** `replaced` has the views whose names have since been given to others. A WITH clause gives them their old meaning. */
export function sqlRelation(
  { text, parameters }: RemoteSql,
  replaced: readonly (readonly [string, Relation])[] = [],
): Relation {
  const terms = [...parameters].map(([key, value]) => [key, termOf(value)] as const);
  const values =
    typeof terms[0]?.[0] === "number"
      ? { pos_arguments: terms.map(([, term]) => term) }
      : { named_arguments: Object.fromEntries(terms) };
  if (replaced.length === 0) return { sql: { query: text, ...values } };
  const views = replaced.map(([, relation]) => [hiddenName(), relation] as const);
  const definitions = replaced.map(([name], i) => `${quoteIfNeeded(name)} AS (TABLE ${views[i][0]})`);
  const last = [...readableTokens(text)].findLast(({ kind, key }) => kind !== "end" && key !== ";");
  const body = text.slice(0, last?.end);
  return withViews({ sql: { query: `WITH ${definitions.join(", ")} (${body})`, ...values } }, views);
}
