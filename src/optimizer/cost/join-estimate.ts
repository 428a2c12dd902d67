import { conjuncts } from "../../plan/build-expression.js";
import { keepsUnmatched } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import { keySides } from "../../plan/join-keys.js";
import type { Join, LogicalJoinType } from "../../plan/logical-plan.js";
import { outputIds } from "../../plan/plan-tree.js";
import { type ColumnEstimate, type Estimate, lazyEstimate, thinned, valuesOf } from "./column-estimate.js";
import { GUESSES, residualShare } from "./selectivity.js";

export type KeyPair = readonly [left: ColumnEstimate, right: ColumnEstimate];

/** An anti join is taken to keep at least this share, since people seldom ask for what is never there. */
const MIN_UNMATCHED = 0.1;

/** A column whose values were not counted is taken to refer to the other, and so to have no more than that has. */
function domainOf(column: ColumnEstimate, other: ColumnEstimate): number {
  if (column.within === other.origin || other.within === column.origin) return column.distinct;
  return Math.max(1, (column.isCounted ? column.domain : Math.min(column.domain, other.domain)) * column.share);
}

/**
 * The share of all pairs of rows whose keys are equal. Keys are taken to be independent, except that several between
 * the same two tables are one composite key, which has no more values than the smaller table has rows.
 */
export function keySelectivity(pairs: readonly KeyPair[]): number {
  const rest = new Set(pairs.filter(([a, b]) => pairs.length === 1 || !(a.isExtreme || b.isExtreme)));
  let share = GUESSES.extreme ** (pairs.length - rest.size);
  for (const [a, b] of rest) {
    let [product, largest] = [1, 1];
    for (const pair of rest) {
      if (pair[0].origin !== a.origin || pair[1].origin !== b.origin) continue;
      const values = Math.max(domainOf(pair[0], pair[1]), domainOf(pair[1], pair[0]));
      product *= values;
      largest = Math.max(largest, values);
      share *= Math.max(0.01, (1 - pair[0].nullShare) * (1 - pair[1].nullShare));
      rest.delete(pair);
    }
    share /= Math.max(largest, Math.min(product, a.origin.rows, b.origin.rows));
  }
  return share;
}

/** Of two columns that a join has made equal, the one that says more about the values that are left. */
export function narrower(a: ColumnEstimate, b: ColumnEstimate): ColumnEstimate {
  return b.domain * b.share < a.domain * a.share ? b : a;
}

/** How the rows of a join's left side fare. */
export interface Matching {
  /** The mean number of matches for a row. */
  readonly matches: number;
  /** The share of rows that have one. */
  readonly matched: number;
  readonly keys: readonly (readonly Expression[])[];
}

export function matchingOf(condition: Expression, rightIds: ReadonlySet<number>, a: Estimate, b: Estimate): Matching {
  const leftIds = { has: (id: number) => !rightIds.has(id) };
  const tests = conjuncts(condition);
  const sides = tests.map((test) => keySides(test, leftIds, rightIds));
  const keys = sides.filter((pair) => pair !== undefined);
  const pairs = keys.map(([x, y]): KeyPair => [valuesOf(x, a), valuesOf(y, b)]);
  const both: Estimate = { rows: a.rows * b.rows, column: (id) => (rightIds.has(id) ? b : a).column(id) };
  const byKeys = keySelectivity(pairs);
  const matches = tests.reduce((rows, test, i) => rows * (sides[i] ? 1 : residualShare(both, test)), b.rows * byKeys);
  const found = pairs.reduce((share, [, { distinct }]) => share * distinct, byKeys);
  return { matches, matched: Math.min(1, matches, found), keys };
}

/** The rows that a join gives for each row of its left side, apart from the right side's unmatched ones. */
export function growthOf(joinType: LogicalJoinType, { matches, matched }: Matching): number {
  if (joinType === "semi") return matched;
  if (joinType === "anti") return Math.max(MIN_UNMATCHED, 1 - matched);
  if (joinType === "first" || joinType === "single") return 1;
  return keepsUnmatched(joinType, "left") ? matches + 1 - matched : matches;
}

export function joined({ joinType, condition, right }: Join, a: Estimate, b: Estimate): Estimate {
  const rightIds = outputIds(right);
  const matching = matchingOf(condition, rightIds, a, b);
  const pairs = a.rows * matching.matches;
  const rightMatched = Math.min(1, pairs / Math.max(1, b.rows));
  const unmatched = keepsUnmatched(joinType, "right") ? b.rows * (1 - rightMatched) : 0;
  const rows = Math.min(Number.MAX_SAFE_INTEGER, a.rows * growthOf(joinType, matching) + unmatched);
  return lazyEstimate(rows, (id) => {
    const isRight = rightIds.has(id) && joinType !== "semi" && joinType !== "anti";
    const own = isRight ? b : a;
    const column = own.column(id);
    if (joinType !== "inner" && joinType !== "semi") {
      const isPadded = keepsUnmatched(joinType, isRight ? "left" : "right");
      const padding = Math.max(MIN_UNMATCHED, 1 - (isRight ? matching.matched : rightMatched));
      return isPadded ? { ...column, nullShare: Math.max(column.nullShare, padding) } : column;
    }
    const key = matching.keys.find((pair) => pair.some((side) => side.kind === "Attribute" && side.id === id));
    if (key === undefined) return thinned(column, own.rows, isRight ? rightMatched : matching.matched);
    const other = isRight ? valuesOf(key[0], a) : valuesOf(key[1], b);
    const distinct = Math.min(column.distinct, other.distinct);
    const within = joinType === "semi" ? other.origin : undefined;
    return { ...narrower(column, other), distinct, nullShare: 0, origin: column.origin, within };
  });
}
