import { and, compare } from "../../plan/build-expression.js";
import { filter, join } from "../../plan/build-plan.js";
import { joinHint } from "../../plan/hints.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ColumnEstimate } from "./column-estimate.js";
import { type JoinSide, joinCost, widthOf } from "./costs.js";
import { estimatedRows } from "./estimate.js";
import { type KeyPair, keySelectivity, narrower } from "./join-estimate.js";
import type { JoinInput } from "./join-graph.js";
import type { JoinLinks, Link, Member } from "./join-links.js";

/** One way to join some of a graph's inputs. */
export interface JoinTree extends JoinSide {
  /** By position, 1 for each input that it has. */
  readonly has: Uint8Array;
  /** The first of them. */
  readonly input: number;
  readonly cost: number;
  /** The joins in it that have no key. One wrong estimate makes such a join ruinous, so fewer always wins. */
  readonly loops: number;
  readonly sides?: readonly [JoinTree, JoinTree];
}

/** Makes, prices and builds the trees of one graph. */
export class JoinTrees {
  readonly leaves: readonly JoinTree[];

  constructor(
    private readonly inputs: readonly JoinInput[],
    private readonly graph: JoinLinks,
  ) {
    this.leaves = inputs.map(({ plan }, input) => {
      const has = new Uint8Array(inputs.length);
      has[input] = 1;
      return { has, input, rows: Math.max(1, estimatedRows(plan)), width: widthOf(plan.output), cost: 0, loops: 0 };
    });
  }

  /** The sets of inputs that have a condition in common. An attached input that needs none goes with any. */
  neighborhoods(): (readonly number[])[] {
    const { classes, links, attached } = this.graph;
    const withAny = (i: number): number[][] => this.inputs.map((_, other) => [i, other]);
    return [
      ...classes.map((members) => members.map(({ input }) => input)),
      ...links.map(({ inputs }) => inputs),
      ...attached.flatMap((each, i) => (!each ? [] : each.needs.length > 0 ? [[i, ...each.needs]] : withAny(i))),
    ];
  }

  /** The join of two trees, if they can be joined. `same` is another tree of the same inputs, and so the same rows. */
  join(a: JoinTree, b: JoinTree, same?: JoinTree): JoinTree | undefined {
    const [left, right] = this.isAttached(a) || (b.input < a.input && !this.isAttached(b)) ? [b, a] : [a, b];
    const attached = this.isAttached(right) ? this.graph.attached[right.input] : undefined;
    if (this.isAttached(left) || attached?.needs.some((input) => !left.has[input])) return undefined;
    const joinType = (attached && this.inputs[right.input].attachment?.joinType) || "inner";
    const rows = same?.rows ?? this.rowsOf(left, right, attached?.growth);
    const hasKey = attached?.hasKey ?? this.hasKey(left, right);
    const cost = left.cost + right.cost + joinCost(joinType, left, right, hasKey, rows);
    const loops = left.loops + right.loops + Number(!hasKey);
    if (same !== undefined && (same.loops - loops || same.cost - cost) <= 0) return same;
    const width = left.width + (joinType === "semi" || joinType === "anti" ? 0 : right.width);
    const has = same?.has ?? left.has.map((flag, i) => flag | right.has[i]);
    return { has, input: Math.min(a.input, b.input), rows, width, cost, loops, sides: [left, right] };
  }

  build(tree: JoinTree): LogicalPlan {
    if (tree.sides === undefined) return this.inputs[tree.input].plan;
    const [left, right] = tree.sides;
    const [a, b] = tree.sides.map((side) => this.build(side));
    const [leftInput, rightInput] = tree.sides.map((side) => (side.sides ? undefined : this.inputs[side.input]));
    const hint = joinHint(leftInput?.strategy, rightInput?.strategy);
    const tests = this.linksBetween(left, right).map(({ condition }) => condition);
    const attachment = rightInput?.attachment;
    if (attachment) return filter(join(a, b, attachment.joinType, attachment.condition, hint), and(tests));
    const keys = this.keysBetween(left, right).map(([x, y]) => compare("=", x.attribute, y.attribute));
    return join(a, b, "inner", and([...keys, ...tests]), hint);
  }

  private isAttached({ sides, input }: JoinTree): boolean {
    return sides === undefined && this.graph.attached[input] !== undefined;
  }

  private rowsOf(left: JoinTree, right: JoinTree, growth: number | undefined): number {
    const pairs = this.keysBetween(left, right).map(([x, y]): KeyPair => [x.column, y.column]);
    const rows = left.rows * (growth ?? right.rows * keySelectivity(pairs));
    const kept = this.linksBetween(left, right).reduce((product, { share }) => product * share, rows);
    return Math.min(Number.MAX_SAFE_INTEGER, Math.max(1, kept));
  }

  private hasKey(left: JoinTree, right: JoinTree): boolean {
    const isIn = (tree: JoinTree, inputs: readonly number[]): boolean => inputs.every((input) => tree.has[input]);
    const isKey = ({ sides }: Link): boolean =>
      sides !== undefined &&
      ((isIn(left, sides[0]) && isIn(right, sides[1])) || (isIn(left, sides[1]) && isIn(right, sides[0])));
    return this.graph.classes.some((members) => spans(members, left, right)) || this.graph.links.some(isKey);
  }

  /** The conditions that can be tested on the two together, and have not been on either. */
  private linksBetween(left: JoinTree, right: JoinTree): Link[] {
    const isTested = ({ sides, has }: JoinTree, { inputs }: Link): boolean =>
      sides !== undefined && inputs.every((input) => has[input]);
    return this.graph.links.filter(
      (link) =>
        link.inputs.every((input) => left.has[input] || right.has[input]) &&
        !isTested(left, link) &&
        !isTested(right, link),
    );
  }

  /** For each class with members on both sides, one of each: from the input that has most of the keys, or most rows. */
  private keysBetween(left: JoinTree, right: JoinTree): Member[][] {
    const classes = this.graph.classes.filter((members) => spans(members, left, right));
    const keysIn = ({ input }: Member): number => classes.filter((each) => each.some((m) => m.input === input)).length;
    const isBetter = (a: Member, b: Member): boolean =>
      (keysIn(a) - keysIn(b) || this.leaves[a.input].rows - this.leaves[b.input].rows) > 0;
    return classes.map((members) =>
      [left, right].map((side) => {
        const own = members.filter(({ input }) => side.has[input]);
        if (own.length === 1) return own[0];
        const best = own.reduce((a, b) => (isBetter(b, a) ? b : a));
        const values: ColumnEstimate = own.map(({ column }) => column).reduce(narrower);
        return { ...best, column: { ...values, origin: best.column.origin } };
      }),
    );
  }
}

function spans(members: readonly Member[], left: JoinTree, right: JoinTree): boolean {
  return members.some(({ input }) => left.has[input]) && members.some(({ input }) => right.has[input]);
}
