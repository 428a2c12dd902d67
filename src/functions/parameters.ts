import {
  arrayType,
  type DataType,
  DOUBLE,
  type Field,
  INT,
  isIntegral,
  isNumeric,
  mapType,
  TIMESTAMP,
  VOID,
} from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import { literal } from "../plan/build-expression.js";
import type { Expression, Literal } from "../plan/expression.js";

/** A set of types. An argument of one of them is left as it is. */
export interface TypeFamily {
  readonly kind: "family";
  readonly name: string;
  readonly has: (type: DataType) => boolean;
  /** What a bare NULL is cast to. */
  readonly ofNull?: DataType;
  /** What an argument of some other type is cast to, if anything. */
  readonly ofOther?: (type: DataType) => DataType | undefined;
}

export type Accepted = DataType | TypeFamily;

export interface Parameter {
  readonly name: string;
  /** An argument of none of these types is cast to the first that it can be. `earlier` have been cast already. */
  readonly accepts: readonly Accepted[] | ((earlier: readonly Expression[]) => readonly Accepted[]);
  /** Whether it is cast to the type that all such arguments of the call have in common. */
  readonly isCommon?: boolean;
  readonly isOptional?: boolean;
  /** Whether it takes any number of arguments: at least one, unless it is optional. */
  readonly repeats?: boolean;
  readonly defaultValue?: Literal;
  readonly isConstant?: boolean;
  /** Whether `firesteel/functions` takes a string here as text, and not as the name of a column. */
  readonly isText?: boolean;
  readonly lambda?: LambdaSignature;
}

/** What a lambda is given. */
export interface LambdaSignature {
  /** For the editor. */
  readonly names: readonly string[];
  /** A lambda may leave out the parameters after this many. */
  readonly required: number;
  parameters(earlier: readonly Expression[], settings: Settings): readonly Field[];
}

type Traits = Omit<Parameter, "name">;
export type ParameterSpec = Accepted | Traits;

function traitsOf(spec: ParameterSpec): Traits {
  return "kind" in spec ? { accepts: [spec] } : spec;
}

export function parameterOf(name: string, spec: ParameterSpec): Parameter {
  return { name, ...traitsOf(spec) };
}

function family(name: string, has: TypeFamily["has"], ofNull?: DataType, ofOther?: TypeFamily["ofOther"]): TypeFamily {
  return { kind: "family", name, has, ofNull, ofOther };
}

export function isAnsiInterval({ kind }: DataType): boolean {
  return kind === "year_month_interval" || kind === "day_time_interval";
}

export function isInterval(type: DataType): boolean {
  return type.kind === "interval" || isAnsiInterval(type);
}

export function isTimestamp({ kind }: DataType): boolean {
  return kind === "timestamp" || kind === "timestamp_ntz";
}

export const ANY: TypeFamily = family("any type", () => true);
export const NUMERIC: TypeFamily = family("NUMERIC", isNumeric, DOUBLE, ({ kind }) =>
  kind === "string" ? DOUBLE : undefined,
);
export const INTEGRAL: TypeFamily = family("an integer", isIntegral, INT);
export const SMALL_INTEGER: TypeFamily = family(
  "INT",
  (type) => isIntegral(type) && type.kind !== "bigint",
  INT,
  ({ kind }) => (kind === "string" ? INT : undefined),
);
export const ANSI_INTERVAL: TypeFamily = family("a year-month or day-time INTERVAL", isAnsiInterval);
export const ANY_TIMESTAMP: TypeFamily = family("TIMESTAMP", isTimestamp, TIMESTAMP, ({ kind }) =>
  kind === "string" || kind === "date" ? TIMESTAMP : undefined,
);
export const ARRAY: TypeFamily = family("ARRAY", ({ kind }) => kind === "array", arrayType(VOID));
export const MAP: TypeFamily = family("MAP", ({ kind }) => kind === "map", mapType(VOID, VOID));

/** Any type, so long as all of a call's `T` arguments have one in common, to which they are cast. */
export const T: ParameterSpec = { accepts: [ANY], isCommon: true };

/** The type itself or a bare NULL, with no implicit cast. */
export function exactly(type: DataType): TypeFamily {
  return family(type.kind.toUpperCase(), ({ kind }) => kind === type.kind, type);
}

export function oneOf(...accepts: Accepted[]): ParameterSpec {
  return { accepts };
}

/** A parameter whose type follows from the arguments before it. */
export function typedBy(type: (earlier: readonly Expression[]) => Accepted): ParameterSpec {
  return { accepts: (earlier) => [type(earlier)] };
}

/** If it is left out, the function gets one argument fewer. */
export function optional(spec: ParameterSpec): ParameterSpec {
  return { ...traitsOf(spec), isOptional: true };
}

/** If it is left out, the function gets `value`, which generated column names show too. */
export function withDefault(type: DataType, value: Datum): ParameterSpec {
  return { accepts: [type], isOptional: true, defaultValue: literal(value, type) };
}

export function repeated(spec: ParameterSpec): ParameterSpec {
  return { ...traitsOf(spec), repeats: true };
}

/** The argument must read no column. The function gets it as a literal. */
export function constant(spec: ParameterSpec): ParameterSpec {
  return { ...traitsOf(spec), isConstant: true, isText: true };
}

/** Spark's Scala function takes a plain string here, and not the name of a column. */
export function text(spec: ParameterSpec): ParameterSpec {
  return { ...traitsOf(spec), isText: true };
}

/** A lambda whose body is cast to `result`. It must take all the parameters, unless fewer are `required`. */
export function lambdaOf(
  names: readonly string[],
  parameters: LambdaSignature["parameters"],
  { required = names.length, result = ANY }: { readonly required?: number; readonly result?: ParameterSpec } = {},
): ParameterSpec {
  return { ...traitsOf(result), lambda: { names, required, parameters } };
}
