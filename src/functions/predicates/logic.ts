import { BOOLEAN, type DataType, DOUBLE, FLOAT } from "../../core/data-types.js";
import { and, compare, isNotNull, isNull, literal, not, or } from "../../plan/build-expression.js";
import { coerceOperands } from "../arithmetic/operands.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { infix, postfix, prefix } from "../display.js";
import { ANY, oneOf, repeated } from "../parameters.js";

function connective(name: "and" | "or", summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    sqlOnly: [name],
    summary,
    parameters: { first: ANY, others: repeated(ANY) },
    display: infix(name.toUpperCase()),
    rewrite: (args, { settings }) => {
      const isBoolean = ({ kind }: DataType): boolean => kind === "boolean";
      return (name === "and" ? and : or)(coerceOperands(name, args, settings, isBoolean, BOOLEAN));
    },
    examples: [[`NULL ${name.toUpperCase()} true`, result]],
  });
}

const negation = defineFunction({
  name: "not",
  aliases: ["!"],
  summary: "The opposite of a condition. That of NULL is NULL.",
  parameters: { condition: BOOLEAN },
  display: prefix("NOT"),
  rewrite: ([condition]) => not(condition),
  examples: [["NOT true", "false"]],
});

const isnull = defineFunction({
  name: "isnull",
  summary: "Whether the value is NULL.",
  parameters: { value: ANY },
  display: postfix("IS NULL"),
  rewrite: ([value]) => isNull(value),
  examples: [["isnull(NULL)", "true"]],
});

const isnotnull = defineFunction({
  name: "isnotnull",
  summary: "Whether the value is not NULL.",
  parameters: { value: ANY },
  display: postfix("IS NOT NULL"),
  rewrite: ([value]) => isNotNull(value),
  examples: [["isnotnull(NULL)", "false"]],
});

const isnan = defineFunction({
  name: "isnan",
  summary: "Whether the value is NaN. NULL is not.",
  parameters: { value: oneOf(DOUBLE, FLOAT) },
  rewrite: ([value]) => compare("<=>", value, literal(Number.NaN, value.type)),
  examples: [["isnan(sqrt(-1))", "true"]],
});

export const logicFunctions: readonly SqlFunction[] = [
  connective("and", "False if either side is false, otherwise NULL if either is NULL.", "NULL"),
  connective("or", "True if either side is true, otherwise NULL if either is NULL.", "true"),
  negation,
  isnull,
  isnotnull,
  isnan,
];
