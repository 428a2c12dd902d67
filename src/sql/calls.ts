import { INT } from "../core/data-types.js";
import type { ParsedExpression, ParsedSortKey } from "../plan/parsed-expression.js";
import { readDataType } from "../text/ddl.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";
import { endsItem } from "./aliases.js";
import { booleanLiteral, call, NULL_LITERAL, stringLiteral } from "./build.js";
import { readExpression, readNamedExpression, readSortKey, readValue } from "./expressions.js";
import { atParenthesizedQuery, readSubquery } from "./queries.js";
import { readOver } from "./windows.js";

/** The words that may stand for a function's commas, in order, as in `substring(s FROM 2 FOR 3)`. */
const SEPARATORS: ReadonlyMap<string, readonly string[]> = new Map([
  ["substring", ["FROM", "FOR"]],

  ["overlay", ["PLACING", "FROM", "FOR"]],
]);

/** These take a bare unit as the first of three arguments. */
const UNIT_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["timestampadd", "timestampadd"],
  ["dateadd", "timestampadd"],
  ["date_add", "timestampadd"],
  ["timestampdiff", "timestampdiff"],
  ["datediff", "timestampdiff"],
  ["date_diff", "timestampdiff"],
  ["timediff", "timestampdiff"],
]);

const ONE: ParsedExpression = { kind: "Literal", type: INT, value: 1 };
const TRIMS = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" } as const;

/** The functions that take IGNORE NULLS, with the defaults of the arguments between the first and that flag. */
const SKIP_NULLS_ON_REQUEST: ReadonlyMap<string, readonly ParsedExpression[]> = new Map([
  ...["first", "last", "first_value", "last_value", "any_value"].map((name): [string, []] => [name, []]),
  ["nth_value", [ONE]],
  ["lead", [ONE, NULL_LITERAL]],
  ["lag", [ONE, NULL_LITERAL]],
]);

/** Reads from the parenthesis after a function's name. `name` is in lower case. */
export function readCall(reader: TokenReader, name: string, first: Token): ParsedExpression {
  if (name === "exists" && atParenthesizedQuery(reader)) return readSubquery(reader, "exists", first);
  reader.expect("(");
  const special = reader.nested(() => readKeywordForm(reader, name, first));
  if (special !== undefined) {
    reader.expect(")");
    return { ...special, span: reader.spanFrom(first) };
  }
  const distinct = !endsItem(reader, 1) && reader.acceptOne("DISTINCT", "ALL") === "DISTINCT";
  const args = reader.at(")") ? [] : readArguments(reader, name);
  if (name === "trim" && args.length === 1 && reader.accept("FROM")) args.push(readExpression(reader));
  let skipsNulls = reader.accept("IGNORE", "NULLS");
  reader.expect(")");
  const order = reader.accept("WITHIN", "GROUP") ? reader.parenthesized(() => readOrder(reader)) : undefined;
  const filter = reader.at("FILTER", "(") ? readFilter(reader) : undefined;
  skipsNulls ||= !reader.accept("RESPECT", "NULLS") && reader.accept("IGNORE", "NULLS");
  const beforeFlag = SKIP_NULLS_ON_REQUEST.get(name);
  if (skipsNulls && beforeFlag === undefined) {
    throw reader.error("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", `${name} takes no IGNORE NULLS.`, first);
  }
  if (skipsNulls && beforeFlag !== undefined && args.length > 0) {
    args.splice(
      1,
      beforeFlag.length + 1,
      ...beforeFlag.map((absent, i) => args[i + 1] ?? absent),
      booleanLiteral(true),
    );
  }
  const span = reader.spanFrom(first);
  const withUnit = UNIT_FUNCTIONS.get(name);
  if (withUnit !== undefined && args.length === 3) {
    if (args[0].kind !== "Name") {
      throw reader.error(
        "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
        `The unit of ${name} is a bare word, such as DAY.`,
        first,
      );
    }
    return call(withUnit, [stringLiteral(args[0].parts.join(".")), ...args.slice(1)], span);
  }
  return readOver(reader, { ...call(name, args, span), distinct, filter, order }, first);
}

function readArguments(reader: TokenReader, name: string): ParsedExpression[] {
  const separators = SEPARATORS.get(name) ?? [];
  const args: ParsedExpression[] = [];
  do {
    args.push(name === "struct" ? readNamedExpression(reader) : readArgument(reader));
  } while (reader.accept(",") || (args.length <= separators.length && reader.accept(separators[args.length - 1])));
  return args;
}

/** An expression, or `name => expression`. */
function readArgument(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  const name = reader.peek(1).key === "=>" ? reader.name() : undefined;
  if (name !== undefined) reader.next();
  if (reader.at("TABLE", "(")) {
    const detail = "No function takes a TABLE as an argument. Join the table to the call with LATERAL.";
    throw reader.error("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", detail);
  }
  const child = readExpression(reader);
  return name === undefined ? child : { kind: "NamedArgument", name, child, span: reader.spanFrom(first) };
}

function readOrder(reader: TokenReader): ParsedSortKey[] {
  reader.expect("ORDER", "BY");
  return reader.list(() => readSortKey(reader, readExpression));
}

function readFilter(reader: TokenReader): ParsedExpression {
  reader.expect("FILTER", "(", "WHERE");
  const condition = readExpression(reader);
  reader.expect(")");
  return condition;
}

/** What is between the parentheses, if it is not a list of expressions. */
function readKeywordForm(reader: TokenReader, name: string, first: Token): ParsedExpression | undefined {
  const span = reader.spanFrom(first);
  switch (name) {
    case "cast":
    case "try_cast": {
      const child = readExpression(reader);
      reader.expect("AS");
      return { kind: "Cast", child, type: readDataType(reader), isTry: name === "try_cast" };
    }
    case "extract": {
      if (!reader.atName() || reader.peek(1).key !== "FROM") return undefined;
      const field = stringLiteral(reader.name());
      reader.next();
      return call(name, [field, readValue(reader)], span);
    }
    case "substr": {
      const text = readExpression(reader);
      const hasKeywords = reader.accept("FROM");
      const rest = hasKeywords
        ? reader.list(() => readValue(reader), "FOR")
        : reader.accept(",")
          ? readArguments(reader, name)
          : [];
      return call(hasKeywords ? "substring" : name, [text, ...rest], span);
    }
    case "position": {
      const args = [readValue(reader)];
      if (reader.accept("IN")) return call("locate", [args[0], readValue(reader)], span);
      while (reader.accept(",")) args.push(readValue(reader));
      return call(name, args, span);
    }
    case "trim": {
      const side = [",", ")"].includes(reader.peek(1).key)
        ? undefined
        : reader.acceptOne("BOTH", "LEADING", "TRAILING");
      if (side === undefined && !reader.at("FROM")) return undefined;
      const characters = reader.at("FROM") ? [] : [readValue(reader)];
      reader.expect("FROM");
      return call(TRIMS[side ?? "BOTH"], [...characters, readValue(reader)], span);
    }
    default:
      return undefined;
  }
}
