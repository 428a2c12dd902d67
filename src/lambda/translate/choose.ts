import { sameType } from "../../core/data-types.js";
import type { Shape } from "../../core/shape.js";
import { isWellFormed } from "../../encoders/encode-scalar.js";
import { typeOfShape } from "../../encoders/shape-types.js";
import { literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { isObject } from "../snapshot.js";
import { branched } from "./branching.js";
import { literalOf, widened } from "./scalars.js";
import { FLAG, isNothing, isScalar, unify } from "./shapes.js";
import { type Column, column, constant, type Symbolic } from "./symbolic.js";

/** A test as a JavaScript boolean. */
export function flag(test: Expression): Symbolic {
  return test.kind === "Literal" ? constant(test.value === true) : column(FLAG, test);
}

/** `test ? a : b`, as one column if that loses nothing. */
export function choose(test: Expression, a: Symbolic, b: Symbolic): Symbolic {
  if (test.kind === "Literal") return test.value === true ? a : b;
  if (isSame(a, b)) return a;
  const [x, y] = [asColumn(a), asColumn(b)];
  const shape = x && y && unify(x.shape, y.shape, true);
  const [ifTrue, ifFalse] = shape ? [asShape(x, shape), asShape(y, shape)] : [];
  if (!shape || !ifTrue || !ifFalse) return { kind: "choice", test, ifTrue: a, ifFalse: b };
  return column(shape, branched(test, ifTrue, ifFalse, typeOfShape(shape)));
}

function isSame(a: Symbolic, b: Symbolic): boolean {
  if (a.kind === "constant" && b.kind === "constant") return Object.is(a.value, b.value);
  if (a.kind === "reference" && b.kind === "reference") return a.cell === b.cell;
  return a === b;
}

/** A constant object stays as it is, since it has an identity. */
function asColumn(value: Symbolic): Column | undefined {
  if (value.kind === "column") return value;
  if (value.kind !== "constant" || isObject(value.value)) return undefined;
  return typeof value.value === "string" && !isWellFormed(value.value) ? undefined : literalOf(value.value);
}

function asShape(value: Column, shape: Shape): Expression | undefined {
  const type = typeOfShape(shape);
  if (isNothing(value.shape)) return literal(null, type);
  if (isScalar(shape) && isScalar(value.shape)) return widened(column(value.shape, value.expression), shape);
  return sameType(value.expression.type, type) ? value.expression : undefined;
}
