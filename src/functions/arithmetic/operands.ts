import { type DataType, DOUBLE, isIntegral, typeSql } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import type { Expression } from "../../plan/expression.js";
import { coerceTo, commonType } from "../coercion.js";
import { differentTypes, mismatch } from "../mismatch.js";
import { operandDecimalType } from "./decimal-types.js";

/** Whether one is a DECIMAL and the other a DECIMAL or an integer. */
export function areDecimalOperands(operands: readonly Expression[]): boolean {
  const decimals = operands.filter(({ type }) => type.kind === "decimal");
  return decimals.length > 0 && operands.every(({ type }) => type.kind === "decimal" || isIntegral(type));
}

/**
 * The operands of an operator, in a type that it `accepts`. DECIMALs keep their own precision and scale,
 * since those decide the result's. Two bare NULLs become `ofNulls`.
 */
export function coerceOperands(
  name: string,
  operands: readonly Expression[],
  settings: Settings,
  accepts: (type: DataType) => boolean,
  ofNulls: DataType,
): Expression[] {
  const types = operands.map(({ type }) => (type.kind === "string" && !settings.ansi ? DOUBLE : type));
  const common = commonType(types, settings);
  if (common === undefined) throw differentTypes(name, types, "BINARY_OP_DIFF_TYPES");
  const type = common.kind === "void" ? ofNulls : common;
  if (!accepts(type)) {
    throw mismatch("BINARY_OP_WRONG_TYPE", name, `it does not work on ${typeSql(type)}. Cast the operands first.`);
  }
  const isDecimal = areDecimalOperands(operands);
  return operands.map((arg) => coerceTo(arg, isDecimal ? operandDecimalType(arg) : type, settings));
}
