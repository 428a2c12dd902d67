import { FiresteelError } from "../core/errors.js";
import type { Shape } from "../core/shape.js";
import { type RowType, shapeOfRowType } from "../encoders/row-type.js";
import { recordedTypeOf } from "../lambda/captured.js";

/** The row type that each shape came from, for `validate()`. */
export const rowTypes: WeakMap<Shape, RowType<unknown>> = new WeakMap();

/** The shape of a row type argument: the user's own, or the type that the build step passed in its place. */
export function shapeOfArgument(rowType: RowType<unknown>): Shape {
  const recorded = recordedTypeOf(rowType);
  if (recorded === undefined) {
    const shape = { ...shapeOfRowType(rowType) };
    rowTypes.set(shape, rowType);
    return shape;
  }
  if (recorded.shape !== undefined) return recorded.shape;
  throw new FiresteelError("ENCODER_NOT_FOUND", `The row type has no encoding: ${recorded.reason}.`);
}
