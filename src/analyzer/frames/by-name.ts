import { type DataType, type Field, isNumeric, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import type { Settings } from "../../core/settings.js";
import { resolveCast } from "../../functions/cast/resolve-cast.js";
import { resolveCall } from "../../functions/registry.js";
import { getField, ifElse, isNull, lambda, literal, makeStruct, newAttribute } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import type { ParsedTo } from "../../plan/frame-plan.js";
import { ambiguous, columnsNamed, quoted, sameName } from "../lookup.js";
import { projection } from "../projection.js";
import { type Relation, visibleColumns } from "../relation.js";
import { ofColumn, type Resolved } from "../resolved.js";

/** The sides of `unionByName`, with their columns, and the fields of their structs, in one order. */
export function alignedByName(
  left: Relation,
  right: Relation,
  allowsMissing: boolean,
  settings: Settings,
): [Relation, Relation] {
  const [leftFields, rightFields] = [left, right].map((side) => {
    const columns = visibleColumns(side);
    const repeated = columns.find(({ attribute }) => columnsNamed(columns, attribute.name).length > 1);
    if (repeated === undefined) return columns.map(({ attribute }) => attribute);
    const detail = `Two columns are named ${quoted([repeated.attribute.name])}, so they cannot be matched. Rename one.`;
    throw new FiresteelError("COLUMN_ALREADY_EXISTS", detail);
  });
  const fields = mergedFields(leftFields, rightFields, allowsMissing);
  const [first, second] = [left, right].map((side) => arranged(side, fields, settings, (value) => value));
  return [allowsMissing ? first : { ...first, shape: left.shape }, second];
}

function mergedFields(left: readonly Field[], right: readonly Field[], allowsMissing: boolean): Field[] {
  const others = new Map(right.map((other) => [other.name.toLowerCase(), other]));
  const merged = left.map(({ name, type }) => {
    const other = others.get(name.toLowerCase());
    others.delete(name.toLowerCase());
    if (other !== undefined) return { name, type: mergedType(type, other.type, allowsMissing), nullable: true };
    if (allowsMissing) return { name, type, nullable: true };
    const hint = didYouMean(name, [...others.keys()]);
    const detail = `The other side has no column ${quoted([name])}.${hint} To fill it with NULLs, use unionByName(other, true).`;
    throw new FiresteelError("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES", detail);
  });
  if (others.size === 0 || allowsMissing) return [...merged, ...others.values()];
  const detail = `Only the other side has ${quoted([[...others.values()][0].name])}. To fill it with NULLs, use unionByName(other, true).`;
  throw new FiresteelError("NUM_COLUMNS_MISMATCH", detail);
}

function mergedType(left: DataType, right: DataType, allowsMissing: boolean): DataType {
  if (left.kind === "struct" && right.kind === "struct") {
    return { kind: "struct", fields: mergedFields(left.fields, right.fields, allowsMissing) };
  }
  if (left.kind !== "array" || right.kind !== "array") return left;
  return { ...left, element: mergedType(left.element, right.element, allowsMissing) };
}

export function resolveTo({ schema }: ParsedTo, input: Relation, settings: Settings): Relation {
  return arranged(input, schema, settings, (value, { name, type, nullable }) => {
    if (value.nullable && !nullable) {
      const detail = `${quoted([name])} may be missing, but the schema says NOT NULL. Use na.fill() first, or allow NULL.`;
      throw new FiresteelError("NULLABLE_COLUMN_OR_FIELD", detail);
    }
    if (value.type.kind !== "string" || !isNumeric(type)) return resolveCast(value, type, "ansi");
    const detail = `${quoted([name])} is STRING, which to() does not turn into ${typeSql(type)}. Cast it first.`;
    throw new FiresteelError("INVALID_COLUMN_OR_FIELD_DATA_TYPE", detail);
  });
}

/** Makes a value, whose fields are already in order, fit its place. */
type Adapt = (value: Expression, target: Field) => Expression;

/** The columns that `fields` name, with NULL for those that `input` lacks. */
function arranged(input: Relation, fields: readonly Field[], settings: Settings, adapt: Adapt): Relation {
  const arrange = (value: Expression | undefined, target: Field): Expression =>
    adapt(value === undefined ? literal(null, target.type) : reordered(value, target.type), target);

  const reordered = (value: Expression, type: DataType): Expression => {
    const own = value.type;
    if (own.kind === "array" && type.kind === "array" && type.element.kind === "struct") {
      const element = newAttribute({ name: "element", type: own.element, nullable: own.containsNull });
      return resolveCall("transform", [value, lambda([element], reordered(element, type.element))], settings);
    }
    if (own.kind !== "struct" || type.kind !== "struct") return value;
    const struct = makeStruct(
      type.fields.map(({ name }) => name),
      type.fields.map((target) => {
        const index = own.fields.findIndex(({ name }) => sameName(name, target.name));
        // The struct is only built where `value` is not NULL.
        return arrange(
          index < 0 ? undefined : { ...getField(value, index), nullable: own.fields[index].nullable },
          target,
        );
      }),
    );
    return value.nullable ? ifElse(isNull(value), literal(null, struct.type), struct) : struct;
  };

  const columns = visibleColumns(input);
  const items = fields.map((target): Resolved => {
    const found = columnsNamed(columns, target.name);
    if (found.length > 1) throw ambiguous([target.name], found);
    const expression = arrange(found[0]?.attribute, target);
    if (expression === found[0]?.attribute) return ofColumn(found[0], target.name);
    return { expression, name: target.name, text: () => target.name };
  });
  return projection(input.plan, items);
}
