import type { Code } from "../compile/code.js";
import type { Value } from "../compile/value.js";
import type { DataType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import type { AggregateCall, Call, Expression, Failure, SortKey } from "../plan/expression.js";
import type { Display } from "./display.js";
import { type Parameter, type ParameterSpec, parameterOf } from "./parameters.js";

/** A call whose arguments have been cast to what the parameters ask for. Those that must be constant are literals. */
export interface CallInfo {
  readonly args: readonly Expression[];
  readonly settings: Settings;
  /** Whatever was given to `buildCall`. */
  readonly data?: unknown;
}

export interface TypedCall extends CallInfo {
  readonly type: DataType;
  readonly nullable: boolean;
}

export interface RewriteContext {
  /** The name or alias that was called. */
  readonly name: string;
  readonly settings: Settings;
  readonly distinct: boolean;
  /** The keys of WITHIN GROUP, if the function `takesOrder`. */
  readonly order: readonly SortKey[];
  /** A random BIGINT that is the same whenever this call, as written, is resolved again. */
  seed(): Expression;
  /** For each argument, its name if it is a column, a field or an alias. */
  readonly labels: readonly (string | undefined)[];
  /** A call of another function, as if it had been written in SQL. */
  apply(name: string, ...args: Expression[]): Expression;
  /** The expression as a literal, if it is constant and does not fail. Otherwise the expression itself. */
  fold(expression: Expression): Expression;
  /** A call of an accumulator, with this call's FILTER, and its DISTINCT unless `options` says otherwise. */
  aggregate(
    accumulator: string,
    args: readonly Expression[],
    type: DataType,
    options?: Partial<Pick<AggregateCall, "nullable" | "distinct" | "data">>,
  ): Expression;
}

type Property<T, From> = T | ((call: From) => T);

interface Description {
  /** In lower case. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** For the reference and the editor. */
  readonly summary: string;
  /** By name, in order. A plain type stands for a parameter that is implicitly cast to it. */
  readonly parameters: Readonly<Record<string, ParameterSpec>>;
  /** Whether an argument may be written `name => value`. Spark allows that for few functions. */
  readonly takesNames?: boolean;
  /** Whether it may be followed by `WITHIN GROUP (ORDER BY ...)`. */
  readonly takesOrder?: boolean;
  /** Hidden from SQL and the reference. It may have the name of a public function that rewrites into it. */
  readonly internal?: boolean;
  /** The names that Spark's Scala API lacks, and so `firesteel/functions` too. */
  readonly sqlOnly?: readonly string[];
  /** How a generated column name shows a call. The default is `name(a, b)`, with the alias that was called. */
  readonly display?: Display;
  /** What follows SELECT, and its result as `show()` prints it. They run as tests. */
  readonly examples?: readonly (readonly [sql: string, result: string])[];
}

/** A function that stands for other expressions. */
interface Rewritten {
  readonly isAggregate?: boolean;
  rewrite(args: readonly Expression[], context: RewriteContext): Expression;
}

interface Computed {
  /** Checks and casts the arguments, where the parameters cannot say how. It runs before `returns`. */
  prepare?(args: readonly Expression[], context: RewriteContext): readonly Expression[];
  readonly returns: Property<DataType, CallInfo>;
  /** `none` is a promise that no argument makes it throw, which lets the optimizer move it. */
  readonly failure: Property<Failure, CallInfo & { readonly type: DataType }>;
  /** Whether the implementation can itself give NULL. */
  readonly nullable?: Property<boolean, CallInfo & { readonly type: DataType }>;
  /** Whether the implementation sees NULL arguments. If not, any NULL argument makes the result NULL. */
  readonly takesNulls?: boolean;
  /** True unless stated. */
  readonly deterministic?: boolean;
  /** Whether it mixes in something random, and yet is allowed wherever a deterministic function is. */
  readonly isSalted?: boolean;
}

/**
 * `evaluate` runs once for each call, and gives the function of datums that generated code runs for each row.
 * A lambda argument arrives as a function of datums. Only a function that declares `nullable` may give `null`.
 */
type Evaluated =
  | { readonly nullable?: undefined; evaluate(call: TypedCall): (...datums: never[]) => NonNullable<Datum> }
  | { readonly nullable: Computed["nullable"]; evaluate(call: TypedCall): (...datums: never[]) => Datum };

/** `emit` writes inline code, and gives the result: a value, or the source of a datum that is not NULL. */
interface Emitted {
  emit(code: Code, values: readonly Value[], call: TypedCall): Value | string;
}

type Implementation = Computed & (Evaluated | Emitted);
type Defined<Body> = Omit<Description, "parameters"> & { readonly parameters: readonly Parameter[] } & Body;

/** A function that a `Call` node can name. */
export type ComputedFunction = Defined<Implementation>;
export type SqlFunction = Defined<Rewritten> | ComputedFunction;

/** Declares a function, with exactly one of `rewrite`, `evaluate` and `emit`. Add it to its family's list. */
export function defineFunction(declaration: Description & Rewritten): SqlFunction;
export function defineFunction(declaration: Description & Implementation): ComputedFunction;
export function defineFunction(declaration: Description & (Rewritten | Implementation)): SqlFunction {
  const parameters = Object.entries(declaration.parameters).map(([name, spec]) => parameterOf(name, spec));
  return { ...declaration, parameters };
}

/** For `returns`: the type of the first argument. */
export function typeOfFirst({ args }: CallInfo): DataType {
  return args[0].type;
}

/** For `failure` and `nullable`: bad input is an error in ANSI mode, and NULL outside it. */
export const FAILS_IF_ANSI: Pick<Computed, "failure"> & { readonly nullable: (call: CallInfo) => boolean } = {
  failure: ({ settings }) => (settings.ansi ? "sql" : "none"),
  nullable: ({ settings }) => !settings.ansi,
};

function read<T extends boolean | string | DataType, From>(property: Property<T, From>, call: From): T {
  return typeof property === "function" ? property(call) : property;
}

/** A call of a function with arguments that already have the right types. `type` overrides what it `returns`. */
export function buildCall(
  fn: ComputedFunction,
  args: readonly Expression[],
  settings: Settings,
  options: { readonly data?: unknown; readonly type?: DataType } = {},
): Call {
  const { data, type = read(fn.returns, { args, settings, data }) } = options;
  const call = { args, settings, data, type };
  const propagatesNull = !fn.takesNulls;
  const hasNullable = args.some((arg) => arg.nullable && arg.kind !== "Lambda");
  return {
    kind: "Call",
    name: fn.name,
    type,
    nullable: read(fn.nullable ?? false, call) || (propagatesNull && hasNullable),
    args,
    failure: read(fn.failure, call),
    deterministic: fn.deterministic ?? true,
    isSalted: fn.isSalted,
    propagatesNull,
    data,
  };
}
