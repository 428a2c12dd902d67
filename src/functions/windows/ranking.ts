import { numberVector, type Vector } from "../../columnar/vector.js";
import { type DataType, DOUBLE, INT } from "../../core/data-types.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY, constant, optional, repeated, withDefault } from "../parameters.js";
import type { SortedRows, WindowOperation } from "./operation.js";

/** What follows a call in the examples. */
export const OVER_NUMBERS = "OVER (ORDER BY x) FROM VALUES (5), (5), (7), (9) AS t(x) ORDER BY x LIMIT 1 OFFSET 2";

function rowNumber({ length, partitions: { starts } }: SortedRows): Vector {
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) values[i] = i - starts[i] + 1;
  return numberVector(values);
}

function rank({ length, partitions, peers }: SortedRows): Vector {
  const { starts } = peers();
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) values[i] = starts[i] - partitions.starts[i] + 1;
  return numberVector(values);
}

function denseRank({ length, partitions, peers }: SortedRows): Vector {
  const { starts } = peers();
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) values[i] = partitions.starts[i] === i ? 1 : values[i - 1] + Number(starts[i] === i);
  return numberVector(values);
}

function percentRank({ length, partitions: { starts, ends }, peers }: SortedRows): Vector {
  const first = peers().starts;
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = (first[i] - starts[i]) / Math.max(1, ends[i] - starts[i] - 1);
  return numberVector(values);
}

function cumulativeShare({ length, partitions: { starts, ends }, peers }: SortedRows): Vector {
  const after = peers().ends;
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = (after[i] - starts[i]) / (ends[i] - starts[i]);
  return numberVector(values);
}

/** The first buckets each take one of the rows that are left over. */
function bucket({ length, partitions: { starts, ends } }: SortedRows, _: unknown, buckets: number): Vector {
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const [row, rows] = [i - starts[i], ends[i] - starts[i]];
    const [size, larger] = [Math.floor(rows / buckets), rows % buckets];
    values[i] = 1 + Math.floor(row < larger * (size + 1) ? row / (size + 1) : (row - larger) / size);
  }
  return numberVector(values);
}

export const RANKING_OPERATIONS: Readonly<Record<string, WindowOperation>> = {
  row_number: rowNumber,
  rank,
  dense_rank: denseRank,
  percent_rank: percentRank,
  cume_dist: cumulativeShare,
  ntile: bucket,
};

function position(name: string, type: DataType, summary: string, result: string): SqlFunction {
  const isRank = name.endsWith("rank");
  return defineFunction({
    name,
    summary,
    parameters: isRank ? { ignored: optional(repeated(ANY)) } : {},
    display: () => `${isRank ? name.toUpperCase() : name}()`,
    rewrite: (_, { aggregate }) => aggregate(name, [], type, { nullable: false }),
    examples: [[`${name}() ${OVER_NUMBERS}`, result]],
  });
}

/** The value of a constant argument that counts from 1. */
export function countFromOne(name: string, argument: Expression): number {
  const { value } = argument as Literal;
  if (Number(value) >= 1) return Number(value);
  throw mismatch("VALUE_OUT_OF_RANGE", name, `it takes a count of 1 or more, not ${value ?? "NULL"}.`);
}

const ntile = defineFunction({
  name: "ntile",
  summary: "The row's bucket, from 1, when its partition is cut in order into buckets of nearly equal size.",
  parameters: { buckets: constant(withDefault(INT, 1)) },
  rewrite: ([buckets], { name, aggregate }) =>
    aggregate(name, [], INT, { nullable: false, data: countFromOne(name, buckets) }),
  examples: [[`ntile(2) ${OVER_NUMBERS}`, "2"]],
});

export const rankingFunctions: readonly SqlFunction[] = [
  position("row_number", INT, "The row's position in its partition, from 1.", "3"),
  position("rank", INT, "One more than the number of rows that sort before this one. Ties leave gaps.", "3"),
  position("dense_rank", INT, "Like `rank`, but ties leave no gaps.", "2"),
  position(
    "percent_rank",
    DOUBLE,
    "The share of the partition's other rows that sort before this one.",
    "0.6666666666666666",
  ),
  position("cume_dist", DOUBLE, "The share of the partition's rows that sort before this one or tie with it.", "0.75"),
  ntile,
];
