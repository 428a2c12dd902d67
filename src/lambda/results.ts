import { DOUBLE, TIMESTAMP } from "../core/data-types.js";
import type { ScalarShape, Shape } from "../core/shape.js";
import type { Expression } from "../plan/expression.js";
import type { Lowered } from "./lowered.js";
import { checkSize } from "./translate/branching.js";
import { jsCall, widen } from "./translate/calls.js";
import type { Machine } from "./translate/machine.js";
import { expressionOf } from "./translate/materialize.js";
import { narrowest, outgrowsDouble } from "./translate/numbers.js";
import { timeOf } from "./translate/scalars.js";
import { shapeOf } from "./translate/shape-of.js";
import { fitted, isNothing, mapChildShapes, NOTHING, partOf, published } from "./translate/shapes.js";
import { type Column, column, fields, isColumnOf, list, type Symbolic } from "./translate/symbolic.js";

// How values enter and leave a translated lambda.

export function symbolicOf({ shape, expression }: Lowered): Column {
  return column(fitted(shape, expression.type), expression);
}

export interface ResultOptions {
  /** The row type that the user gave. */
  readonly declared?: Shape;
  /** The shape to store it in, if that has been worked out already. */
  readonly inferred?: Shape;
  /** The type that the build step recorded. */
  readonly hint?: Shape;
  /** Whether the value is to be compared with others, as a key. */
  readonly isCompared?: boolean;
}

/** The shape with a column's type for each computed date, and the recorded type where the value shows none. */
export function storable(shape: Shape, hint?: Shape): Shape {
  if (isNothing(shape)) {
    const isUsable = hint !== undefined && hint.kind !== "any" && hint.kind !== "row";
    return isUsable ? { ...hint, missing: shape.missing === "never" ? hint.missing : shape.missing } : shape;
  }
  if (shape.kind === "date" && shape.type.kind === "double") return { ...shape, type: TIMESTAMP };
  return mapChildShapes(shape, (child, i) =>
    storable(child, partOf(hint, shape.kind === "object" ? shape.members[i].name : i)),
  );
}

/** A key's numbers in their narrowest types, which hash and sort fastest. */
function narrowed(m: Machine, value: Symbolic, depth = 0): Symbolic {
  if (isColumnOf(value, "number")) {
    const own = value.expression;
    const expression = outgrowsDouble(own.type) ? widen(own, DOUBLE) : narrowest(m, own);
    return column({ ...value.shape, type: expression.type }, expression);
  }
  const content = value.kind === "reference" && depth === 0 ? m.read(value.cell) : undefined;
  if (content?.kind === "list") return list(content.items.map((item) => narrowed(m, item, 1)));
  if (content?.kind !== "fields") return value;
  return fields(
    Object.entries(content.members).map(([name, item]) => [name, narrowed(m, item, 1)]),
    content.prototype,
  );
}

/** A `Date` has only milliseconds, so timestamps that differ by less are one key. */
function asCompared({ shape, expression }: Column<ScalarShape>): Expression {
  const hasMicros = shape.kind === "date" && shape.type.kind !== "date" && expression.kind !== "Literal";
  return hasMicros ? jsCall("timestamp", [timeOf(expression)], shape.type) : expression;
}

/** What a lambda gave, as an expression that can be stored. */
export function resultOf(
  m: Machine,
  given: Symbolic,
  { declared, inferred, hint, isCompared }: ResultOptions = {},
): Lowered {
  const value = isCompared ? narrowed(m, given) : given;
  // A list of keys is a tuple whatever its type, so that each is a column and none is made an array.
  const wanted: Shape | undefined =
    isCompared && value.kind === "list"
      ? { kind: "tuple", missing: "never", items: value.items.map((_, i) => partOf(hint, i) ?? NOTHING) }
      : hint;
  const shape = declared ?? inferred ?? storable(shapeOf(m, value, { isExact: false, hint: wanted }), wanted);
  const expression = expressionOf(m, value, { shape, isStored: true, finish: isCompared ? asCompared : undefined });
  checkSize(expression);
  return { shape: declared ?? published(shape), expression: knownPresent(expression, shape) };
}

/** An expression's own nullability knows nothing of the tests in it that rule NULL out. */
export function knownPresent(expression: Expression, { missing }: Shape): Expression {
  const isLoose = missing === "never" && expression.nullable && expression.args.length > 0;
  return isLoose ? { ...expression, nullable: false } : expression;
}
