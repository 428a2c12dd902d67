import { type ArrayType, arrayType } from "../../core/data-types.js";
import type { Shape } from "../../core/shape.js";
import { resolveCall } from "../../functions/registry.js";
import type { AggregateSite } from "../../lambda/groups/symbolic-group.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerValue } from "../../lambda/lower.js";
import type { Lowered } from "../../lambda/lowered.js";
import { symbolicOf } from "../../lambda/results.js";
import { jsCall } from "../../lambda/translate/calls.js";
import { arrayOf } from "../../lambda/translate/shapes.js";
import { getField, lambda, literal, makeStruct, named, newAttribute } from "../../plan/build-expression.js";
import { aggregate, project, union } from "../../plan/build-plan.js";
import type { AggregateCall, Expression, Named } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { readsOnly } from "../../plan/expression-properties.js";
import { replacing, substituting } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { outputIds } from "../../plan/plan-tree.js";
import type { Grouping } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";
import { inOneShape } from "./alike.js";
import { type GroupKey, groupKeyOf, keyOf } from "./keys.js";
import { computedOnce, rowOf } from "./rows.js";

/** Rows with their keys. */
export interface Grouped {
  readonly plan: LogicalPlan;
  readonly key?: Lowered;
  readonly row: Lowered;
}

export function grouped(linker: Linker, { key: user, mappers }: Grouping, child: Analyzed): Grouped {
  const source = rowOf(child);
  const key = user && keyOf(linker, user, child.plan, source);
  const { plan, value: row } = mappers.reduce(
    (before, mapper) => computedOnce({ plan: before.plan, value: lowerValue(linker, mapper, [before.value]) }),
    { plan: key?.plan ?? child.plan, value: source },
  );
  return { plan, key: key?.value, row };
}

const boxOf = (value: Expression): Expression => makeStruct(["value"], [value]);

/** The rows of some inputs in turn. Each input's row is in a struct of its own, which is NULL for the others. */
export function sideBySide(
  linker: Linker,
  inputs: readonly Grouped[],
): { input: Grouped; boxes: readonly Expression[] } {
  const keys = inOneShape(
    linker,
    inputs.map(({ key }) => key as Lowered),
  );
  const boxes = inputs.map(({ row }) => boxOf(row.expression));
  const plan = union(
    inputs.map((input, i) =>
      project(input.plan, [
        named("key", keys[i].expression),
        ...boxes.map((box, j) => named("row", i === j ? box : literal(null, box.type))),
      ]),
    ),
  );
  const key = { shape: keys[0].shape, expression: plan.output[0] };
  return { input: { plan, key, row: key }, boxes: plan.output.slice(1) };
}

/** An `Aggregate` whose calls are gathered while a lambda is lowered. */
export class GroupPlan {
  private readonly ids = new ExpressionIds();
  private readonly calls = new Map<number, Named<AggregateCall>>();
  private readonly groupKey: GroupKey | undefined;

  constructor(
    private readonly input: Grouped,
    private readonly linker: Linker,
  ) {
    this.groupKey = input.key && groupKeyOf(input.key, linker);
  }

  /** The key, in terms of `plan`'s output. */
  get key(): Lowered | undefined {
    return this.groupKey?.value;
  }

  /** The plan with the calls that have been placed so far. */
  get plan(): LogicalPlan {
    const { keys = [], calls = [] } = this.groupKey ?? {};
    return aggregate(this.input.plan, keys, [...calls, ...this.calls.values()]);
  }

  readonly place: (expression: Expression) => Expression = replacing((expression) => {
    if (expression.kind !== "AggregateCall") return undefined;
    const id = this.ids.of(expression);
    if (!this.calls.has(id)) this.calls.set(id, named(expression.name, expression));
    return this.calls.get(id)?.attribute;
  });

  get site(): AggregateSite {
    const { plan, row, key } = this.input;
    const withKeys = substituting(
      new Map(this.groupKey?.keys.map(({ attribute, expression }) => [attribute.id, expression])),
    );
    const overRow = (argument: Expression): Expression | undefined =>
      readsOnly(withKeys(argument), outputIds(plan)) ? withKeys(argument) : undefined;
    return { row: symbolicOf(row), mayBeEmpty: key === undefined, overRow, place: this.place };
  }

  /** A value of each row of the group, as an array. */
  collected({ shape, expression }: Lowered): Lowered {
    if (expression.nullable) return this.unboxed(boxOf(expression), shape);
    return {
      shape: arrayOf(shape),
      expression: this.place(resolveCall("collect_list", [expression], this.linker.settings)),
    };
  }

  /** The same for values in structs, since NULLs are not collected. */
  unboxed(box: Expression, shape: Shape): Lowered {
    const boxes = this.place(resolveCall("collect_list", [box], this.linker.settings));
    const item = newAttribute({ name: "item", type: (boxes.type as ArrayType).element, nullable: false });
    const value = getField(item, 0);
    return {
      shape: arrayOf(shape),
      expression: jsCall("array.map", [boxes, lambda([item], value)], arrayType(value.type, value.nullable)),
    };
  }
}
