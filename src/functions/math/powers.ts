import { DOUBLE } from "../../core/data-types.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, inCapitals } from "../display.js";

const sqrt = defineFunction({
  name: "sqrt",
  summary: "The square root. That of a negative number is NaN.",
  parameters: { value: DOUBLE },
  display: inCapitals,
  returns: DOUBLE,
  failure: "none",
  evaluate: () => Math.sqrt,
  examples: [["sqrt(6.25)", "2.5"]],
});

const pow = defineFunction({
  name: "pow",
  aliases: ["power"],
  summary: "The base raised to the exponent.",
  parameters: { base: DOUBLE, exponent: DOUBLE },
  display: (call) => (call.name === "power" ? inCapitals(call) : asCalled(call)),
  returns: DOUBLE,
  failure: "none",
  evaluate: () => Math.pow,
  examples: [["pow(2, 10)", "1024.0"]],
});

export const powerFunctions: readonly SqlFunction[] = [sqrt, pow];
