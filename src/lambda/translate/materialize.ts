import { type DataType, INT, type StructType, sameType } from "../../core/data-types.js";
import type {
  ArrayShape,
  MapShape,
  ObjectShape,
  RecordShape,
  ScalarShape,
  Shape,
  TupleShape,
} from "../../core/shape.js";
import { memberPath, nullInRequiredField } from "../../encoders/misfit.js";
import { membersOf, typeOfShape } from "../../encoders/shape-types.js";
import type { Recoding } from "../../functions/javascript/inlined.js";
import { check, isNull, lambda, literal, newAttribute } from "../../plan/build-expression.js";
import type { Attribute, Expression, Literal } from "../../plan/expression.js";
import { fall } from "../untranslatable.js";
import { branched } from "./branching.js";
import { doubt, isDoubtful, jsCall, raising } from "./calls.js";
import type { Machine } from "./machine.js";
import { entriesOf, fieldAt, itemsOf } from "./parts.js";
import { literalOf, widened } from "./scalars.js";
import { EXACTLY, shapeOf } from "./shape-of.js";
import { isNothing, isRow, isScalar, TEXT } from "./shapes.js";
import { type Column, column, constant, isColumnOf, isMissing, list, type Symbolic, UNDEFINED } from "./symbolic.js";

export interface Target {
  readonly shape: Shape;
  /** For messages. */
  readonly path?: string;
  /** Set where the value leaves the lambda, so that what a column cannot hold is an error. */
  readonly isStored?: boolean;
  /** Applied to each scalar in the value, last. It keeps the type. */
  readonly finish?: (scalar: Column<ScalarShape>) => Expression;
}

/** The value as one column that reads back just as it is. */
export function columnOf(m: Machine, value: Symbolic): Column {
  if (value.kind === "column") return value;
  const shape = shapeOf(m, value, EXACTLY);
  return column(shape, expressionOf(m, value, { shape }));
}

/** The value as an expression of the target's shape. What does not fit is an error, as it is for an encoder. */
export function expressionOf(m: Machine, value: Symbolic, target: Target): Expression {
  const type = typeOfShape(target.shape);
  return m.split(
    value,
    (leaf) => leafExpression(m, leaf, target, type),
    (test, a, b) => branched(test, a, b, type),
  );
}

/** A parameter of a lambda that is given the parts of `source`. */
export function parameterFor(name: string, shape: Shape, source?: Expression): Column & { expression: Attribute } {
  const expression = newAttribute({ name, type: typeOfShape(shape), nullable: shape.missing !== "never" });
  const parameter = { kind: "column", shape, expression } as const;
  return source !== undefined && isDoubtful(source) ? doubt(parameter) : parameter;
}

export const indexParameter = (): Column & { expression: Attribute } =>
  parameterFor("index", { kind: "number", missing: "never", type: INT });

function leafExpression(m: Machine, leaf: Symbolic, target: Target, type: DataType): Expression {
  const { shape, path = "" } = target;
  const required = (value: Expression): Expression =>
    shape.missing === "never" ? check("notNull", value, nullInRequiredField(path || "value")) : value;
  if (leaf.kind === "throws") return raising(leaf, type);
  if (leaf.kind === "reference") {
    leaf.cell.isSealed = true;
    return expressionOf(m, m.read(leaf.cell), target);
  }
  if (isMissing(leaf) || (leaf.kind === "column" && isNothing(leaf.shape))) return required(literal(null, type));
  const value = (leaf.kind === "constant" && literalOf(leaf.value)) || leaf;
  if (value.kind !== "column") return nested(m, value, target, type);

  const { expression } = value;
  const mayBeMissing = value.shape.missing !== "never";
  let result: Expression;
  if (isScalar(shape) && isScalar(value.shape)) {
    result = scalarExpression(m, column(value.shape, expression), shape, target);
  } else {
    result = shape.kind === "any" && value.shape.kind === "any" ? expression : nested(m, value, target, type);
    if (mayBeMissing) result = branched(isNull(expression), literal(null, type), result, type);
  }
  return mayBeMissing ? required(result) : result;
}

function scalarExpression(m: Machine, value: Column<ScalarShape>, shape: ScalarShape, target: Target): Expression {
  let result = target.isStored && isDoubtful(value.expression) ? undefined : widened(value, shape);
  if (result === undefined) {
    const to: Shape = { ...shape, missing: "null" };
    const data: Recoding = { from: value.shape, to, path: target.path || "value", place: m.place };
    result = jsCall("encode", [value.expression], shape.type, { failure: "strict", data });
  }
  return target.finish?.(column(shape, result)) ?? result;
}

function nested(m: Machine, value: Symbolic, target: Target, type: DataType): Expression {
  const { shape } = target;
  let result: Expression | undefined;
  if (shape.kind === "object" || shape.kind === "tuple")
    result = structExpression(m, value, shape, target, type as StructType);
  if (shape.kind === "array") result = arrayExpression(m, value, shape, target, type);
  if (shape.kind === "map" || shape.kind === "record") result = mapExpression(m, value, shape, target, type);
  return result ?? fall("its result does not have the type that was declared for it", "Make the two agree.");
}

/** The parts of a value that go into the fields of a struct, in their order. */
function partsFor(m: Machine, content: Symbolic, shape: ObjectShape | TupleShape): readonly Symbolic[] | undefined {
  if (shape.kind === "tuple") {
    const items = itemsOf(content);
    return items && items.length <= shape.items.length ? shape.items.map((_, i) => items[i] ?? UNDEFINED) : undefined;
  }
  if (isColumnOf(content, "object") && isRow(content.shape) && isRow(shape)) {
    return content.shape.members.map((member, i) => fieldAt(content, member.shape, i));
  }
  const entries = entriesOf(m, content);
  const byName = new Map(entries);
  // A member that the value lacks may be a getter of its class, which an encoder would read.
  const isComplete = shape.members.every(({ name }) => byName.has(name) || !(name in inheritedBy(content)));
  return entries && isComplete ? shape.members.map(({ name }) => byName.get(name) ?? UNDEFINED) : undefined;
}

function inheritedBy(content: Symbolic): object {
  const prototype =
    content.kind === "fields" ? content.prototype : isColumnOf(content, "object") && content.shape.prototype;
  return prototype && prototype !== Object.prototype ? prototype : Object.create(null);
}

const isLiteralNode = (expression: Expression): expression is Literal => expression.kind === "Literal";

function structExpression(
  m: Machine,
  value: Symbolic,
  shape: ObjectShape | TupleShape,
  target: Target,
  type: StructType,
): Expression | undefined {
  const parts = partsFor(m, value, shape);
  if (parts === undefined) return undefined;
  const args = membersOf(shape).map((member, i) =>
    expressionOf(m, parts[i], { ...target, shape: member.shape, path: memberPath(target.path ?? "", member.name) }),
  );
  const isUnchanged = parts.every((part, i) => part.kind === "column" && part.expression === args[i]);
  if (value.kind === "column" && isUnchanged && sameType(value.expression.type, type)) return value.expression;
  if (args.every(isLiteralNode) && !args.some(isDoubtful))
    return literal(
      args.map((arg) => arg.value),
      type,
    );
  return { kind: "MakeStruct", type, nullable: false, args };
}

function arrayExpression(
  m: Machine,
  value: Symbolic,
  shape: ArrayShape,
  target: Target,
  type: DataType,
): Expression | undefined {
  const element = (item: Symbolic): Expression =>
    expressionOf(m, item, { ...target, shape: shape.element, path: `${target.path ?? ""}[]` });
  if (isColumnOf(value, "array")) {
    const item = parameterFor("item", value.shape.element, value.expression);
    const body = element(item);
    if (body === item.expression) return value.expression;
    return jsCall("array.map", [value.expression, lambda([item.expression], body)], type);
  }
  const args = itemsOf(value)?.map(element);
  if (args === undefined) return undefined;
  if (args.every(isLiteralNode) && !args.some(isDoubtful))
    return literal(
      args.map((arg) => arg.value),
      type,
    );
  return jsCall("array", args, type, { propagatesNull: false });
}

/** A map's datum is that of an array of pairs. */
function mapExpression(
  m: Machine,
  value: Symbolic,
  shape: MapShape | RecordShape,
  target: Target,
  type: DataType,
): Expression | undefined {
  let pairs: Symbolic | undefined;
  if (isColumnOf(value, "map", "record")) {
    pairs = value.shape.kind === shape.kind ? column(pairsShape(value.shape), value.expression) : undefined;
  } else if (shape.kind === "map") {
    pairs = value.kind === "constant" && value.value instanceof Map ? constant([...value.value]) : undefined;
  } else {
    const entries = entriesOf(m, value);
    pairs = entries && list(entries.map(([name, item]) => list([constant(name), item])));
  }
  return pairs && arrayExpression(m, pairs, pairsShape(shape), target, type);
}

export function pairsShape(shape: MapShape | RecordShape): ArrayShape {
  const items = [shape.kind === "map" ? shape.key : TEXT, shape.value];
  return { kind: "array", missing: "never", element: { kind: "tuple", missing: "never", items } };
}
