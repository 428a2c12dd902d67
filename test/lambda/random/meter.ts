import { Decimal } from "firesteel";
import { evaluate } from "../../codegen/compile.js";
import { overArray } from "./expected.js";
import type { RandomQuery } from "./generator.js";

/** Whether a query ends soon over a plain array of these rows. */
export type Meter = (rows: readonly { id: number }[]) => boolean;

const BUDGET = 2_000_000;

function sizeOf(value: unknown) {
  if (typeof value === "bigint") return value.toString(16).length;
  return typeof value === "string" || Array.isArray(value) ? value.length : 0;
}

/**
 * A loop may double a variable each time round, or lengthen the array that it walks. A grammar without those would lack
 * their harmless kin too. So a query first runs on a budget, from which each value that it works out takes its size.
 */
export function meter({ steps, joinType }: RandomQuery, prelude: object): Meter {
  return (rows) => {
    let left = BUDGET;
    const spend = (value: unknown) => {
      left -= 1 + sizeOf(value);
      if (left < 0) throw new RangeError("The budget is spent.");
      return value;
    };
    const scope = { ...prelude, Decimal, spend };
    const sources = steps.map(({ head, metered }) => `${head} => { ${metered} }`);
    const functions = evaluate(`export default ({ ${Object.keys(scope)} }) => [${sources}];`).default(scope);
    overArray({ joinType, steps: steps.map(({ method }, i) => ({ method, fn: functions[i] })) }, rows);
    return left >= 0;
  };
}
