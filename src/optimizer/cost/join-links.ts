import type { Attribute, Expression } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-properties.js";
import { outputIds } from "../../plan/plan-tree.js";
import type { ColumnEstimate, Estimate } from "./column-estimate.js";
import { estimateOf } from "./estimate.js";
import { growthOf, matchingOf } from "./join-estimate.js";
import type { JoinGraph } from "./join-graph.js";
import { residualShare } from "./selectivity.js";

/** A column of one input, in a set of columns that must all be equal. */
export interface Member {
  readonly input: number;
  readonly attribute: Attribute;
  readonly column: ColumnEstimate;
}

/** Any other condition. */
export interface Link {
  readonly condition: Expression;
  readonly inputs: readonly number[];
  /** For an equality, the inputs that each side reads. */
  readonly sides?: readonly (readonly number[])[];
  readonly share: number;
}

/** What an attached input asks of its left side, and does to it. */
export interface Attached {
  readonly needs: readonly number[];
  readonly growth: number;
  readonly hasKey: boolean;
}

/** A graph's conditions, by the positions of its inputs. */
export interface JoinLinks {
  /** From `a = b` and `b = c` it follows that `a = c`, so any two members can be joined. */
  readonly classes: readonly (readonly Member[])[];
  readonly links: readonly Link[];
  readonly attached: readonly (Attached | undefined)[];
}

export function linksOf({ inputs, conditions, owners }: JoinGraph): JoinLinks {
  const ownerOf = (id: number): number => owners.get(id) as number;
  const inputsOf = (e: Expression): number[] => [...new Set([...referencesOf(e)].map(ownerOf))];
  const columns: Estimate = {
    rows: Number.POSITIVE_INFINITY,
    column: (id) => estimateOf(inputs[ownerOf(id)].plan).column(id),
  };

  const classOf = new Map<number, Member[]>();
  const membersWith = (attribute: Attribute): Member[] =>
    classOf.get(attribute.id) ?? [{ input: ownerOf(attribute.id), attribute, column: columns.column(attribute.id) }];
  const isPlainColumn = (e: Expression): e is Attribute => e.kind === "Attribute" && !inputs[ownerOf(e.id)].attachment;
  const merges = (test: Expression): boolean => {
    if (test.kind !== "Compare" || test.operator !== "=" || !test.args.every(isPlainColumn)) return false;
    const [a, b] = test.args.map(membersWith);
    if (a === b) return true;
    if (a.some(({ input }) => b.some((member) => member.input === input))) return false;
    const members = [...a, ...b];
    for (const { attribute } of members) classOf.set(attribute.id, members);
    return true;
  };

  const links = conditions
    .filter((condition) => !merges(condition))
    .map((condition): Link => {
      const isEquality = condition.kind === "Compare" && (condition.operator === "=" || condition.operator === "<=>");
      const read = inputsOf(condition);
      const sides = isEquality && read.length > 1 ? condition.args.map(inputsOf) : undefined;
      return { condition, inputs: read.length === 0 ? [0] : read, sides, share: residualShare(columns, condition) };
    });
  const attached = inputs.map(({ plan, attachment }) => {
    if (attachment === undefined) return undefined;
    const own = outputIds(plan);
    const matching = matchingOf(attachment.condition, own, columns, estimateOf(plan));
    const needs = [...referencesOf(attachment.condition)].filter((id) => !own.has(id)).map(ownerOf);
    return { needs, growth: growthOf(attachment.joinType, matching), hasKey: matching.keys.length > 0 };
  });
  return { classes: [...new Set(classOf.values())], links, attached };
}
