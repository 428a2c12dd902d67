import { BIGINT, BOOLEAN, type DataType, DOUBLE, isIntegral, TIMESTAMP } from "../../core/data-types.js";
import type { Wide } from "../../core/wide.js";
import { ifElse, literal, TRUE } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { sumOverflow } from "../accumulators/sum.js";
import { boundedDecimal } from "../arithmetic/decimal-types.js";
import { division } from "../arithmetic/operations.js";
import { coerceTo, sessionMode } from "../coercion.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { ANSI_INTERVAL, ANY, exactly, isAnsiInterval, NUMERIC, oneOf, optional, repeated } from "../parameters.js";

function countOf(args: readonly Expression[], { aggregate }: RewriteContext): Expression {
  return aggregate("count", args, BIGINT, { nullable: false });
}

function sumType(type: DataType): DataType {
  if (type.kind === "decimal") return boundedDecimal(type.precision + 10, type.scale);
  return isIntegral(type) ? BIGINT : isAnsiInterval(type) ? type : DOUBLE;
}

const totalMonths = defineFunction({
  name: "total_months",
  internal: true,
  summary: 'A BIGINT sum of months as an interval. With `data: "try"` it is NULL if it does not fit.',
  parameters: { months: BIGINT },
  returns: BIGINT,
  failure: "sql",
  nullable: true,
  evaluate:
    ({ type, data }) =>
    (months: Wide) => {
      if (typeof months === "number" && (months | 0) === months) return months;
      if (data === "try") return null;
      throw sumOverflow(type);
    },
});

/** Spark sums timestamps as their seconds since 1970. */
const SUMMABLE = oneOf(NUMERIC, ANSI_INTERVAL, exactly(TIMESTAMP));

function sumOf(value: Expression, { name, settings, aggregate }: RewriteContext): Expression {
  const [type, data] = [sumType(value.type), name.startsWith("try_") ? "try" : undefined];
  if (type.kind === "year_month_interval") {
    return buildCall(totalMonths, [aggregate("sum", [value], BIGINT)], settings, { data, type });
  }
  return aggregate("sum", [value.type.kind === "timestamp" ? coerceTo(value, DOUBLE, settings) : value], type, {
    data,
  });
}

const count = defineFunction({
  name: "count",
  summary: "The number of rows in which no argument is NULL. `count(*)` counts every row.",
  parameters: { values: optional(repeated(ANY)) },
  display: (call) => asCalled(call.texts.length === 0 ? { ...call, texts: ["1"] } : call),
  isAggregate: true,
  rewrite: (args, context) => {
    const canBeNull = (arg: Expression): boolean => arg.kind !== "Literal" || arg.nullable;
    return countOf(context.distinct ? args : args.filter(canBeNull), context);
  },
  examples: [["count(x) FROM VALUES (4), (NULL), (4) AS t(x)", "2"]],
});

const countIf = defineFunction({
  name: "count_if",
  summary: "The number of rows for which the condition is true.",
  parameters: { condition: BOOLEAN },
  isAggregate: true,
  rewrite: ([condition], context) => countOf([ifElse(condition, TRUE, literal(null, BOOLEAN))], context),
  examples: [["count_if(x > 1) FROM VALUES (1), (2), (NULL) AS t(x)", "1"]],
});

function sum(name: string, summary: string, example: readonly [string, string]): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { value: SUMMABLE },
    isAggregate: true,
    rewrite: ([value], context) => sumOf(value, context),
    examples: [example],
  });
}

/** With no values the sum is NULL, so the count of zero is never divided by. */
export function averageOf([value]: readonly Expression[], context: RewriteContext): Expression {
  const { settings, apply, name } = context;
  const { type } = value;
  const rows = countOf([value], context);
  if (isAnsiInterval(type)) return apply("/", sumOf(value, context), rows);
  if (type.kind !== "decimal") return apply("try_divide", sumOf(coerceTo(value, DOUBLE, settings), context), rows);
  return buildCall(division, [sumOf(value, context), rows], settings, {
    data: name.startsWith("try_") ? "try" : sessionMode(settings),
    type: boundedDecimal(type.precision + 4, type.scale + 4),
  });
}

function average(name: string, aliases: string[], summary: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { value: SUMMABLE },
    isAggregate: true,
    rewrite: averageOf,
    examples: [[`${name}(x) FROM VALUES (1), (2), (NULL) AS t(x)`, "1.5"]],
  });
}

export const totalFunctions: readonly SqlFunction[] = [
  count,
  countIf,
  sum("sum", "The sum of the values that are not NULL.", ["sum(x) FROM VALUES (10), (20), (NULL) AS t(x)", "30"]),
  sum("try_sum", "Like `sum`, but NULL if it overflows.", [
    "try_sum(x) FROM VALUES (9223372036854775807), (1) AS t(x)",
    "NULL",
  ]),
  average("avg", ["mean"], "The mean of the values that are not NULL."),
  average("try_avg", [], "Like `avg`, but NULL if it overflows."),
  totalMonths,
];
