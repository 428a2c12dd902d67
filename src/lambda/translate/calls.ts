import { type DataType, sameType } from "../../core/data-types.js";
import type { Shape } from "../../core/shape.js";
import { typeOfShape } from "../../encoders/shape-types.js";
import type { Call, Expression } from "../../plan/expression.js";
import { memoized } from "../../plan/expression-tree.js";
import { type Column, column, type Throws } from "./symbolic.js";

type Traits = Partial<Pick<Call, "nullable" | "failure" | "propagatesNull" | "deterministic" | "data">>;

/** A call of `js.<name>`. Unless `traits` says otherwise it cannot fail, and is NULL only if an argument is. */
export function jsCall(name: string, args: readonly Expression[], type: DataType, traits: Traits = {}): Call {
  const { propagatesNull = true, nullable = false } = traits;
  return {
    kind: "Call",
    name: `js.${name}`,
    type,
    args,
    failure: "none",
    deterministic: true,
    ...traits,
    propagatesNull,
    nullable: nullable || (propagatesNull && args.some((arg) => arg.nullable && arg.kind !== "Lambda")),
  };
}

/** The same, as a value of a shape. */
export function jsColumn<S extends Shape>(
  name: string,
  args: readonly Expression[],
  shape: S,
  traits?: Traits,
): Column<S> {
  return column(shape, jsCall(name, args, typeOfShape(shape), { nullable: shape.missing !== "never", ...traits }));
}

export function isJsCall(expression: Expression, name: string): boolean {
  return expression.kind === "Call" && expression.name === `js.${name}`;
}

/** An expression that throws. */
export function raising({ text, place }: Throws, type: DataType): Expression {
  return jsCall("throw", [text], type, { failure: "strict", propagatesNull: false, data: place });
}

/** A cast that never fails. */
export function widen(value: Expression, type: DataType): Expression {
  return sameType(value.type, type)
    ? value
    : { kind: "Cast", type, nullable: value.nullable, args: [value], mode: "ansi" };
}

const doubtful = new WeakSet<Expression>();

/** Notes that the value may be one that no column holds: half a surrogate pair, or an integer with too many digits. */
export function doubt<C extends Column>(value: C): C {
  doubtful.add(value.expression);
  return value;
}

/** Whether the value must be checked before it is stored. Inside a loop it is right as it is. */
export const isDoubtful: (expression: Expression) => boolean = memoized(
  (expression) =>
    doubtful.has(expression) ||
    (!["boolean", "int", "double"].includes(expression.type.kind) && expression.args.some(isDoubtful)),
);
