import { ts } from "ts-morph";
import { Decimal } from "../../src/core/decimal.js";
import { familyOf, fieldsOf } from "../types/families.js";
import { isStandard } from "../types/symbols.js";
import { foreignObject, orElse, Unknown, withNoTree, withUnknownTree } from "./stand-ins.js";
import type { StaticValues } from "./static-values.js";

const DEEPEST = 5;
const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.VoidLike;

const STANDARD: Readonly<Record<string, () => unknown>> = {
  RegExp: () => /1/,
  NumberFormat: () => new Intl.NumberFormat(),
  DateTimeFormat: () => new Intl.DateTimeFormat(),
  Collator: () => new Intl.Collator(),
};

/**
 * Some value of a type, for the variable `name`. It is present, truthy and not empty, so that little of a lambda is
 * folded away. "1" also reads as a number, a date and a pattern.
 */
export function sampleOf(given: ts.Type, name: string, values: StaticValues, depth = 0): unknown {
  const { checker } = values;
  const bounded = checker.getBaseConstraintOfType(given) ?? given;
  const type = (bounded.isUnion() ? bounded.types : [bounded]).findLast(({ flags }) => !(flags & ABSENT));
  if (type === undefined) return bounded.flags & ts.TypeFlags.Null ? null : undefined;
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  if (type.getCallSignatures().length > 0) return withUnknownTree(name);
  if (depth > DEEPEST) throw new Unknown();
  const part = (of: ts.Type): unknown => sampleOf(of, name, values, depth + 1);
  const parts = (): unknown[] => checker.getTypeArguments(type as ts.TypeReference).map(part);
  switch (familyOf(type, checker)) {
    case "boolean":
      return true;
    case "number":
      return 1;
    case "bigint":
      return 1n;
    case "string":
      return "1";
    case "decimal":
      return Decimal.from("1");
    case "bytes":
      return Uint8Array.of(1);
    case "date":
      return new Date(1);
    case "array":
    case "tuple":
      return parts();
    case "map":
      return new Map([parts() as [unknown, unknown]]);
    case "record":
      return { 1: part(type.getStringIndexType() as ts.Type) };
    case "object":
      return objectOf(type, name, values, depth);
  }
  if (!(type.flags & ts.TypeFlags.Object)) throw new Unknown();
  const standard = isStandard(type.getSymbol()) ? (type.getSymbol()?.name ?? "") : "";
  if (/^(Readonly)?Set$/.test(standard)) return new Set(parts());
  return STANDARD[standard]?.() ?? foreignObject();
}

function objectOf(type: ts.Type, name: string, values: StaticValues, depth: number): object {
  const { checker } = values;
  const symbol = type.getSymbol();
  const Class = symbol && symbol.flags & ts.SymbolFlags.Class ? values.ofSymbol(symbol) : Object;
  const object = Object.create((Class as ObjectConstructor).prototype);
  for (const field of fieldsOf(type, checker)) {
    const path = `${name}.${field.name}`;
    const declared = field.valueDeclaration;
    const fieldType = checker.getTypeOfSymbol(field);
    const isFunction = fieldType.getCallSignatures().length > 0;
    const read = (): unknown => {
      if (isFunction && declared?.getSourceFile().isDeclarationFile) return withNoTree();
      const isFixed = declared !== undefined && ts.isPropertyDeclaration(declared) && declared.initializer;
      return isFixed ? values.ofVariable(declared) : sampleOf(fieldType, path, values, depth + 1);
    };
    const property = orElse<PropertyDescriptor>(
      () => ({ value: read() }),
      () => ({ get: withUnknownTree(path) }),
    );
    Object.defineProperty(object, field.name, { ...property, enumerable: true });
  }
  return object;
}
