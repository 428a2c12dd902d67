import { type DataType, decimalType, isFloating, isNumeric } from "../../core/data-types.js";
import { asDecimalType } from "../arithmetic/decimal-types.js";
import type { TypeFamily } from "../parameters.js";

const WIDEST = decimalType(38, 18);

function decimalFor(type: DataType): DataType | undefined {
  if (isFloating(type)) return type.kind === "float" ? decimalType(14, 7) : decimalType(30, 15);
  return isNumeric(type) ? asDecimalType(type) : type.kind === "string" ? WIDEST : undefined;
}

/** Any DECIMAL. Other numbers and strings are cast to one. */
export const ANY_DECIMAL: TypeFamily = {
  kind: "family",
  name: "NUMERIC",
  has: ({ kind }) => kind === "decimal",
  ofNull: WIDEST,
  ofOther: decimalFor,
};
