import { BIGINT, TINYINT } from "../../core/data-types.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { ANY, optional, repeated } from "../parameters.js";

// These have no accumulator. The analyzer states them in terms of the grouping set that a row belongs to.

const OF_A_ROLLUP = "FROM VALUES (1, 2) AS t(a, b) GROUP BY ROLLUP(a, b) HAVING a IS NULL";

const grouping = defineFunction({
  name: "grouping",
  summary: "1 in a row of `ROLLUP`, `CUBE` or `GROUPING SETS` that is not grouped by the key, and otherwise 0.",
  parameters: { key: ANY },
  isAggregate: true,
  rewrite: (args, { name, aggregate }) => aggregate(name, args, TINYINT, { nullable: false }),
  examples: [[`grouping(a) ${OF_A_ROLLUP}`, "1"]],
});

const groupingId = defineFunction({
  name: "grouping_id",
  summary: "The `grouping` of every key, as the bits of one number. The keys, if given, must be all of them, in order.",
  parameters: { keys: optional(repeated(ANY)) },
  isAggregate: true,
  rewrite: (args, { name, aggregate }) => aggregate(name, args, BIGINT, { nullable: false }),
  examples: [[`grouping_id() ${OF_A_ROLLUP}`, "3"]],
});

export const groupingFunctions: readonly SqlFunction[] = [grouping, groupingId];

export function isGroupingFunction(name: string): boolean {
  return groupingFunctions.some((fn) => fn.name === name);
}
