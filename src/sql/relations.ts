import type { JoinType } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { TokenReader } from "../text/token-reader.js";
import { atClause, endsItem, readNameList, readTableAlias, readTableName, type TableAlias } from "./aliases.js";
import { readCall } from "./calls.js";
import { readExpression } from "./expressions.js";
import { atParenthesizedQuery, readQuery } from "./queries.js";
import { readSample } from "./sampling.js";

const ANONYMOUS: TableAlias = { name: "__auto_generated_subquery_name" };

/** The words before JOIN. A form comes before any that it starts with. */
const JOIN_FORMS: readonly (readonly [words: string[], joinType: JoinType])[] = [
  [["INNER"], "inner"],
  [["CROSS"], "inner"],
  [["LEFT", "OUTER"], "left"],
  [["LEFT", "SEMI"], "semi"],
  [["LEFT", "ANTI"], "anti"],
  [["LEFT"], "left"],
  [["RIGHT", "OUTER"], "right"],
  [["RIGHT"], "right"],
  [["FULL", "OUTER"], "full"],
  [["FULL"], "full"],
  [["SEMI"], "semi"],
  [["ANTI"], "anti"],
];

/** What follows FROM. As in Spark, a comma is a cross join that binds as tightly as any other. */
export function readFrom(reader: TokenReader): ParsedPlan {
  let left = readJoins(reader, readRelation(reader));
  while (reader.accept(",")) {
    left = readJoins(reader, { kind: "Join", joinType: "inner", left, right: readRelation(reader) });
  }
  return left;
}

export function readValues(reader: TokenReader): ParsedPlan {
  const first = reader.next();
  const rows = reader.list(() => cellsOf(readExpression(reader)));
  const alias = readTableAlias(reader);
  const values: ParsedPlan = { kind: "Values", rows, names: alias?.columns, span: reader.spanFrom(first) };
  return alias === undefined ? values : { kind: "TableAlias", name: alias.name, child: values };
}

function cellsOf(row: ParsedExpression): readonly ParsedExpression[] {
  if (row.kind === "Tuple") return row.items;
  return row.kind === "Call" && row.name === "struct" ? row.args : [row];
}

function readJoins(reader: TokenReader, start: ParsedPlan): ParsedPlan {
  let left = start;
  for (;;) {
    const first = reader.peek();
    if (reader.at("PIVOT") || reader.at("UNPIVOT")) throw reader.unsupported(first.key);
    const natural = reader.accept("NATURAL");
    const form = JOIN_FORMS.find(([words]) => reader.accept(...words));
    if (!natural && form === undefined && !reader.at("JOIN")) return left;
    reader.expect("JOIN");
    const joinType = form?.[1] ?? "inner";
    if (natural && (form?.[0][0] === "CROSS" || joinType === "semi" || joinType === "anti")) {
      throw reader.error("INCOMPATIBLE_JOIN_TYPES", `A ${form?.[0].join(" ")} join cannot be NATURAL.`, first);
    }
    const span = reader.spanFrom(first);
    const join = { kind: "Join", joinType, left, right: readRelation(reader), span } as const;
    if (natural) left = { ...join, using: "natural" };
    else if (reader.accept("ON")) left = { ...join, condition: readExpression(reader) };
    else left = reader.accept("USING") ? { ...join, using: readNameList(reader) } : join;
  }
}

function readRelation(reader: TokenReader): ParsedPlan {
  const first = reader.peek();
  if (reader.at("LATERAL")) throw reader.unsupported("LATERAL subqueries");
  if (reader.at("VALUES") && !atTableNamedValues(reader)) return readValues(reader);
  if (atParenthesizedQuery(reader))
    return aliased(
      reader,
      reader.parenthesized(() => readQuery(reader)),
      ANONYMOUS,
    );
  if (reader.at("(")) {
    return aliased(
      reader,
      reader.parenthesized(() => reader.nested(() => readJoins(reader, readRelation(reader)))),
    );
  }
  const name = readTableName(reader);
  if (!reader.at("(")) return aliased(reader, { kind: "Table", name, span: reader.spanFrom(first) });
  const call = readCall(reader, name.join(".").toLowerCase(), first);
  if (call.kind !== "Call") throw reader.unexpected("a table");
  const alias = readTableAlias(reader);
  const child: ParsedPlan = {
    kind: "TableFunction",
    name: call.name,
    args: call.args,
    names: alias?.columns,
    span: call.span,
  };
  return alias === undefined ? child : { kind: "TableAlias", name: alias.name, child };
}

function atTableNamedValues(reader: TokenReader): boolean {
  return endsItem(reader, 1) || atClause(reader, 1) || ["AS", "JOIN", "ON", "."].includes(reader.peek(1).key);
}

function aliased(reader: TokenReader, table: ParsedPlan, fallback?: TableAlias): ParsedPlan {
  const child = readSample(reader, table);
  const first = reader.peek();
  if (reader.at("WITH", "(")) throw reader.unsupported("table options");
  if (reader.at("FOR") && /^(SYSTEM_|VERSION|TIMESTAMP)/.test(reader.peek(1).key))
    throw reader.unsupported("time travel");
  if (reader.peek(1).key === "AS" && reader.peek(2).key === "OF") throw reader.unsupported("time travel");
  const alias = readTableAlias(reader) ?? fallback;
  return alias === undefined ? child : { kind: "TableAlias", ...alias, child, span: reader.spanFrom(first) };
}
