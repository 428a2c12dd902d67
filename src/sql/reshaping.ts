import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { TokenReader } from "../text/token-reader.js";
import { atTableAlias, readColumnAlias, readTableName } from "./aliases.js";
import { readCall } from "./calls.js";
import { readNamedExpression } from "./expressions.js";

/** `start`, with each LATERAL VIEW that follows. */
export function readLateralViews(reader: TokenReader, start: ParsedPlan): ParsedPlan {
  let child = start;
  while (reader.accept("LATERAL", "VIEW")) {
    const outer = reader.accept("OUTER");
    const first = reader.peek();
    const call = readCall(reader, readTableName(reader).join(".").toLowerCase(), first);
    if (call.kind !== "Call") throw reader.unexpected("a generator such as explode");
    const name = reader.name();
    const columns = reader.accept("AS") || atTableAlias(reader) ? reader.list(() => reader.name()) : undefined;
    child = { kind: "LateralView", child, call, outer, name, columns, span: call.span };
  }
  return child;
}

/** PIVOT or UNPIVOT, whichever comes next. */
export function readReshaping(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  return reader.at("PIVOT") ? readPivot(reader, child) : readUnpivot(reader, child);
}

/** One item, or several in parentheses. */
function oneOrMore<T>(reader: TokenReader, item: () => T): T[] {
  return reader.at("(") ? reader.parenthesized(() => reader.list(item)) : [item()];
}

function readColumn(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  return { kind: "Name", parts: reader.dottedName(), span: reader.spanFrom(first) };
}

function readPivot(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  const span = reader.spanFrom(reader.next());
  return reader.parenthesized(() => {
    const aggregates = reader.list(() => readNamedExpression(reader));
    reader.expect("FOR");
    const items = oneOrMore(reader, () => readColumn(reader));
    reader.expect("IN");
    const values = reader.parenthesized(() => reader.list(() => readNamedExpression(reader)));
    const column: ParsedExpression = items.length === 1 ? items[0] : { kind: "Tuple", items };
    return { kind: "Pivot", child, column, values, aggregates, span };
  });
}

function readUnpivot(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  const span = reader.spanFrom(reader.next());
  const keepsNulls = !reader.accept("EXCLUDE", "NULLS") && reader.accept("INCLUDE", "NULLS");
  const unpivot = reader.parenthesized((): ParsedPlan => {
    const valueNames = oneOrMore(reader, () => reader.name());
    reader.expect("FOR");
    const labelName = reader.name();
    reader.expect("IN");
    const groups = reader.parenthesized(() =>
      reader.list(() => ({ values: oneOrMore(reader, () => readColumn(reader)), label: readColumnAlias(reader) })),
    );
    return { kind: "Unpivot", child, groups, labelName, valueNames, keepsNulls, span };
  });
  return reader.accept("AS") || atTableAlias(reader)
    ? { kind: "TableAlias", name: reader.name(), child: unpivot }
    : unpivot;
}
