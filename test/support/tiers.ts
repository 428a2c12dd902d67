import { Decimal } from "firesteel";
import { expect } from "vitest";
import { newSession, TINY_TASKS } from "./sessions.js";

// A recorded type does not state a Decimal's scale, so the lower tiers give more zeros.
expect.addEqualityTesters([(a, b) => (a instanceof Decimal && b instanceof Decimal ? a.equals(b) : undefined)]);

const SESSIONS = {
  optimized: newSession(),
  "not optimized": newSession({ "firesteel.optimizer.enabled": false }),
  opaque: newSession({ "firesteel.lambdas.translate": false }),
};

/** The tier of each lambda in a query, with the reason for a fall. */
export const tiersOf = async (dataset) =>
  [...(await dataset.queryExecution.explainString()).matchAll(/^\S+ {2}\w+: ((?:translated|inlined|opaque).*)$/gm)].map(
    ([, tier]) => tier,
  );

const inAnyOrder = (rows) =>
  rows
    .map((row) => [JSON.stringify(row, (_, v) => (typeof v === "bigint" ? `${v}n` : v)), row])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, row]) => row);

/**
 * Checks that a query gives the same rows as planned, with the optimizer off and with its lambdas opaque. They must be
 * `expected`, which is by default what the same chain gives over the array. Gives the tiers as planned.
 */
export async function expectSameRows(
  rows,
  rowType,
  query,
  { expected = query(rows), isOrdered = true, onThreads = false } = {},
) {
  const arrange = isOrdered ? (same) => same : inAnyOrder;
  const sessions = { ...SESSIONS, ...(onThreads && { threads: newSession(TINY_TASKS) }) };
  for (const [name, spark] of Object.entries(sessions)) {
    const dataset = query(spark.createDataset(rows, rowType), spark);
    expect(arrange(await dataset.collect()), name).toEqual(arrange(expected));
  }
  return tiersOf(query(SESSIONS.optimized.createDataset(rows, rowType), SESSIONS.optimized));
}
