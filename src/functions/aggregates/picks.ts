import { arrayType, BOOLEAN, containsKind } from "../../core/data-types.js";
import { getField, isLiteral, makeStruct } from "../../plan/build-expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, displayedAs } from "../display.js";
import { checkOrderable, mismatch } from "../mismatch.js";
import { ANY, constant, optional } from "../parameters.js";

const FROM_NUMBERS = "FROM VALUES (NULL), (5), (2), (5) AS t(x)";

function extreme(name: "min" | "max", summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { value: ANY },
    isAggregate: true,
    rewrite: ([value], { aggregate }) => {
      checkOrderable(name, value.type);
      return aggregate(name, [value], value.type, { distinct: false });
    },
    examples: [[`${name}(x) ${FROM_NUMBERS}`, result]],
  });
}

function extremeBy(name: string, operator: "<=" | ">=", result: string): SqlFunction {
  return defineFunction({
    name,
    summary: `The value in the row whose key is ${operator === "<=" ? "least" : "greatest"}. Rows with a NULL key are skipped.`,
    parameters: { value: ANY, key: ANY },
    isAggregate: true,
    rewrite: (args, { aggregate }) => {
      checkOrderable(name, args[1].type);
      return getField(aggregate("extreme_by", args, makeStruct(["value", "key"], args).type, { data: operator }), 0);
    },
    examples: [[`${name}(name, age) FROM VALUES ('Ann', 41), ('Bo', 7) AS t(name, age)`, result]],
  });
}

function ofBooleans(name: string, aliases: string[], accumulator: "min" | "max", summary: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { condition: BOOLEAN },
    isAggregate: true,
    rewrite: (args, { aggregate }) => aggregate(accumulator, args, BOOLEAN, { distinct: false }),
    examples: [[`${name}(x > 2) ${FROM_NUMBERS}`, String(accumulator === "max")]],
  });
}

function atEnd(name: "first" | "last", aliases: string[]): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary: `The value in the ${name} row, or with \`ignoreNulls\` the ${name} that is not NULL.`,
    parameters: { value: ANY, ignoreNulls: constant(optional(BOOLEAN)) },
    display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 1) }),
    isAggregate: true,
    rewrite: ([value, ignoreNulls], { aggregate }) => {
      if (ignoreNulls?.nullable) throw mismatch("UNEXPECTED_NULL", name, "`ignoreNulls` must be true or false.");
      const keepsNulls = value.nullable && !(ignoreNulls !== undefined && isLiteral(ignoreNulls, true));
      if (!keepsNulls) return aggregate(name, [value], value.type);
      const boxed = makeStruct(["value"], [value]);
      return getField(aggregate(name, [boxed], boxed.type), 0);
    },
    examples: [
      [`${name}(x) ${FROM_NUMBERS}`, name === "first" ? "NULL" : "5"],
      [`${name}(x, true) ${FROM_NUMBERS}`, "5"],
    ],
  });
}

const collectList = defineFunction({
  name: "collect_list",
  aliases: ["array_agg"],
  summary: "An array of the values that are not NULL.",
  parameters: { value: ANY },
  display: displayedAs("collect_list"),
  isAggregate: true,
  rewrite: ([value], { aggregate }) => aggregate("collect", [value], arrayType(value.type, false), { nullable: false }),
  examples: [[`collect_list(x) ${FROM_NUMBERS}`, "[5, 2, 5]"]],
});

const collectSet = defineFunction({
  name: "collect_set",
  summary: "An array of the different values that are not NULL.",
  parameters: { value: ANY },
  isAggregate: true,
  rewrite: ([value], { name, aggregate }) => {
    if (containsKind(value.type, "map")) {
      throw mismatch("UNSUPPORTED_INPUT_TYPE", name, "maps cannot be told apart. Use collect_list.");
    }
    return aggregate("collect", [value], arrayType(value.type, false), { nullable: false, distinct: true });
  },
  examples: [[`size(collect_set(x)) ${FROM_NUMBERS}`, "2"]],
});

export const pickFunctions: readonly SqlFunction[] = [
  extreme("min", "The least value that is not NULL.", "2"),
  extreme("max", "The greatest value that is not NULL.", "5"),
  extremeBy("min_by", "<=", "Bo"),
  extremeBy("max_by", ">=", "Ann"),
  ofBooleans("bool_and", ["every"], "min", "Whether every value that is not NULL is true."),
  ofBooleans("bool_or", ["some", "any"], "max", "Whether some value is true."),
  atEnd("first", ["first_value", "any_value"]),
  atEnd("last", ["last_value"]),
  collectList,
  collectSet,
];
