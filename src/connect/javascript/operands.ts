import { arrayType, childTypes, containsKind, type DataType, mapType, structType } from "../../core/data-types.js";
import { Decimal } from "../../core/decimal.js";
import { fitsInt64, type Wide } from "../../core/wide.js";
import { isWellFormed } from "../../encoders/encode-scalar.js";
import { scaleOf } from "../../functions/arithmetic/decimal-types.js";
import type { Passing } from "../../functions/javascript/operation.js";
import { isJsCall } from "../../lambda/translate/calls.js";
import type { Expression } from "../../plan/expression.js";
import { containing, memoized } from "../../plan/expression-tree.js";
import { WIDE } from "./exact.js";
import type { Operand } from "./operation.js";
import { CUTS_PAIRS } from "./operations.js";

// What can be told of a value before it is computed.

/** The value that JavaScript is given for a literal. */
export function knownValue(node: Expression, passing: Passing = "datum"): Operand["known"] {
  if (typeof passing === "object") return { value: passing.constant };
  if (node.kind !== "Literal" || node.value === null || passing === "date" || childTypes(node.type).length > 0)
    return undefined;
  if (node.type.kind === "decimal") return { value: new Decimal(BigInt(node.value as Wide), scaleOf(node.type)) };
  return { value: node.type.kind === "bigint" ? BigInt(node.value as Wide) : node.value };
}

const holdsHalf = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(holdsHalf) : typeof value === "string" && !isWellFormed(value);

function makesHalves(node: Expression): boolean {
  if (node.kind === "Literal") return holdsHalf(node.value);
  if (node.kind !== "Call" || (isJsCall(node, "element") && node.args[0].type.kind !== "string")) return false;
  return CUTS_PAIRS.test(node.name);
}

export const cutsPairs = containing(makesHalves);

/** Whether a string in the value may hold half of a surrogate pair. `isSuspect` tells that of an attribute. */
export function halvesTest(isSuspect: (id: number) => boolean): (node: Expression) => boolean {
  const test = (node: Expression): boolean =>
    containsKind(node.type, "string") &&
    !isJsCall(node, "encode") &&
    (node.kind === "Attribute" ? isSuspect(node.id) : inParts(node));
  const inParts = memoized((node) => makesHalves(node) || node.args.some(test));
  return test;
}

/** Whether a BIGINT in the expression may outgrow 64 bits on its way. */
export const hasWideIntegers = containing(
  (node) =>
    node.type.kind === "bigint" &&
    (node.kind === "Literal"
      ? node.value !== null && !fitsInt64(node.value as Wide)
      : node.kind === "Call" && /^js\.bigint/i.test(node.name)),
);

export function withWideIntegers(type: DataType): DataType {
  if (type.kind === "array") return arrayType(withWideIntegers(type.element));
  if (type.kind === "map") return mapType(withWideIntegers(type.key), withWideIntegers(type.value));
  if (type.kind === "struct")
    return structType(type.fields.map((field) => ({ ...field, type: withWideIntegers(field.type) })));
  return type.kind === "bigint" ? WIDE : type;
}

/** Whether the expression can throw a lambda's exception. A row type's checks are not counted. */
export const mayThrow = containing(
  (node) => node.kind === "Call" && node.failure === "strict" && node.name !== "conform",
);
