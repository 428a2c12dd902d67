import {
  arrayType,
  BIGINT,
  childTypes,
  type DataType,
  DOUBLE,
  field,
  isDatetime,
  isFloating,
  isIntegral,
  isNumeric,
  mapType,
  STRING,
  structType,
  VOID,
} from "../core/data-types.js";
import type { Settings } from "../core/settings.js";
import { literal } from "../plan/build-expression.js";
import type { CastMode, Expression } from "../plan/expression.js";
import { DAY_TIME_FIELDS, YEAR_MONTH_FIELDS } from "../text/intervals.js";
import { asDecimalType, widerDecimal } from "./arithmetic/decimal-types.js";
import { mayBecomeNull } from "./cast/cast-rules.js";
import { isSameExactly, resolveCast } from "./cast/resolve-cast.js";
import { numberConversion } from "./cast/to-number.js";
import { differentTypes } from "./mismatch.js";
import { isAnsiInterval } from "./parameters.js";

/** How the session treats overflow and values that do not convert. */
export function sessionMode({ ansi }: Settings): CastMode {
  return ansi ? "ansi" : "legacy";
}

/** A cast that the user did not write. A literal that is NULL, or a number that converts, stays a literal. */
export function coerceTo(expression: Expression, type: DataType, settings: Settings): Expression {
  if (isSameExactly(expression.type, type)) return expression;
  if (expression.kind === "Literal") {
    if (expression.value === null) return literal(null, type);
    const isNumber = isNumeric(expression.type) && isNumeric(type);
    const value = isNumber ? numberConversion(expression.type, type, "ansi")(expression.value as never) : undefined;
    if (value !== undefined) return literal(value, type);
  }
  return resolveCast(expression, type, sessionMode(settings));
}

/** The expressions cast to their common type. If they have none, the error names `owner`. */
export function toCommonType(expressions: readonly Expression[], settings: Settings, owner = "values"): Expression[] {
  const types = expressions.map(({ type }) => type);
  const type = commonType(types, settings);
  if (type === undefined) throw differentTypes(owner, types);
  return expressions.map((expression) => coerceTo(expression, type, settings));
}

/** The type in which values of all the types can meet, as in a UNION, a CASE or an array. */
export function commonType(types: readonly DataType[], settings: Settings): DataType | undefined {
  // Outside ANSI mode a string joins types that have nothing else in common, so it must be met first.
  const ordered = settings.ansi ? types : [...types.filter(holdsStrings), ...types.filter((t) => !holdsStrings(t))];
  return ordered.reduce<DataType | undefined>((a, b) => a && widerType(a, b, settings), VOID);
}

/** Like `commonType`, but a string meets only strings. */
export function strictCommonType(types: readonly DataType[], settings: Settings): DataType | undefined {
  const common = commonType(types, settings);
  return common && types.every((type) => keepsStrings(type, common)) ? common : undefined;
}

function keepsStrings(from: DataType, to: DataType): boolean {
  if (from.kind === "void") return true;
  const targets = childTypes(to);
  return (
    (from.kind === "string") === (to.kind === "string") &&
    childTypes(from).every((child, i) => keepsStrings(child, targets[i]))
  );
}

function holdsStrings(type: DataType): boolean {
  return type.kind === "array" ? holdsStrings(type.element) : type.kind === "string";
}

export function isAtomic({ kind }: DataType): boolean {
  return !["void", "array", "map", "struct", "interval", "object"].includes(kind);
}

const NUMBER_ORDER = ["tinyint", "smallint", "int", "bigint", "float", "double"];
const DATETIME_ORDER = ["date", "timestamp_ntz", "timestamp"];
const FIELD_ORDER: readonly string[] = [...YEAR_MONTH_FIELDS, ...DAY_TIME_FIELDS];

function widerType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  if (a.kind === "void") return b;
  if (b.kind === "void" || a === b) return a;
  if (a.kind === b.kind && a.kind !== "decimal") return widerOfKind(a, b, settings);
  const later = (order: readonly string[]): DataType => (order.indexOf(a.kind) > order.indexOf(b.kind) ? a : b);
  if (isNumeric(a) && isNumeric(b)) {
    if (a.kind !== "decimal" && b.kind !== "decimal") {
      return settings.ansi && later(NUMBER_ORDER).kind === "float" ? DOUBLE : later(NUMBER_ORDER);
    }
    return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(asDecimalType(a), asDecimalType(b));
  }
  if (isDatetime(a) && isDatetime(b)) return later(DATETIME_ORDER);
  if (a.kind === "string" || b.kind === "string") return withString(a.kind === "string" ? b : a, settings);
  return undefined;
}

function withString(other: DataType, { ansi }: Settings): DataType | undefined {
  if (!isAtomic(other)) return undefined;
  if (!ansi) return other.kind === "boolean" || other.kind === "binary" ? undefined : STRING;
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isAnsiInterval(other) ? undefined : other;
}

function widerOfKind(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  const addsNull = (x: DataType, y: DataType, to: DataType): boolean =>
    [x, y].some((from) => from.kind !== "void" && mayBecomeNull(from, to, sessionMode(settings)));
  if (a.kind === "array" && b.kind === "array") {
    const element = widerType(a.element, b.element, settings);
    return element && arrayType(element, a.containsNull || b.containsNull || addsNull(a.element, b.element, element));
  }
  if (a.kind === "map" && b.kind === "map") {
    const [key, value] = [widerType(a.key, b.key, settings), widerType(a.value, b.value, settings)];
    if (key === undefined || value === undefined) return undefined;
    // A key cannot be NULL, so Spark refuses a cast that could give NULL in any mode.
    if ([a.key, b.key].some((from) => from.kind !== "void" && mayBecomeNull(from, key, "legacy"))) return undefined;
    return mapType(key, value, a.valueContainsNull || b.valueContainsNull || addsNull(a.value, b.value, value));
  }
  if (a.kind === "struct" && b.kind === "struct") {
    if (a.fields.length !== b.fields.length) return undefined;
    const fields = a.fields.flatMap((x, i) => {
      const y = b.fields[i];
      const type = x.name.toLowerCase() === y.name.toLowerCase() ? widerType(x.type, y.type, settings) : undefined;
      return type ? [field(x.name, type, x.nullable || y.nullable || addsNull(x.type, y.type, type))] : [];
    });
    return fields.length === a.fields.length ? structType(fields) : undefined;
  }
  if (!("start" in a && "start" in b)) return a;
  const used = FIELD_ORDER.filter((name) => [a.start, a.end, b.start, b.end].some((given) => given === name));
  return { kind: a.kind, start: used[0], end: used[used.length - 1] } as DataType;
}
