import { FiresteelError } from "../core/errors.js";
import type { JoinType } from "../plan/logical-plan.js";
import type { FieldsBut, Flat } from "./field-types.js";

type LeftName = "left" | "leftouter" | "left_outer";
type RightName = "right" | "rightouter" | "right_outer";
type FullName = "outer" | "full" | "fullouter" | "full_outer";

/** The kinds of join that give rows of both sides. */
export type PairJoinName = "inner" | "cross" | LeftName | RightName | FullName;

/** Spark's names for the kinds of join. */
export type JoinName = PairJoinName | "semi" | "leftsemi" | "left_semi" | "anti" | "leftanti" | "left_anti";

/** A row of `joinWith`. A side is `null` where an outer join found no match. */
export type JoinedPair<Left, Right, Name extends PairJoinName> = [
  Name extends RightName | FullName ? Left | null : Left,
  Name extends LeftName | FullName ? Right | null : Right,
];

type Fields<T, MayLackMatch> = MayLackMatch extends true
  ? { [K in keyof FieldsBut<T, never>]: T[K] | null }
  : FieldsBut<T, never>;

/** A row of `join` with a lambda. A side's fields are `null` where an outer join found no match. */
export type JoinedFields<Left, Right, Name extends JoinName> = Name extends PairJoinName
  ? Flat<
      Fields<Left, Name extends RightName | FullName ? true : false> &
        Fields<Right, Name extends LeftName | FullName ? true : false>
    >
  : Left;

const JOIN_TYPES = new Map<string, JoinType>([
  ["inner", "inner"],
  ["cross", "inner"],
  ["left", "left"],
  ["leftouter", "left"],
  ["right", "right"],
  ["rightouter", "right"],
  ["outer", "full"],
  ["full", "full"],
  ["fullouter", "full"],
  ["semi", "semi"],
  ["leftsemi", "semi"],
  ["anti", "anti"],
  ["leftanti", "anti"],
]);

export function joinTypeOf(name: JoinName): JoinType {
  const joinType = JOIN_TYPES.get(String(name).toLowerCase().replaceAll("_", ""));
  if (joinType !== undefined) return joinType;
  const detail = `There is no join type "${name}". Use inner, cross, left, right, full, semi or anti.`;
  throw new FiresteelError("UNSUPPORTED_JOIN_TYPE", detail);
}
