import { isDeepStrictEqual } from "node:util";
import type { Shape } from "../../core/shape.js";
import { typeOfShape } from "../../encoders/shape-types.js";
import type { Fold, FoldStep } from "../../functions/javascript/fold.js";
import { coalesce } from "../../plan/build-expression.js";
import type { AggregateCall, Expression } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-properties.js";
import { checkSize } from "../translate/branching.js";
import { MAX_ROUNDS } from "../translate/fold.js";
import type { Machine } from "../translate/machine.js";
import { expressionOf, parameterFor } from "../translate/materialize.js";
import { getMember } from "../translate/members.js";
import { EXACTLY, shapeOf, unifyOrFall } from "../translate/shape-of.js";
import { isScalar } from "../translate/shapes.js";
import { type Column, column, constant, type Symbolic } from "../translate/symbolic.js";
import { fall } from "../untranslatable.js";

// `reduce` and `Aggregator`s as an accumulator, so that no group's rows are kept.

type Step = (state: Symbolic, item: Symbolic) => Symbolic;

/** Runs `use` on what a step gives. The step may change its state, and nothing else. */
function afterStep<T>(m: Machine, step: Step, state: Column, item: Column, use: (next: Symbolic) => T): T {
  const { result, changed } = m.trial(() => use(step(isScalar(state.shape) ? state : m.allocate(state), item)));
  return changed.length > 0 ? fall("its reducer changes a variable from outside") : result;
}

/** The least shape that holds `start` and whatever the steps make of it. A step with no item shape takes a state. */
function stateShape(m: Machine, start: Shape, steps: readonly (readonly [Step, item?: Shape])[]): Shape {
  let shape = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = shape;
    for (const [step, item = shape] of steps) {
      const next = afterStep(m, step, parameterFor("state", shape), parameterFor("item", item), (value) =>
        shapeOf(m, value, EXACTLY),
      );
      shape = unifyOrFall(shape, next, true);
    }
    if (isDeepStrictEqual(shape, before))
      return shape.missing === "never" ? shape : fall("what it reduces may be missing");
  }
  return fall("what it reduces changes its type as it runs");
}

function foldStep(m: Machine, step: Step, shape: Shape, itemShape: Shape): FoldStep {
  const [state, item] = [parameterFor("state", shape), parameterFor("item", itemShape)];
  const next = afterStep(m, step, state, item, (value) => expressionOf(m, value, { shape, isStored: true }));
  checkSize(next);
  const isClosed = [...referencesOf(next)].every((id) => id === state.expression.id || id === item.expression.id);
  return isClosed
    ? { state: state.expression, item: item.expression, next }
    : fall("its reducer uses the group's key or another aggregate");
}

function foldCall(value: Expression, shape: Shape, data: Fold): AggregateCall {
  return {
    kind: "AggregateCall",
    name: "fold",
    type: typeOfShape(shape),
    nullable: true,
    args: [value],
    distinct: false,
    filtered: false,
    data,
  };
}

/** The rows reduced by an associative function. It is NULL if there are none. */
export function reduction(m: Machine, row: Column, reducer: Symbolic): Column {
  const step: Step = (a, b) => m.call(reducer, [a, b]);
  const shape = stateShape(m, row.shape, [[step]]);
  const add = foldStep(m, step, shape, shape);
  return column(shape, foldCall(expressionOf(m, row, { shape }), shape, { add, merge: add }));
}

/** What an `Aggregator` gives. `place` puts a call in the plan, and gives its column. */
export function aggregation(
  m: Machine,
  row: Column,
  aggregator: Symbolic,
  place: (call: Expression) => Expression,
): Symbolic {
  if (row.shape.missing !== "never") fall("the rows that it aggregates may be missing");
  const call = (name: string, ...args: Symbolic[]): Symbolic =>
    m.call(getMember(m, aggregator, constant(name)), args, aggregator);
  const [add, merge] = ["reduce", "merge"].map(
    (name): Step =>
      (state, item) =>
        call(name, state, item),
  );
  const zero = call("zero");
  const shape = stateShape(m, shapeOf(m, zero, EXACTLY), [[add, row.shape], [merge]]);
  const start = expressionOf(m, zero, { shape, isStored: true });
  if (referencesOf(start).size > 0) fall("its first buffer uses the group's key or another aggregate");
  const data = { start, add: foldStep(m, add, shape, row.shape), merge: foldStep(m, merge, shape, shape) };
  const buffer = column(shape, coalesce([place(foldCall(row.expression, shape, data)), start]));
  return call("finish", isScalar(shape) ? buffer : m.allocate(buffer));
}
