import { arrayType, BIGINT, TINYINT } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { toWide } from "../core/wide.js";
import { isGroupingFunction } from "../functions/aggregates/grouping.js";
import { ifElse, isIn, literal } from "../plan/build-expression.js";
import { explode } from "../plan/build-plan.js";
import type { AggregateCall, Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { containing, replacing, substituting } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { GroupingSets } from "../plan/parsed-reshaping.js";
import { commutedTo } from "./commuted-keys.js";

/** What an aggregate reads and groups by. */
export interface Grouping {
  readonly plan: LogicalPlan;
  readonly keys: readonly Expression[];
  /** An expression over the keys as they were written, in terms of these keys. */
  restate(expression: Expression): Expression;
}

const MAX_KEYS = 64;

const isGroupingCall = (e: Expression): boolean => e.kind === "AggregateCall" && isGroupingFunction(e.name);
const hasGroupingCall = containing(isGroupingCall);

/** The expression, which is not over grouping sets. */
export function withoutGroupingCalls(expression: Expression): Expression {
  if (!hasGroupingCall(expression)) return expression;
  throw new FiresteelError(
    "UNSUPPORTED_GROUPING_EXPRESSION",
    "grouping() and grouping_id() describe the results of ROLLUP, CUBE or GROUPING SETS. Group with one of those.",
  );
}

/**
 * Each row is repeated once for each set, and grouped by the set's number and by the keys, of which those that are
 * not in the set are NULL.
 */
export function groupingBySets(
  input: LogicalPlan,
  written: readonly Expression[],
  sets: GroupingSets<Expression>,
): Grouping {
  const ids = new ExpressionIds();
  const keys = new Map([...written, ...sets.flat()].map((key) => [ids.of(key), key]));
  if (keys.size > MAX_KEYS) {
    const detail = `Grouping sets can have ${MAX_KEYS} keys between them, not ${keys.size}.`;
    throw new FiresteelError("GROUPING_SIZE_LIMIT_EXCEEDED", detail);
  }
  const members = sets.map((set) => new Set(set.map((key) => ids.of(key))));
  const bitsOf = (set: ReadonlySet<number>): bigint =>
    [...keys.keys()].reduce((bits, id) => 2n * bits + (set.has(id) ? 0n : 1n), 0n);
  const groupingIds = members.map((set) => toWide(BigInt.asIntN(64, bitsOf(set))));
  const plan = explode(input, literal(groupingIds, arrayType(BIGINT, false)), { withPosition: true });
  const [number, groupingId] = [plan.position as Expression, plan.element];
  const ifInSet = (id: number, present: Expression, absent: Expression): Expression => {
    const numbers = [...members.keys()].filter((i) => members[i].has(id));
    if (numbers.length === 0 || numbers.length === sets.length) return numbers.length === 0 ? absent : present;
    return ifElse(isIn(number, numbers), present, absent);
  };
  const masked = new Map([...keys].map(([id, key]) => [id, ifInSet(id, key, literal(null, key.type))]));
  const groupingOf = ({ name, args }: AggregateCall): Expression => {
    const given = args.map((arg) => ids.of(commutedTo(written)(arg)));
    if (name === "grouping" && keys.has(given[0])) return ifInSet(given[0], literal(0, TINYINT), literal(1, TINYINT));
    if (name === "grouping")
      throw new FiresteelError("GROUPING_COLUMN_MISMATCH", "grouping() takes one of the keys of GROUP BY.");
    if (given.length === 0 || given.join() === [...keys.keys()].join()) return groupingId;
    const detail = "grouping_id() takes all the keys of GROUP BY in their order, or none.";
    throw new FiresteelError("GROUPING_ID_COLUMN_MISMATCH", detail);
  };
  const restate = replacing((e) => {
    if (isGroupingCall(e)) return groupingOf(e as AggregateCall);
    const isOtherConstant = e.kind === "Literal" && !written.includes(e);
    return e.kind === "AggregateCall" || isOtherConstant ? e : masked.get(ids.of(e));
  });
  return {
    plan,
    keys: [number, groupingId, ...[...masked.values()].filter(({ kind }) => kind !== "Literal")],
    restate,
  };
}

/** A function that lets `grouping` in HAVING and ORDER BY name a key by its alias in the select list. */
export function unaliasing(items: ReadonlyMap<number, Expression>): (expression: Expression) => Expression {
  return replacing((e) => (isGroupingCall(e) ? substituting(items)(e) : undefined));
}
