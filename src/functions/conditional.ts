import { BOOLEAN, DOUBLE, FLOAT, INT, VOID } from "../core/data-types.js";
import type { Settings } from "../core/settings.js";
import { type Branch, caseWhen, coalesce, ifElse, isNotNull, literal } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { implicitCast } from "./coerce-arguments.js";
import { toCommonType } from "./coercion.js";
import { defineFunction, type SqlFunction } from "./define.js";
import { inCapitals } from "./display.js";
import { unexpectedType } from "./mismatch.js";
import { ANY, oneOf, repeated, T } from "./parameters.js";

const ZERO = literal(0, INT);

/** Unlike other arguments, a condition is never cast from a string. */
function asCondition(name: string, value: Expression, position: number, settings: Settings): Expression {
  if (value.type.kind === "string") throw unexpectedType(name, position, "BOOLEAN", value.type);
  return implicitCast(value, [BOOLEAN], settings, name, position);
}

const when = defineFunction({
  name: "when",
  sqlOnly: ["when"],
  summary: "`CASE`: the result after the first condition that is true, or else the last argument, or NULL.",
  parameters: { condition: ANY, rest: repeated(ANY) },
  display: ({ texts }) => {
    const parts = texts.map((text, i) => `${i % 2 === 1 ? "THEN" : i + 1 < texts.length ? "WHEN" : "ELSE"} ${text}`);
    return `CASE ${parts.join(" ")} END`;
  },
  rewrite: (args, { settings }) => {
    const otherwise = args.length % 2 === 1 ? args[args.length - 1] : literal(null, VOID);
    const results = toCommonType([...args.filter((_, i) => i % 2 === 1), otherwise], settings, "CASE");
    const untyped = args.findIndex(({ type }, i) => i % 2 === 0 && i + 1 < args.length && type.kind === "void");
    if (untyped >= 0) throw unexpectedType("CASE", untyped, "BOOLEAN", VOID);
    const branch = (result: Expression, i: number): Branch => [
      asCondition("CASE", args[2 * i], 2 * i, settings),
      result,
    ];
    return caseWhen(results.slice(0, -1).map(branch), results[results.length - 1]);
  },
  examples: [["CASE WHEN 1 > 2 THEN 'a' WHEN 2 > 1 THEN 'b' END", "b"]],
});

const ifFunction = defineFunction({
  name: "if",
  sqlOnly: ["if"],
  summary: "The second argument if the condition is true, else the third.",
  parameters: { condition: ANY, whenTrue: T, otherwise: T },
  display: (call) => `(${inCapitals(call)})`,
  rewrite: ([condition, whenTrue, otherwise], { settings }) =>
    ifElse(asCondition("if", condition, 0, settings), whenTrue, otherwise),
  examples: [["if(NULL, 'a', 'b')", "b"]],
});

const coalesceFunction = defineFunction({
  name: "coalesce",
  summary: "The first argument that is not NULL.",
  parameters: { values: repeated(T) },
  rewrite: coalesce,
  examples: [["coalesce(NULL, 4, 5)", "4"]],
});

const nvl = defineFunction({
  name: "nvl",
  aliases: ["ifnull"],
  summary: "The first argument if it is not NULL, else the second.",
  parameters: { value: T, fallback: T },
  rewrite: coalesce,
  examples: [["nvl(NULL, 4)", "4"]],
});

const nvl2 = defineFunction({
  name: "nvl2",
  summary: "The second argument if the first is not NULL, else the third.",
  parameters: { test: ANY, present: T, absent: T },
  rewrite: ([test, present, absent]) => ifElse(isNotNull(test), present, absent),
  examples: [["nvl2(NULL, 2, 1)", "1"]],
});

const nullif = defineFunction({
  name: "nullif",
  summary: "NULL if the arguments are equal, else the first.",
  parameters: { value: ANY, other: ANY },
  rewrite: ([value, other], { apply }) => ifElse(apply("=", value, other), literal(null, value.type), value),
  examples: [["nullif(4, 4)", "NULL"]],
});

const nullifzero = defineFunction({
  name: "nullifzero",
  summary: "NULL if the value is zero, else the value.",
  parameters: { value: ANY },
  rewrite: ([value], { apply }) => apply("nullif", value, ZERO),
  examples: [["nullifzero(0.0)", "NULL"]],
});

const zeroifnull = defineFunction({
  name: "zeroifnull",
  summary: "Zero if the value is NULL, else the value.",
  parameters: { value: ANY },
  rewrite: ([value], { apply }) => apply("coalesce", value, ZERO),
  examples: [["zeroifnull(NULL)", "0"]],
});

const nanvl = defineFunction({
  name: "nanvl",
  summary: "The first argument if it is not NaN, else the second.",
  parameters: { value: oneOf(DOUBLE, FLOAT), fallback: oneOf(DOUBLE, FLOAT) },
  rewrite: ([value, fallback], { apply }) => apply("if", apply("isnan", value), fallback, value),
  examples: [["nanvl(sqrt(-1), 0)", "0.0"]],
});

export const conditionalFunctions: readonly SqlFunction[] = [
  when,
  ifFunction,
  coalesceFunction,
  nvl,
  nvl2,
  nullif,
  nullifzero,
  zeroifnull,
  nanvl,
];
