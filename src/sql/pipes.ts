import { ALL_COLUMNS, type ParsedExpression, type ParsedName, type Span } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";
import type { TokenReader } from "../text/token-reader.js";
import { endsItem, readAliasName, readColumnAlias } from "./aliases.js";
import { readExpression, readNamedExpression } from "./expressions.js";
import { asKey } from "./grouping.js";
import { readOrganization } from "./queries.js";
import { readJoin } from "./relations.js";
import { readReshaping } from "./reshaping.js";
import { readSample } from "./sampling.js";
import { readWindowClause } from "./windows.js";

/** What follows `|>`. A set operation is left for the caller, since it reads the same with no `|>` before it. */
export function readPipeOperator(reader: TokenReader, input: ParsedPlan): ParsedPlan {
  const first = reader.peek();
  const span = reader.spanFrom(first);
  const child: ParsedPlan = { kind: "PipeInput", child: input, span };
  switch (reader.acceptOne("SELECT", "EXTEND", "SET", "DROP", "AS", "WHERE", "AGGREGATE")) {
    case "SELECT": {
      const distinct = !endsItem(reader, 1) && reader.acceptOne("DISTINCT", "ALL") === "DISTINCT";
      const select: ParsedPlan = {
        kind: "PipeSelect",
        child,
        items: reader.list(() => readNamedExpression(reader)),
        span,
      };
      return readWindowClause(reader, distinct ? { kind: "Distinct", child: select, span } : select);
    }
    case "EXTEND":
      return { kind: "PipeSelect", child, items: [ALL_COLUMNS, ...reader.list(() => readItem(reader))], span };
    case "SET":
      return readAssignments(reader, child, span);
    case "DROP":
      return {
        kind: "PipeSelect",
        child,
        items: [{ ...ALL_COLUMNS, except: reader.list(() => readColumn(reader)) }],
        span,
      };
    case "AS":
      return { kind: "TableAlias", name: readAliasName(reader), child, span };
    case "WHERE": {
      const condition = readExpression(reader);
      if (!reader.at("WINDOW")) return { kind: "Filter", child, condition, span };
      const detail = "|> WHERE takes no WINDOW clause. Compute the window function in |> SELECT first.";
      throw reader.error("NOT_ALLOWED_IN_PIPE_OPERATOR_WHERE.WINDOW_CLAUSE", detail);
    }
    case "AGGREGATE":
      return readAggregate(reader, child, span);
    case undefined:
      return readClause(reader, child);
  }
}

/** The operators that mean what the clause of the same name does. */
function readClause(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  if (reader.at("TABLESAMPLE")) return readSample(reader, child);
  if (reader.at("PIVOT") || reader.at("UNPIVOT")) {
    const reshaped = readReshaping(reader, child);
    if (!reader.at("PIVOT") && !reader.at("UNPIVOT")) return reshaped;
    throw reader.error("NOT_ALLOWED_IN_FROM.UNPIVOT_WITH_PIVOT", "Put |> between PIVOT and UNPIVOT.");
  }
  if (reader.at("WINDOW")) {
    throw reader.error("UNSUPPORTED_FEATURE.CLAUSE_WITH_PIPE_OPERATORS", "WINDOW belongs at the end of |> SELECT.");
  }
  const first = reader.peek();
  const result = readJoin(reader, child) ?? readOrganization(reader, child);
  if (result.kind !== "Limit" || result.child === child) return result;
  throw reader.error("MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS", "Put |> before LIMIT or OFFSET.", first);
}

function readItem(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  const item = readNamedExpression(reader);
  if (item.kind !== "Star") return item;
  throw reader.error("INVALID_USAGE_OF_STAR_OR_REGEX", "This operator takes no *. Name the columns.", first);
}

function readColumn(reader: TokenReader): ParsedName {
  const first = reader.peek();
  return { kind: "Name", parts: [readAliasName(reader)], span: reader.spanFrom(first) };
}

/** Each assignment sees the result of those before it. */
function readAssignments(reader: TokenReader, input: ParsedPlan, span: Span): ParsedPlan {
  let child = input;
  do {
    const column = readColumn(reader);
    reader.expect("=");
    child = { kind: "PipeSet", child, column, to: readExpression(reader), span };
  } while (reader.accept(","));
  return child;
}

function readAggregate(reader: TokenReader, child: ParsedPlan, span: Span): ParsedPlan {
  const first = reader.peek();
  const aggregates = reader.at("GROUP", "BY") ? [] : reader.list(() => readItem(reader));
  const refuse = (): unknown =>
    reader.error(
      "UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE",
      "|> AGGREGATE takes a plain list of keys. For ALL, ROLLUP, CUBE or GROUPING SETS, use SELECT with GROUP BY.",
      first,
    );
  const readKey = (): ParsedExpression => {
    if (/^(ROLLUP|CUBE|GROUPING)$/.test(reader.peek().key) && /^(\(|SETS)$/.test(reader.peek(1).key)) throw refuse();
    if (reader.at("ALL")) throw refuse();
    const start = reader.peek();
    const key = readExpression(reader);
    if (reader.at("WITH") || reader.at("GROUPING", "SETS")) throw refuse();
    const name = readColumnAlias(reader);
    return name === undefined ? asKey(key) : { kind: "Alias", child: key, name, span: reader.spanFrom(start) };
  };
  const node: ParsedPlan = {
    kind: "PipeAggregate",
    child,
    aggregates,
    keys: reader.accept("GROUP", "BY") ? reader.list(readKey) : [],
    span,
  };
  const own = partsOf(node, (part) => part === child || part.kind === "Subquery");
  if (own.some((part) => part.kind === "Call" && /^grouping(_id)?$/.test(part.name))) throw refuse();
  return node;
}
