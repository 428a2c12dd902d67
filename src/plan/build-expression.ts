import { BOOLEAN, type DataType, type Field, type StructType, structType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { Attribute, Check, Comparison, Expression, Literal, Named } from "./expression.js";

// These constructors do not coerce: their arguments already have the right types.

const NO_ARGS: readonly Expression[] = [];
let lastAttributeId = 0;

const anyNullable = (args: readonly Expression[]): boolean => args.some((arg) => arg.nullable);

export function literal(value: Datum, type: DataType): Literal {
  return { kind: "Literal", type, nullable: value === null, args: NO_ARGS, value };
}

export const TRUE: Literal = literal(true, BOOLEAN);
export const FALSE: Literal = literal(false, BOOLEAN);

export function isLiteral(expression: Expression, value: Datum): boolean {
  return expression.kind === "Literal" && expression.value === value;
}

export function newAttribute({ name, type, nullable, comment }: Field & Pick<Attribute, "comment">): Attribute {
  const attribute: Attribute = { kind: "Attribute", type, nullable, args: NO_ARGS, id: ++lastAttributeId, name };
  return comment === undefined ? attribute : { ...attribute, comment };
}

/** `expression` as a new column. */
export function named<E extends Expression>(name: string, expression: E): Named<E> {
  const { type, nullable } = expression;
  const comment = expression.kind === "Attribute" ? expression.comment : undefined;
  return { attribute: newAttribute({ name, type, nullable, comment }), expression };
}

export function passThrough(attribute: Attribute): Named {
  return { attribute, expression: attribute };
}

export function isPassThrough({ attribute, expression }: Named): boolean {
  return expression.kind === "Attribute" && expression.id === attribute.id;
}

function connect(kind: "And" | "Or", conditions: readonly Expression[]): Expression {
  const args = conditions.flatMap((condition) => (condition.kind === kind ? condition.args : [condition]));
  if (args.length === 0) return kind === "And" ? TRUE : FALSE;
  return args.length === 1 ? args[0] : { kind, type: BOOLEAN, nullable: anyNullable(args), args };
}

export function and(conditions: readonly Expression[]): Expression {
  return connect("And", conditions);
}

export function or(conditions: readonly Expression[]): Expression {
  return connect("Or", conditions);
}

/** The conditions that must all hold, in the order in which they are tested. */
export function conjuncts(condition: Expression): readonly Expression[] {
  if (isLiteral(condition, true)) return NO_ARGS;
  return condition.kind === "And" ? condition.args.flatMap(conjuncts) : [condition];
}

export function not(condition: Expression): Expression {
  return { kind: "Not", type: BOOLEAN, nullable: condition.nullable, args: [condition] };
}

export function isNull(value: Expression): Expression {
  return value.nullable ? { kind: "IsNull", type: BOOLEAN, nullable: false, args: [value] } : FALSE;
}

export function isNotNull(value: Expression): Expression {
  return value.nullable ? not(isNull(value)) : TRUE;
}

export function compare(operator: Comparison, left: Expression, right: Expression): Expression {
  const args = [left, right];
  return { kind: "Compare", type: BOOLEAN, nullable: operator !== "<=>" && anyNullable(args), args, operator };
}

const MIRRORED = { "=": "=", "!=": "!=", "<=>": "<=>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** The operator that gives the same result with the sides exchanged. */
export function mirrored(operator: Comparison): Comparison {
  return MIRRORED[operator];
}

export function isIn(value: Expression, values: readonly Datum[]): Expression {
  return { kind: "In", type: BOOLEAN, nullable: value.nullable, args: [value], values };
}

export type Branch = readonly [condition: Expression, result: Expression];

export function caseWhen(branches: readonly Branch[], otherwise: Expression): Expression {
  if (branches.length === 0) return otherwise;
  const nullable = otherwise.nullable || branches.some(([, result]) => result.nullable);
  return { kind: "Case", type: otherwise.type, nullable, args: [...branches.flat(), otherwise] };
}

/** The reverse of `caseWhen`. */
export function branchesOf({ args }: Expression): { branches: Branch[]; otherwise: Expression } {
  const branches = Array.from({ length: args.length >> 1 }, (_, i): Branch => [args[2 * i], args[2 * i + 1]]);
  return { branches, otherwise: args[args.length - 1] };
}

export function ifElse(condition: Expression, result: Expression, otherwise: Expression): Expression {
  return caseWhen([[condition, result]], otherwise);
}

export function coalesce(args: readonly Expression[]): Expression {
  if (args.length === 1) return args[0];
  return { kind: "Coalesce", type: args[0].type, nullable: args.every((arg) => arg.nullable), args };
}

export function makeStruct(names: readonly string[], args: readonly Expression[]): Expression {
  const type = structType(args.map(({ type, nullable }, i) => ({ name: names[i], type, nullable })));
  return { kind: "MakeStruct", type, nullable: false, args };
}

export function getField(struct: Expression, index: number): Expression {
  if (struct.kind === "MakeStruct") return struct.args[index];
  const { type, nullable } = (struct.type as StructType).fields[index];
  return { kind: "GetField", type, nullable: nullable || struct.nullable, args: [struct], index };
}

export function check(test: Check["test"], value: Expression, error: Check["error"]): Expression {
  if (test === "notNull" && !value.nullable) return value;
  return {
    kind: "Check",
    type: value.type,
    nullable: test !== "notNull" && value.nullable,
    args: [value],
    test,
    error,
  };
}

export function lambda(parameters: readonly Attribute[], body: Expression): Expression {
  return { kind: "Lambda", type: body.type, nullable: body.nullable, args: [body], parameters };
}
