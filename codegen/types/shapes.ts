import { ts } from "ts-morph";
import { BIGINT, BINARY, BOOLEAN, DOUBLE, decimalType, STRING, TIMESTAMP, VOID } from "../../src/core/data-types.js";
import type { Missing } from "../../src/core/shape.js";
import type { StoredShape, StoredType } from "../../src/lambda/captured-format.js";
import { type Family, familyOf, fieldsOf } from "./families.js";

export interface ShapeContext {
  readonly checker: ts.TypeChecker;
  /** False without `strictNullChecks`, where any value may be null whatever its type says. */
  readonly knowsNulls: boolean;
  /** The index of a getter for the class, or `undefined` if the code at hand cannot name it. */
  classGetter(symbol: ts.Symbol): number | undefined;
}

const SCALAR_TYPES = {
  boolean: BOOLEAN,
  number: DOUBLE,
  bigint: BIGINT,
  decimal: decimalType(38, 18),
  string: STRING,
  bytes: BINARY,
  date: TIMESTAMP,
};

const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.VoidLike | ts.TypeFlags.Never;
const MOST_VALUES = 5000;
/** A generic type can grow for ever without meeting itself. */
const DEEPEST = 40;

class NoEncoding extends Error {}

/** The shape of a row, a parameter or a result. */
export function storedType(type: ts.Type, context: ShapeContext): StoredType {
  try {
    return { shape: new ShapeWalk(context).shape([type], "") };
  } catch (thrown) {
    if (thrown instanceof NoEncoding) return { reason: thrown.message };
    throw thrown;
  }
}

class ShapeWalk {
  private readonly open: ts.Type[] = [];
  private values = 0;

  constructor(private readonly context: ShapeContext) {}

  /** The one shape that fits all of `types`. `path` names the field, and is empty at the top. */
  shape(types: readonly ts.Type[], path: string, optional = false): StoredShape {
    const { checker } = this.context;
    const members = [...new Set(types.flatMap((type) => (type.isUnion() ? type.types : [type])))];
    const has = (flags: ts.TypeFlags): boolean => members.some((type) => type.flags & flags);
    const present = members.filter((type) => !(type.flags & ABSENT));
    const refuse = (problem: string): never => {
      throw new NoEncoding(`${path === "" ? "the value" : `the field ${path}`} ${problem}`);
    };
    const written = (): string => [...new Set(types.map((type) => checker.typeToString(type)))].join(" | ");

    const families = new Set(present.map((type) => familyOf(type, checker)));
    const [family] = families;
    if (families.size > 1) refuse(`has the type ${written()}, and a column holds one kind of value`);
    if (family === "none") return refuse(`has the type ${written()}, which has no encoding`);
    if (present.some((type) => this.open.includes(type)) || this.open.length > DEEPEST) {
      refuse(`has the type ${written()}, which contains itself`);
    }
    if (++this.values > MOST_VALUES) refuse(`is beyond the ${MOST_VALUES} fields that a type may have`);

    const missing = this.missing(has(ts.TypeFlags.Null), optional || has(ts.TypeFlags.VoidLike), path, family);
    if (family === undefined) return { kind: "string", missing: missing === "never" ? "null" : missing, type: VOID };
    const depth = this.open.length;
    this.open.push(...present.slice(0, 1));
    const shape = this.ofFamily(family, present, missing, path, refuse);
    this.open.length = depth;
    return shape;
  }

  private missing(nullable: boolean, optional: boolean, path: string, family: Family | undefined): Missing {
    if (nullable) return "null";
    if (optional) return "undefined";
    const isRow = path === "" && (family === "object" || family === "tuple" || family === "row");
    return this.context.knowsNulls || isRow ? "never" : "null";
  }

  private ofFamily(
    family: Exclude<Family, "none">,
    types: readonly ts.Type[],
    missing: Missing,
    path: string,
    refuse: (problem: string) => never,
  ): StoredShape {
    const { checker } = this.context;
    const argumentsOf = (type: ts.Type): readonly ts.Type[] => checker.getTypeArguments(type as ts.TypeReference);
    const argument = (i: number, suffix: string): StoredShape =>
      this.shape(
        types.map((type) => argumentsOf(type)[i]),
        path + suffix,
      );
    switch (family) {
      case "row":
        return { kind: family, missing };
      case "array":
        return { kind: family, missing, element: this.shape(types.flatMap(argumentsOf), `${path}[]`) };
      case "map":
        return { kind: family, missing, key: argument(0, "[key]"), value: argument(1, "[value]") };
      case "record": {
        const values = types.map((type) => type.getStringIndexType() as ts.Type);
        return { kind: family, missing, value: this.shape(values, `${path}[value]`) };
      }
      case "tuple": {
        const items = argumentsOf(types[0]);
        if (types.some((type) => argumentsOf(type).length !== items.length)) refuse("is a tuple of varying length");
        return { kind: family, missing, items: items.map((_, i) => argument(i, `[${i}]`)) };
      }
      case "object":
        return this.objectShape(types, missing, path, refuse);
      default:
        return { kind: family, missing, type: SCALAR_TYPES[family] };
    }
  }

  /** A union of plain objects has the fields of all of them, optional where one lacks them. */
  private objectShape(
    types: readonly ts.Type[],
    missing: Missing,
    path: string,
    refuse: (problem: string) => never,
  ): StoredShape {
    const { checker } = this.context;
    const owner = types.map((type) => type.getSymbol()).find((symbol) => symbol && symbol.flags & ts.SymbolFlags.Class);
    if (owner !== undefined && types.some((type) => type.getSymbol() !== owner)) refuse("may be of several classes");
    const fields = new Map<string, ts.Symbol[]>();
    for (const field of types.flatMap((type) => fieldsOf(type, checker))) {
      if (/^(#|__@)/.test(field.name))
        refuse(`has the member ${checker.symbolToString(field)}, which no column can hold`);
      fields.set(field.name, [...(fields.get(field.name) ?? []), field]);
    }
    if (fields.size === 0) refuse(`has the type ${checker.typeToString(types[0])}, which has no fields`);
    const members = [...fields].map(([name, symbols]) => {
      const optional = symbols.length < types.length || symbols.some(({ flags }) => flags & ts.SymbolFlags.Optional);
      const fieldTypes = symbols.map((symbol) => checker.getTypeOfSymbol(symbol));
      return { name, shape: this.shape(fieldTypes, path === "" ? name : `${path}.${name}`, optional) };
    });
    if (owner === undefined) return { kind: "object", missing, members };
    const getter =
      this.context.classGetter(owner) ??
      refuse(`is of the class ${checker.typeToString(types[0])}, which this file does not import and use as a value`);
    return { kind: "object", missing, members, class: getter };
  }
}
