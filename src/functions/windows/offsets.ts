import { concatVectors } from "../../columnar/concat.js";
import { rowNumbers } from "../../columnar/sort.js";
import { takeVector } from "../../columnar/take.js";
import type { Vector } from "../../columnar/vector.js";
import { BOOLEAN, INT, VOID } from "../../core/data-types.js";
import { isLiteral, literal } from "../../plan/build-expression.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { mismatch } from "../mismatch.js";
import { ANY, constant, optional, text, typedBy, withDefault } from "../parameters.js";
import type { SortedRows, WindowOperation } from "./operation.js";
import { countFromOne, OVER_NUMBERS } from "./ranking.js";

/** The rows that an offset counts, and for each row of the batch, how many of them come before it. */
function countedRows({ nulls, length }: Vector, skipsNulls: boolean): { counted: Int32Array; before: Int32Array } {
  const all = rowNumbers(length + 1);
  if (!skipsNulls || nulls === null) return { counted: all, before: all };
  const before = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) before[i + 1] = before[i] + 1 - nulls[i];
  return { counted: all.filter((row) => nulls[row] === 0), before };
}

/** Each operation picks a row of the values followed by the defaults. */
function shifted(skipsNulls: boolean): WindowOperation {
  return ({ length, partitions: { starts, ends } }: SortedRows, args, offset: number) => {
    const { counted, before } = countedRows(args[0], skipsNulls && offset !== 0);
    const picks = new Int32Array(length);
    for (let i = 0; i < length; i++) {
      const at = offset > 0 ? before[i + 1] + offset - 1 : before[i] + offset;
      picks[i] = at >= before[starts[i]] && at < before[ends[i]] ? counted[at] : length + i;
    }
    return takeVector(concatVectors(args), picks);
  };
}

function nthOfFrame(skipsNulls: boolean): WindowOperation {
  return ({ length, frames }: SortedRows, args, position: number) => {
    const { counted, before } = countedRows(args[0], skipsNulls);
    const { starts, ends } = frames();
    const picks = new Int32Array(length);
    for (let i = 0; i < length; i++) {
      const at = before[starts[i]] + position - 1;
      picks[i] = at < before[ends[i]] ? counted[at] : length + i;
    }
    return takeVector(concatVectors(args), picks);
  };
}

export const OFFSET_OPERATIONS: Readonly<Record<string, WindowOperation>> = {
  lead: shifted(false),
  lead_not_null: shifted(true),
  nth_value: nthOfFrame(false),
  nth_value_not_null: nthOfFrame(true),
};

const isOn = (flag: Expression | undefined): boolean => flag !== undefined && isLiteral(flag, true);

function neighbour(name: "lead" | "lag", result: string): SqlFunction {
  return defineFunction({
    name,
    summary:
      `The value \`offset\` rows ${name === "lead" ? "after" : "before"} this one in its partition, or \`fallback\` if ` +
      "there is no such row. With `ignoreNulls`, rows where it is NULL are not counted.",
    parameters: {
      value: ANY,
      offset: constant(withDefault(INT, 1)),
      fallback: { ...text(optional(typedBy(([value]) => value.type))), defaultValue: literal(null, VOID) },
      ignoreNulls: constant(optional(BOOLEAN)),
    },
    display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 3) }),
    rewrite: ([value, offset, fallback, ignoreNulls], { aggregate }) => {
      const rows = (offset as Literal).value as number | null;
      if (rows === null) throw mismatch("UNEXPECTED_NULL", name, "the offset is NULL. Give a number of rows.");
      return aggregate(isOn(ignoreNulls) ? "lead_not_null" : "lead", [value, fallback], value.type, {
        nullable: value.nullable || fallback.nullable,
        data: name === "lead" ? rows : 0 - rows,
      });
    },
    examples: [[`${name}(x) ${OVER_NUMBERS}`, result]],
  });
}

const nthValue = defineFunction({
  name: "nth_value",
  summary:
    "The value in a row of the frame, counted from 1. With `ignoreNulls`, rows where it is NULL are not counted.",
  parameters: { value: ANY, offset: constant(INT), ignoreNulls: constant(optional(BOOLEAN)) },
  display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 2) }) + (isOn(call.args[2]) ? " ignore nulls" : ""),
  rewrite: ([value, offset, ignoreNulls], { name, aggregate }) =>
    aggregate(isOn(ignoreNulls) ? "nth_value_not_null" : name, [value, literal(null, value.type)], value.type, {
      data: countFromOne(name, offset),
    }),
  examples: [[`nth_value(x, 2) ${OVER_NUMBERS}`, "5"]],
});

export const offsetFunctions: readonly SqlFunction[] = [neighbour("lag", "5"), neighbour("lead", "9"), nthValue];
