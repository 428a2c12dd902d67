import { isDeepStrictEqual } from "node:util";
import { decimalType, MAX_PRECISION } from "../../core/data-types.js";
import type { Shape, TupleShape } from "../../core/shape.js";
import { lambda } from "../../plan/build-expression.js";
import { fall } from "../untranslatable.js";
import { doubt, isDoubtful, jsColumn } from "./calls.js";
import type { Machine } from "./machine.js";
import { expressionOf, indexParameter, parameterFor } from "./materialize.js";
import { itemsOf } from "./parts.js";
import type { ArrayColumn } from "./sequences.js";
import { EXACTLY, shapeOf, unifyOrFall } from "./shape-of.js";
import { mapChildShapes } from "./shapes.js";
import { type Cell, type Column, list, type Symbolic } from "./symbolic.js";

/** Shapes that have not settled after this many rounds never will: each round nests them deeper. */
export const MAX_ROUNDS = 12;

/**
 * Runs `step` for each item of an array, as a `reduce` whose state is the cells that it changes. Which those are, and
 * what they can hold, is found by running it again until nothing new turns up.
 */
export function fold(m: Machine, array: ArrayColumn, step: (item: Symbolic, index: Symbolic) => void): void {
  const shapes = new Map<Cell, Shape>();
  const item = parameterFor("item", array.shape.element, array.expression);
  const index = indexParameter();
  let isInDoubt = false;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const state = new State(shapes);
    const parameter = parameterFor("state", state.shape);
    if (isInDoubt) doubt(parameter);
    const { store } = m;
    state.unpack(m, parameter);
    const { result: after, changed } = m.trial(() => {
      step(item, index);
      return m.store;
    });
    const afterStep = <T>(work: () => T): T => {
      m.store = after;
      const result = work();
      m.store = store;
      return result;
    };
    m.store = store;
    let isSettled = true;
    for (const cell of changed) {
      const before = shapes.get(cell) ?? shapeOf(m, m.read(cell), EXACTLY);
      const now = afterStep(() => shapeOf(m, m.read(cell), EXACTLY));
      const shape = withAllDigits(unifyOrFall(before, now, true));
      isSettled &&= isDeepStrictEqual(shape, shapes.get(cell));
      shapes.set(cell, shape);
    }
    if (!isSettled) continue;
    if (shapes.size === 0) return;
    const body = afterStep(() => state.pack(m));
    const start = state.pack(m);
    if (!isInDoubt && [start, body].some(isDoubtful)) {
      isInDoubt = true;
      continue;
    }
    const reducer = lambda([parameter.expression, item.expression, index.expression], body);
    state.unpack(m, jsColumn("array.reduce", [array.expression, reducer, start], state.shape));
    return;
  }
  fall(`the values in ${m.quote} change their type as it runs`);
}

/** A running total of Decimals would otherwise gain a digit in each round. */
function withAllDigits(shape: Shape): Shape {
  if (shape.kind !== "decimal" || shape.type.kind !== "decimal") return mapChildShapes(shape, withAllDigits);
  return { ...shape, type: decimalType(MAX_PRECISION, shape.type.scale) };
}

/** Some cells as one value that is never NULL. */
class State {
  private readonly cells: readonly Cell[];
  private readonly isSingle: boolean;
  readonly shape: Shape;

  constructor(shapes: ReadonlyMap<Cell, Shape>) {
    const items = [...shapes.values()];
    this.cells = [...shapes.keys()];
    this.isSingle = items.length === 1 && items[0].missing === "never";
    this.shape = this.isSingle ? items[0] : ({ kind: "tuple", missing: "never", items } satisfies TupleShape);
  }

  pack(m: Machine): Column["expression"] {
    const values = this.cells.map((cell) => m.read(cell));
    return expressionOf(m, this.isSingle ? values[0] : list(values), { shape: this.shape });
  }

  unpack(m: Machine, state: Column): void {
    const values = this.isSingle ? [state] : (itemsOf(state) ?? []);
    for (const [i, cell] of this.cells.entries()) m.write(cell, values[i]);
  }
}
