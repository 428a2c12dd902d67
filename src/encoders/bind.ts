import {
  arrayType,
  DATE,
  type DataType,
  decimalType,
  type Field,
  isDatetime,
  isIntegral,
  isNumeric,
  mapType,
  STRING,
  structType,
  typeSql,
} from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { type ObjectShape, type ScalarShape, type Shape, spreadsIntoColumns, type TupleShape } from "../core/shape.js";
import { check, getField, ifElse, isNull, literal, makeStruct, named, passThrough } from "../plan/build-expression.js";
import type { Attribute, Check, Expression, Named } from "../plan/expression.js";
import { memberPath, nullInRequiredField } from "./misfit.js";
import { membersOf, shapeOfType, typeOfShape } from "./shape-types.js";

/** What makes a nested value fit a row type. A map is a list of structs. */
export type Conformance =
  | { readonly kind: "keep" }
  | { readonly kind: "required"; readonly error: Check["error"]; readonly value: Conformance }
  | { readonly kind: "list"; readonly item: Conformance }
  | { readonly kind: "struct"; readonly fields: readonly { readonly index: number; readonly steps: Conformance }[] };

/**
 * The projection that `.as()` makes: one column for each member of the row type, found by name. Columns keep their
 * types. Nested fields are put in the row type's order, and NULLs are checked where it forbids them.
 */
export function bindColumns(shape: Shape, columns: readonly Attribute[]): Named[] {
  if (shape.kind === "row") return columns.map(passThrough);
  const bound = (name: string, member: Shape, column: Attribute): Named => {
    const expression = bindValue(member, column, name);
    return expression === column && name === column.name ? passThrough(column) : named(name, expression);
  };
  if (spreadsIntoColumns(shape)) {
    const positions = findMembers(shape, columns, "");
    return membersOf(shape).map((member, i) => bound(member.name, member.shape, columns[positions[i]]));
  }
  if (columns.length !== 1) throw wrongCount("The row type is a single value", columns);
  return [named("value", bindValue(shape, columns[0], columns[0].name))];
}

/** One column as a value of a shape, or an error if its type does not fit. */
export function bindValue(shape: Shape, value: Expression, path: string): Expression {
  const checked = shape.missing === "never" ? check("notNull", value, nullInRequiredField(path)) : value;
  const { type } = value;
  if (type.kind === "void") return cast(checked, typeOfShape(shape));
  if (shape.kind === "dateText" && type.kind === "string") return cast(checked, DATE);
  if (shape.kind === "decimal" && isIntegral(type)) return cast(checked, decimalType(20, 0));
  if ((shape.kind === "object" || shape.kind === "tuple") && type.kind === "struct") {
    const positions = findMembers(shape, type.fields, path);
    const members = membersOf(shape);
    const fields = members.map((member, i) => {
      const read = { ...getField(checked, positions[i]), nullable: type.fields[positions[i]].nullable };
      return bindValue(member.shape, read, memberPath(path, member.name));
    });
    const struct = makeStruct(
      members.map(({ name }) => name),
      fields,
    );
    return checked.nullable ? ifElse(isNull(value), literal(null, struct.type), struct) : struct;
  }
  const conformed = conform(shape, type, path);
  if (conformed.steps === undefined) return checked;
  const traits = { name: "conform", failure: "strict", deterministic: true, propagatesNull: true } as const;
  return {
    kind: "Call",
    type: conformed.type,
    nullable: checked.nullable,
    args: [checked],
    data: conformed.steps,
    ...traits,
  };
}

function cast(value: Expression, type: DataType): Expression {
  return { kind: "Cast", type, nullable: value.nullable, args: [value], mode: "ansi" };
}

interface Conformed {
  readonly type: DataType;
  /** Absent if the values are right as they are. */
  readonly steps?: Conformance;
}

/** Checks a value's type, and says what must be done inside it. */
function conform(shape: Shape, type: DataType, path: string): Conformed {
  if (type.kind === "void") return { type: typeOfShape(shape), steps: { kind: "keep" } };
  switch (shape.kind) {
    case "array": {
      if (type.kind !== "array") break;
      const element = conformChild(shape.element, {
        name: `${path}[]`,
        type: type.element,
        nullable: type.containsNull,
      });
      return {
        type: arrayType(element.type, element.nullable),
        steps: element.steps && { kind: "list", item: element.steps },
      };
    }
    case "map":
    case "record": {
      if (type.kind !== "map") break;
      const key = conform(shape.kind === "map" ? shape.key : shapeOfType(STRING, false), type.key, `${path} (a key)`);
      const value = conformChild(shape.value, {
        name: `${path}[]`,
        type: type.value,
        nullable: type.valueContainsNull,
      });
      const fields = [key.steps, value.steps].map((steps, index) => ({ index, steps: steps ?? KEEP }));
      const steps = (key.steps ?? value.steps) && ({ kind: "list", item: { kind: "struct", fields } } as const);
      return { type: mapType(key.type, value.type, value.nullable), steps };
    }
    case "object":
    case "tuple": {
      if (type.kind !== "struct") break;
      const positions = findMembers(shape, type.fields, path);
      const children = membersOf(shape).map(({ name, shape: member }, i) => ({
        ...conformChild(member, { ...type.fields[positions[i]], name: memberPath(path, name) }),
        name,
      }));
      const fields = children.map(({ steps }, i) => ({ index: positions[i], steps: steps ?? KEEP }));
      const boundFields = children.map(({ name, type, nullable }) => ({ name, type, nullable }));
      return { type: structType(boundFields), steps: { kind: "struct", fields } };
    }
    case "row":
    case "any":
      if (type.kind === "object" || (shape.kind === "row" && type.kind === "struct")) return { type };
      break;
    default:
      if (readsAs(shape, type)) return { type };
  }
  const wanted = typeSql(typeOfShape(shape));
  throw new FiresteelError(
    "CANNOT_UP_CAST_DATATYPE",
    `\`${path}\` is ${typeSql(type)} in the data, but ${wanted} in the row type. Change the row type, or cast the column first.`,
  );
}

const KEEP: Conformance = { kind: "keep" };

function conformChild(shape: Shape, child: Field): Conformed & { nullable: boolean } {
  const { type, steps } = conform(shape, child.type, child.name);
  if (!child.nullable || shape.missing !== "never") return { type, steps, nullable: child.nullable };
  return {
    type,
    nullable: false,
    steps: { kind: "required", error: nullInRequiredField(child.name), value: steps ?? KEEP },
  };
}

function readsAs({ kind, type: declared }: ScalarShape, type: DataType): boolean {
  switch (kind) {
    case "number":
      return isIntegral(declared) ? isIntegral(type) || (type.kind === "decimal" && type.scale === 0) : isNumeric(type);
    case "bigint":
      return isIntegral(type);
    case "date":
      return isDatetime(type);
    default:
      return type.kind === declared.kind;
  }
}

/** Where each member is among the fields: an object's by name, ignoring case, and a tuple's by position. */
function findMembers(shape: ObjectShape | TupleShape, fields: readonly Field[], path: string): number[] {
  if (shape.kind === "tuple") {
    if (shape.items.length === fields.length) return fields.map((_, i) => i);
    throw wrongCount(`${path === "" ? "The row type" : `\`${path}\``} is a tuple of ${shape.items.length}`, fields);
  }
  const byName = new Map<string, number[]>();
  for (const [i, { name }] of fields.entries()) {
    byName.set(name.toLowerCase(), [...(byName.get(name.toLowerCase()) ?? []), i]);
  }
  return shape.members.map(({ name }) => {
    const alike = byName.get(name.toLowerCase()) ?? [];
    const matches = alike.length > 1 ? alike.filter((i) => fields[i].name === name) : alike;
    if (matches.length === 1) return matches[0];
    const subject = `The row type has the field \`${memberPath(path, name)}\``;
    if (alike.length > 1) {
      throw new FiresteelError(
        "AMBIGUOUS_REFERENCE",
        `${subject}, which matches ${alike.length} columns. Rename or drop the others.`,
      );
    }
    const names = fields.map((field) => field.name);
    throw new FiresteelError(
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      `${subject}, but the data has no such column.${didYouMean(name, names)}`,
    );
  });
}

function wrongCount(subject: string, fields: readonly Field[]): FiresteelError {
  return new FiresteelError(
    "UNSUPPORTED_DESERIALIZER.FIELD_NUMBER_MISMATCH",
    `${subject}, but the data has ${fields.length} columns: ${fields.map(({ name }) => name).join(", ")}.`,
  );
}
