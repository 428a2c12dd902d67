import type { StructType } from "../../core/data-types.js";
import { type Shape, spreadsIntoColumns } from "../../core/shape.js";
import { membersOf } from "../../encoders/shape-types.js";
import { fieldsOf, type Lowered } from "../../lambda/lowered.js";
import { knownPresent } from "../../lambda/results.js";
import { makeStruct, named, passThrough } from "../../plan/build-expression.js";
import { explode, project } from "../../plan/build-plan.js";
import type { Expression, Named } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { Analyzed } from "../context.js";

// Between a plan's columns and the one value that a lambda sees or gives.

/** A value that can be had from each row of a plan. */
export interface Valued {
  readonly plan: LogicalPlan;
  readonly value: Lowered;
}

export function rowOf({ plan: { output }, shape }: Analyzed): Lowered {
  return {
    shape,
    expression: spreadsIntoColumns(shape)
      ? makeStruct(
          output.map(({ name }) => name),
          output,
        )
      : output[0],
  };
}

export function tupleOf(items: readonly Lowered[]): Lowered {
  const expression = makeStruct(
    items.map((_, i) => `_${i + 1}`),
    items.map((item) => item.expression),
  );
  return { shape: { kind: "tuple", missing: "never", items: items.map(({ shape }) => shape) }, expression };
}

/** The value as a column of its own. */
function asColumn({ plan, value }: Valued, name = "value"): Valued {
  const item = named(name, value.expression);
  return {
    plan: project(plan, [...plan.output.map(passThrough), item]),
    value: { ...value, expression: item.attribute },
  };
}

/** The same if it comes from a function that runs as it is, so that using it twice does not run that twice. */
export function computedOnce(valued: Valued): Valued {
  const { expression } = valued.value;
  const runsAsItIs = expression.kind === "Invoke" || (expression.kind === "Call" && expression.name === "js.inlined");
  return runsAsItIs ? asColumn(valued) : valued;
}

export function columnNamed(name: string, expression: Expression): Named {
  return expression.kind === "Attribute" && expression.name === name
    ? passThrough(expression)
    : named(name, expression);
}

/** The parts of a value that spreads into columns, and otherwise the value itself. */
export function columnsOf({ shape, expression }: Lowered): [name: string, value: Expression][] {
  if (!spreadsIntoColumns(shape)) return [["value", expression]];
  const members = shape.kind === "row" ? undefined : membersOf(shape);
  return fieldsOf(expression).map((field, i) =>
    members
      ? [members[i].name, knownPresent(field, members[i].shape)]
      : [(expression.type as StructType).fields[i].name, field],
  );
}

/** The Dataset whose rows are the value. */
export function rowsFrom(valued: Valued): Analyzed {
  const { plan, value } = spreadsIntoColumns(valued.value.shape) ? computedOnce(valued) : valued;
  return {
    plan: project(
      plan,
      columnsOf(value).map(([name, part]) => columnNamed(name, part)),
    ),
    shape: value.shape,
  };
}

/** The Dataset whose rows are the items of an array. */
export function rowsFromItems({ plan, value }: Valued): Analyzed {
  const exploded = explode(plan, value.expression);
  const { element } = value.shape as Shape & { kind: "array" };
  return rowsFrom({ plan: exploded, value: { shape: element, expression: exploded.element } });
}
