import type { StructType } from "../core/data-types.js";
import type { Shape } from "../core/shape.js";
import { getField, ifElse, isNull, literal, makeStruct } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";

/** A JavaScript value as one expression, and how JavaScript sees it. A row of several columns is a struct. */
export interface Lowered {
  readonly shape: Shape;
  readonly expression: Expression;
}

/** A struct's fields, for where the struct is not NULL. */
export function fieldsOf(struct: Expression): Expression[] {
  return (struct.type as StructType).fields.map(({ nullable }, i) => {
    const field = getField(struct, i);
    return field.kind === "GetField" ? { ...field, nullable } : field;
  });
}

/** A struct of some fields, which is NULL where `source` is. */
export function structLike(source: Expression, names: readonly string[], fields: readonly Expression[]): Expression {
  const struct = makeStruct(names, fields);
  return source.nullable ? ifElse(isNull(source), literal(null, struct.type), struct) : struct;
}
