import { ALL_COLUMNS, type ParsedSortKey, type ParsedSubquery } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedTableAlias } from "../plan/parsed-plan.js";
import { type ParsedPart, partsOf } from "../plan/parsed-tree.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { afterParentheses, endsItem, readNameList, readTableName } from "./aliases.js";
import { readExpression, readNamedExpression, readSortKey } from "./expressions.js";
import { readGrouping, readKey } from "./grouping.js";
import { hintsIn, withQueryHint, withTableHints } from "./hints.js";
import { readPipeOperator } from "./pipes.js";
import { readFrom, readValues } from "./relations.js";
import { readLateralViews } from "./reshaping.js";
import { readWindowClause } from "./windows.js";

const QUERY_STARTS = ["SELECT", "WITH", "VALUES", "TABLE", "FROM"];
const AFTER_QUERY = [
  ")",
  "UNION",
  "EXCEPT",
  "MINUS",
  "INTERSECT",
  "ORDER",
  "SORT",
  "CLUSTER",
  "DISTRIBUTE",
  "LIMIT",
  "OFFSET",
  "|>",
];
/** After one of these, a word such as VALUES is the name of a column. */
const AFTER_COLUMN = /^([^\w(+:?-].*|IS|IN|AND|OR|LIKE|BETWEEN)$/;
const ONE_ROW: ParsedPlan = { kind: "Values", rows: [[]] };

export function readQuery(reader: TokenReader): ParsedPlan {
  return reader.nested(() => {
    const definitions = reader.accept("WITH") ? readDefinitions(reader) : [];
    const child = readOrganization(reader, readPipeline(reader));
    return definitions.length === 0 ? child : { kind: "With", definitions, child };
  });
}

/** Reads from the parenthesis. `first` is the first token of the whole expression. */
export function readSubquery(reader: TokenReader, form: ParsedSubquery["form"], first: Token): ParsedSubquery {
  const query = reader.parenthesized(() => readQuery(reader));
  return { kind: "Subquery", form, query, span: reader.spanFrom(first) };
}

/** Whether the token `ahead` opens a query, and not an expression or a join that merely starts with one. */
export function atParenthesizedQuery(reader: TokenReader, ahead = 0): boolean {
  let at = ahead;
  while (reader.peek(at).key === "(") at++;
  let open = at - ahead;
  if (open === 0 || !QUERY_STARTS.includes(reader.peek(at).key)) return false;
  if (AFTER_COLUMN.test(reader.peek(at + 1).key) && reader.peek(at).key !== "SELECT") return false;
  for (let depth = open; open > 1 && reader.peek(at).kind !== "end"; at++) {
    const { key } = reader.peek(at);
    if (key === "(") depth++;
    if (key !== ")" || --depth >= open) continue;
    open = depth;
    if (!AFTER_QUERY.includes(reader.peek(at + 1).key)) return false;
  }
  return true;
}

export function readDefinitions(reader: TokenReader): ParsedTableAlias[] {
  const mayRecur = reader.atName(1) && !reader.at("RECURSIVE", "AS") && reader.accept("RECURSIVE");
  const seen = new Set<string>();
  return reader.list(() => {
    const first = reader.peek();
    const name = reader.name();
    const span = reader.spanFrom(first);
    if (seen.has(name)) throw reader.error("DUPLICATED_CTE_NAMES", `WITH defines ${name} twice.`, first);
    seen.add(name);
    const columns = reader.at("(") && !atParenthesizedQuery(reader) ? readNameList(reader) : undefined;
    reader.accept("AS");
    const child = reader.parenthesized(() => readQuery(reader));
    const isItself = (part: ParsedPart): boolean =>
      part.kind === "Table" && part.name.join(".").toLowerCase() === name.toLowerCase();
    if (mayRecur && partsOf(child).some(isItself)) throw reader.unsupported("a recursive query", undefined, first);
    return { kind: "TableAlias", name, columns, child, span };
  });
}

const OPERATIONS = { UNION: "union", EXCEPT: "except", MINUS: "except", INTERSECT: "intersect" } as const;
const OPERATION_WORDS = Object.keys(OPERATIONS) as (keyof typeof OPERATIONS)[];

function readPipeline(reader: TokenReader): ParsedPlan {
  let query = readUnions(reader, readQueryPrimary(reader));
  while (reader.accept("|>")) {
    const combined = readSetOperation(reader, query, OPERATION_WORDS, () => readQueryPrimary(reader));
    query = readUnions(reader, combined ?? readPipeOperator(reader, query));
  }
  return query;
}

/** INTERSECT binds tighter than UNION and EXCEPT. */
function readUnions(reader: TokenReader, start: ParsedPlan): ParsedPlan {
  const chain = (first: ParsedPlan, keys: typeof OPERATION_WORDS, side: () => ParsedPlan): ParsedPlan => {
    let left = first;
    while (keys.some((key) => reader.at(key))) left = readSetOperation(reader, left, keys, side) as ParsedPlan;
    return left;
  };
  const intersections = (first: ParsedPlan): ParsedPlan => chain(first, ["INTERSECT"], () => readQueryPrimary(reader));
  return chain(intersections(start), ["UNION", "EXCEPT", "MINUS"], () => intersections(readQueryPrimary(reader)));
}

function readSetOperation(
  reader: TokenReader,
  left: ParsedPlan,
  keys: typeof OPERATION_WORDS,
  side: () => ParsedPlan,
): ParsedPlan | undefined {
  const first = reader.peek();
  const key = reader.acceptOne(...keys);
  if (key === undefined) return undefined;
  const all = reader.acceptOne("ALL", "DISTINCT") === "ALL";
  const span = reader.spanFrom(first);
  return { kind: "SetOperation", operation: OPERATIONS[key], all, left, right: side(), span };
}

function readQueryPrimary(reader: TokenReader): ParsedPlan {
  const first = reader.peek();
  if (reader.at("(")) return reader.parenthesized(() => readQuery(reader));
  if (reader.at("VALUES")) return readValues(reader);
  if (reader.at("SELECT")) return readSelect(reader);
  if (reader.accept("TABLE")) {
    const child: ParsedPlan = { kind: "Table", name: readTableName(reader), span: reader.spanFrom(first) };
    return { kind: "Select", items: [ALL_COLUMNS], child };
  }
  if (!reader.accept("FROM")) throw reader.unexpected("a query");
  const child = readFrom(reader);
  return reader.at("SELECT") ? readSelect(reader, child) : { kind: "Select", items: [ALL_COLUMNS], child };
}

/** `from` is given if the FROM clause came first. */
export function readSelect(reader: TokenReader, from?: ParsedPlan): ParsedPlan {
  const span = reader.spanFrom(reader.next());
  const hints = hintsIn(reader.text.slice(span.end, reader.peek().start));
  if (reader.at("TRANSFORM", "(") && atScriptTransform(reader)) throw reader.unsupported("SELECT TRANSFORM");
  const distinct = !endsItem(reader, 1) && reader.acceptOne("DISTINCT", "ALL") === "DISTINCT";
  const items = reader.list(() => readNamedExpression(reader));
  let child = from ?? (reader.accept("FROM") ? readFrom(reader) : ONE_ROW);
  child = readLateralViews(reader, withTableHints(child, hints));
  if (reader.accept("WHERE")) child = { kind: "Filter", child, condition: readExpression(reader), span };
  const grouping = reader.accept("GROUP", "BY") ? readGrouping(reader) : undefined;
  const isGrouped = grouping !== undefined || reader.at("HAVING");
  child = isGrouped
    ? { kind: "Aggregate", child, keys: [], ...grouping, items, keysSeeItems: true, span }
    : { kind: "Select", child, items, span };
  if (reader.accept("HAVING")) child = { kind: "Having", child, condition: readExpression(reader), span };
  return withQueryHint(readWindowClause(reader, distinct ? { kind: "Distinct", child, span } : child), hints);
}

/** Hive's `TRANSFORM(...) USING 'script'`, and not the function of that name. */
function atScriptTransform(reader: TokenReader): boolean {
  return ["USING", "ROW", "RECORDWRITER"].includes(reader.peek(afterParentheses(reader)).key);
}

export function readOrganization(reader: TokenReader, query: ParsedPlan): ParsedPlan {
  let child = query;
  const first = reader.peek();
  if (reader.accept("DISTRIBUTE", "BY")) {
    child = {
      kind: "Repartition",
      child,
      span: reader.spanFrom(first),
      keys: reader.list(() => readExpression(reader)),
    };
  }
  // All rows are in one partition, so SORT BY is ORDER BY.
  if (reader.accept("ORDER", "BY") || reader.accept("SORT", "BY")) {
    const span = reader.spanFrom(first);
    child = { kind: "Sort", child, keys: reader.list(() => readSortKey(reader, readKey)), span };
  }
  if (reader.accept("CLUSTER", "BY")) {
    const ascending = (): ParsedSortKey => ({
      expression: readExpression(reader),
      descending: false,
      nullsFirst: true,
    });
    child = { kind: "Sort", child, span: reader.spanFrom(first), keys: reader.list(ascending) };
  }
  child = readWindowClause(reader, child);
  const span = reader.spanFrom(reader.peek());
  const rows = reader.accept("LIMIT") && !reader.accept("ALL") ? readExpression(reader) : undefined;
  const offset = reader.accept("OFFSET") ? readExpression(reader) : undefined;
  return rows === undefined && offset === undefined ? child : { kind: "Limit", child, rows, offset, span };
}
