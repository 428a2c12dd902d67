import { ts } from "ts-morph";
import { isOurs, isStandard } from "./symbols.js";

/** The kind of shape that a type takes, or `none` if it has no encoding. */
export type Family =
  | "boolean"
  | "number"
  | "bigint"
  | "decimal"
  | "string"
  | "bytes"
  | "date"
  | "array"
  | "tuple"
  | "map"
  | "record"
  | "row"
  | "object"
  | "none";

const PRIMITIVES: readonly [ts.TypeFlags, Family][] = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.BigIntLike, "bigint"],
];

const STANDARD = new Map<string, Family>([
  ["Date", "date"],
  ["Uint8Array", "bytes"],
  ["Map", "map"],
  ["ReadonlyMap", "map"],
]);

const OURS = new Map<string, Family>([
  ["Decimal", "decimal"],
  ["Row", "row"],
]);

/** `type` is not a union. */
export function familyOf(type: ts.Type, checker: ts.TypeChecker): Family {
  // A branded primitive is an intersection.
  const parts = type.isIntersection() ? type.types : [type];
  const primitive = PRIMITIVES.find(([flags]) => parts.some((part) => part.flags & flags));
  if (primitive !== undefined) return primitive[1];
  if (!parts.every((part) => part.flags & ts.TypeFlags.Object)) return "none";
  if (checker.isArrayType(type)) return "array";
  if (checker.isTupleType(type)) {
    const { combinedFlags, fixedLength } = (type as ts.TupleTypeReference).target;
    if (combinedFlags & ts.ElementFlags.Optional) return "none";
    return fixedLength === 0 || combinedFlags & ts.ElementFlags.Variable ? "array" : "tuple";
  }
  if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) return "none";
  if (type.isIntersection() && parts.some((part) => part.isClass())) return "none";
  return namedFamily(type) ?? plainFamily(type, checker);
}

/** The members that hold data: for a class, those that are not on its prototype. */
export function fieldsOf(type: ts.Type, checker: ts.TypeChecker): ts.Symbol[] {
  const members = checker.getPropertiesOfType(type);
  if (!((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class)) return members;
  return members.filter((member) => !(member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)));
}

function namedFamily(type: ts.Type): Family | undefined {
  const symbol = type.getSymbol();
  if (symbol === undefined || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return undefined;
  if (isStandard(symbol)) return STANDARD.get(symbol.name) ?? "none";
  if (isOurs(symbol) && OURS.has(symbol.name)) return OURS.get(symbol.name);
  if (symbol.name === "Buffer" && type.getProperty("BYTES_PER_ELEMENT") !== undefined) return "bytes";
  // A declaration file may hide some of a class's state. A case class has none but its fields.
  const isForeign = symbol.flags & ts.SymbolFlags.Class && symbol.valueDeclaration?.getSourceFile().isDeclarationFile;
  return isForeign && !isOurs(type.getProperty("copy")) ? "none" : undefined;
}

function plainFamily(type: ts.Type, checker: ts.TypeChecker): Family {
  if (checker.getIndexInfosOfType(type).length === 0) return "object";
  return type.getStringIndexType() !== undefined && type.getProperties().length === 0 ? "record" : "none";
}

const ITERABLES =
  /^(Async)?(Iterable|IterableIterator|IteratorObject|Generator)$|^(Readonly)?Set$|^(Array|Set|Map)Iterator$/;

/** The type of the items of an array or of another standard iterable. */
export function itemTypeOf(type: ts.Type, checker: ts.TypeChecker): ts.Type | undefined {
  if (checker.isArrayLikeType(type)) return type.getNumberIndexType();
  const symbol = type.getSymbol();
  if (symbol === undefined || !ITERABLES.test(symbol.name) || !isStandard(symbol)) return undefined;
  return checker.getTypeArguments(type as ts.TypeReference)[0];
}
