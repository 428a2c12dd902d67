import { typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { getField, ifElse, isNull, literal, makeStruct } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { fieldIndex } from "../extract.js";
import { sameName } from "../lookup.js";
import type { Resolved } from "../resolved.js";

/** `withField`, or `dropFields` if there is no value. */
export function updateField(struct: Resolved, path: readonly string[], value: Resolved | undefined): Resolved {
  return {
    expression: updated(struct.expression, path, value?.expression),
    text: () => `update_fields(${struct.text()}, ${value ? `WithField(${value.text()})` : "dropfield()"})`,
    aggregates: struct.aggregates || value?.aggregates,
  };
}

function updated(struct: Expression, [name, ...rest]: readonly string[], given: Expression | undefined): Expression {
  const { type } = struct;
  if (type.kind !== "struct") {
    const detail = `Only a STRUCT has fields to change, and this is ${typeSql(type)}.`;
    throw new FiresteelError("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", detail);
  }
  const value = rest.length === 0 ? given : updated(getField(struct, fieldIndex(type.fields, name)), rest, given);
  const replacement = value === undefined ? [] : [{ name, value }];
  const fields = type.fields.flatMap((field, i) =>
    sameName(field.name, name) ? replacement : [{ name: field.name, value: getField(struct, i) }],
  );
  if (!type.fields.some((field) => sameName(field.name, name))) fields.push(...replacement);
  if (fields.length === 0) {
    throw new FiresteelError(
      "DATATYPE_MISMATCH.CANNOT_DROP_ALL_FIELDS",
      "A struct must keep a field. Drop the column.",
    );
  }
  const result = makeStruct(
    fields.map((field) => field.name),
    fields.map((field) => field.value),
  );
  return struct.nullable ? ifElse(isNull(struct), literal(null, result.type), result) : result;
}
