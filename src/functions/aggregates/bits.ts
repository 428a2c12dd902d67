import { defineFunction, type SqlFunction } from "../define.js";
import { INTEGRAL } from "../parameters.js";

function ofBits(name: string, operator: "&" | "|" | "^", summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { value: INTEGRAL },
    isAggregate: true,
    rewrite: ([value], { aggregate }) => aggregate("bits", [value], value.type, { data: operator }),
    examples: [[`${name}(x) FROM VALUES (12), (NULL), (10) AS t(x)`, result]],
  });
}

export const bitAggregates: readonly SqlFunction[] = [
  ofBits("bit_and", "&", "The bits that are set in every value that is not NULL.", "8"),
  ofBits("bit_or", "|", "The bits that are set in some value.", "14"),
  ofBits("bit_xor", "^", "The bits that are set in an odd number of the values.", "6"),
];
