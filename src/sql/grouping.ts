import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedAggregate } from "../plan/parsed-plan.js";
import { combinedSets, cubeSets, type GroupingSets, rollupSets } from "../plan/parsed-reshaping.js";
import type { TokenReader } from "../text/token-reader.js";
import { readExpression } from "./expressions.js";

type Sets = GroupingSets<ParsedExpression>;

/** What follows GROUP BY. */
export function readGrouping(reader: TokenReader): Pick<ParsedAggregate, "keys" | "sets"> {
  let hasSets = false;
  const factors = reader.list((): Sets => {
    const sets = readSets(reader);
    hasSets ||= sets !== undefined;
    return sets ?? [[readKey(reader)]];
  });
  const keys = [...new Set(factors.flat(2))];
  if (hasSets) return { keys, sets: combinedSets(factors) };
  if (reader.accept("WITH", "ROLLUP")) return { keys, sets: rollupSets(factors.flat()) };
  if (reader.accept("WITH", "CUBE")) return { keys, sets: cubeSets(factors.flat()) };
  return { keys, sets: reader.at("GROUPING", "SETS") ? readSets(reader) : undefined };
}

/** A key of GROUP BY or ORDER BY, where an INT literal is a position in the select list. */
export function readKey(reader: TokenReader): ParsedExpression {
  return asKey(readExpression(reader));
}

export function asKey(key: ParsedExpression): ParsedExpression {
  const isPosition = key.kind === "Literal" && key.type.kind === "int";
  return isPosition ? { kind: "Ordinal", position: key.value as number, span: key.span } : key;
}

/** ROLLUP, CUBE or GROUPING SETS, if one comes next. */
function readSets(reader: TokenReader): Sets | undefined {
  const first = reader.peek();
  const inParentheses = <T>(item: () => T): T[] => reader.parenthesized(() => reader.nested(() => reader.list(item)));
  if (reader.accept("GROUPING", "SETS")) return inParentheses(() => readSets(reader) ?? [readSet(reader)]).flat();
  const form = reader.peek(1).key === "(" ? reader.acceptOne("ROLLUP", "CUBE") : undefined;
  if (form === undefined) return undefined;
  const items = inParentheses(() => readSet(reader));
  if (items.some((item) => item.length === 0)) {
    throw reader.error("INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET", `${form} adds the empty set itself. Remove ().`, first);
  }
  return form === "ROLLUP" ? rollupSets(items) : cubeSets(items);
}

function readSet(reader: TokenReader): ParsedExpression[] {
  if (reader.accept("(", ")")) return [];
  const set = readExpression(reader);
  return (set.kind === "Tuple" ? set.items : [set]).map(asKey);
}
