import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { ParsedBound, ParsedFrame, ParsedWindow } from "../plan/parsed-window.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { atClause, endsItem } from "./aliases.js";
import { readExpression, readSortKey } from "./expressions.js";

/** `call`, with the OVER clause that follows it if there is one. */
export function readOver(reader: TokenReader, call: ParsedExpression, first: Token): ParsedExpression {
  if (!reader.at("OVER") || endsItem(reader, 1) || atClause(reader, 1)) return call;
  reader.next();
  return { kind: "Over", child: call, window: readWindow(reader), span: reader.spanFrom(first) };
}

/** `child`, with the windows that a WINDOW clause names for it, if one comes next. */
export function readWindowClause(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  const first = reader.peek();
  if (!reader.accept("WINDOW")) return child;
  const written = new Map<string, ParsedWindow | string>();
  reader.list(() => {
    const name = reader.name();
    if (written.has(name)) {
      throw reader.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", `WINDOW defines ${name} twice.`, first);
    }
    reader.expect("AS");
    return written.set(name, readWindow(reader));
  });
  const definitionOf = (window: ParsedWindow | string): ParsedWindow => {
    const definition = typeof window === "string" ? written.get(window) : window;
    if (typeof definition === "object") return definition;
    const subclass = definition === undefined ? "UNRESOLVED_WINDOW_REFERENCE" : "INVALID_WINDOW_REFERENCE";
    throw reader.error(`INVALID_SQL_SYNTAX.${subclass}`, `This WINDOW clause does not spell out ${window}.`, first);
  };
  const windows = new Map([...written].map(([name, window]) => [name, definitionOf(window)]));
  return { kind: "WithWindows", child, windows, span: reader.spanFrom(first) };
}

function readWindow(reader: TokenReader): ParsedWindow | string {
  if (!reader.at("(")) return reader.name();
  return reader.parenthesized(() => {
    if (reader.atName() && reader.peek(1).key === ")") return reader.name();
    const isPartitioned = ["PARTITION", "DISTRIBUTE", "CLUSTER"].some((word) => reader.accept(word, "BY"));
    const partitionKeys = isPartitioned ? reader.list(() => readExpression(reader)) : [];
    const isOrdered = reader.accept("ORDER", "BY") || reader.accept("SORT", "BY");
    const order = isOrdered ? reader.list(() => readSortKey(reader, readExpression)) : [];
    return { partitionKeys, order, frame: readFrame(reader) };
  });
}

function readFrame(reader: TokenReader): ParsedFrame | undefined {
  const unit = reader.acceptOne("ROWS", "RANGE");
  if (unit === undefined) return undefined;
  if (!reader.accept("BETWEEN")) return { unit, start: readBound(reader), end: "CURRENT ROW" };
  const start = readBound(reader);
  reader.expect("AND");
  return { unit, start, end: readBound(reader) };
}

function readBound(reader: TokenReader): ParsedBound {
  const words = (["UNBOUNDED PRECEDING", "CURRENT ROW", "UNBOUNDED FOLLOWING"] as const).find((bound) =>
    reader.accept(...bound.split(" ")),
  );
  if (words !== undefined) return words;
  const offset = readExpression(reader);
  const side = reader.acceptOne("PRECEDING", "FOLLOWING");
  if (side === undefined) throw reader.unexpected("PRECEDING or FOLLOWING");
  return { offset, precedes: side === "PRECEDING" };
}
