import type { JoinType } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedJoin, ParsedPlan } from "../plan/parsed-plan.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { atClause, endsItem, readNameList, readTableAlias, readTableName, type TableAlias } from "./aliases.js";
import { readCall } from "./calls.js";
import { readExpression } from "./expressions.js";
import { readFilePath } from "./file-paths.js";
import { atParenthesizedQuery, readQuery } from "./queries.js";
import { readLateralViews, readReshaping } from "./reshaping.js";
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
    left = readJoins(reader, { kind: "Join", joinType: "inner", left, ...readRightSide(reader) });
  }
  return readLateralViews(reader, left);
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
    while (reader.at("PIVOT") || reader.at("UNPIVOT")) left = readReshaping(reader, left);
    const joined = readJoin(reader, left);
    if (joined === undefined) return left;
    left = joined;
  }
}

/** One join, if one comes next. */
export function readJoin(reader: TokenReader, left: ParsedPlan): ParsedPlan | undefined {
  const first = reader.peek();
  const natural = reader.accept("NATURAL");
  const form = JOIN_FORMS.find(([words]) => reader.accept(...words));
  if (!natural && form === undefined && !reader.at("JOIN")) return undefined;
  reader.expect("JOIN");
  const joinType = form?.[1] ?? "inner";
  if (natural && (form?.[0][0] === "CROSS" || joinType === "semi" || joinType === "anti")) {
    throw reader.error("INCOMPATIBLE_JOIN_TYPES", `A ${form?.[0].join(" ")} join cannot be NATURAL.`, first);
  }
  const span = reader.spanFrom(first);
  const join = { kind: "Join", joinType, left, ...readRightSide(reader), span } as const;
  if (join.lateral) checkLateralJoin(reader, natural, joinType, first);
  if (natural) return { ...join, using: "natural" };
  if (reader.accept("ON")) return { ...join, condition: readExpression(reader) };
  return reader.accept("USING") ? { ...join, using: readNameList(reader) } : join;
}

function readRightSide(reader: TokenReader): Pick<ParsedJoin, "right" | "lateral"> {
  return reader.at("LATERAL") ? { right: readRelation(reader), lateral: true } : { right: readRelation(reader) };
}

function checkLateralJoin(reader: TokenReader, natural: boolean, joinType: JoinType, first: Token): void {
  if (natural) throw reader.error("INCOMPATIBLE_JOIN_TYPES", "A LATERAL join cannot be NATURAL. Use ON.", first);
  if (reader.at("USING")) {
    throw reader.error("UNSUPPORTED_FEATURE.LATERAL_JOIN_USING", "A LATERAL join takes ON, not USING.", first);
  }
  if (joinType !== "inner" && joinType !== "left") {
    throw reader.error("INVALID_LATERAL_JOIN_TYPE", "A LATERAL join can only be INNER, CROSS or LEFT.", first);
  }
}

function atSubqueryOrCall(reader: TokenReader): boolean {
  let at = 1;
  while (reader.peek(at).key === ".") at += 2;
  return atParenthesizedQuery(reader) || (reader.atName() && !reader.at("VALUES") && reader.peek(at).key === "(");
}

function readRelation(reader: TokenReader): ParsedPlan {
  if (reader.accept("LATERAL") && !atSubqueryOrCall(reader)) {
    throw reader.error(
      "INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC",
      "LATERAL goes before a subquery or a table function. Leave it out here.",
    );
  }
  const first = reader.peek();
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
  if (first.kind === "string") return aliased(reader, readFilePath(reader));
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
