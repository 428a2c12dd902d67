import type { Field } from "../../core/data-types.js";
import type { Relation, Term } from "../protocol/messages.js";
import { isCollated } from "../protocol/types.js";
import { projected } from "./attributes.js";
import { alias, cast, column } from "./terms.js";

// To a lambda, two strings are equal only if they have the same characters, whatever their column's collation.

export const plainValue = (value: Term, field: Field): Term => (isCollated(field) ? cast(value, field.type) : value);

export function plainRows(input: Relation, fields: readonly Field[]): Relation {
  if (!fields.some(isCollated)) return input;
  const column_names = fields.map((_, i) => `_${i}`);
  const values = fields.map((field, i) => alias(plainValue(column(column_names[i]), field), field.name));
  return projected({ to_df: { input, column_names } }, values);
}
