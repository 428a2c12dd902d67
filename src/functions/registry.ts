import { evaluateConstant } from "../compile/constant.js";
import type { Library } from "../compile/library.js";
import { FiresteelError, internalError, notImplemented } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import { literal } from "../plan/build-expression.js";
import type { Expression, Literal } from "../plan/expression.js";
import { isConstant } from "../plan/expression-properties.js";
import { valueFormatter } from "../text/values.js";
import { ACCUMULATORS } from "./accumulators/index.js";
import { emitCast } from "./cast/emit-cast.js";
import { type Argument, coerceArguments } from "./coerce-arguments.js";
import { buildCall, type ComputedFunction, type RewriteContext, type SqlFunction } from "./define.js";
import { asCalled, lambdaText, type WrittenKey } from "./display.js";
import { emitCall } from "./emit-call.js";
import { FAMILIES } from "./families.js";
import { type ArgumentNames, matchArguments, positionalOnly } from "./match-arguments.js";
import { seedFor } from "./random/seeds.js";
import { isSparkFunction } from "./spark-names.js";

function byName<F extends SqlFunction>(functions: readonly F[]): ReadonlyMap<string, F> {
  const entries = new Map<string, F>();
  for (const fn of functions) {
    entries.set(fn.name, fn);
    for (const alias of fn.aliases ?? []) entries.set(alias, fn);
  }
  return entries;
}

const ALL = Object.values(FAMILIES).flat();
const PUBLIC = byName(ALL.filter((fn) => !fn.internal));
const INTERNAL = byName(ALL.filter((fn) => fn.internal));
const COMPUTED = byName(ALL.filter((fn): fn is ComputedFunction => !("rewrite" in fn)));

function registered<T>(entries: ReadonlyMap<string, T>, name: string): T {
  const entry = entries.get(name);
  if (entry === undefined) throw internalError(`The library has nothing named ${name}.`);
  return entry;
}

export const library: Library = {
  emitCall: (code, call) => emitCall(code, registered(COMPUTED, call.name), call),
  emitCast,
  accumulator: (name) => registered(ACCUMULATORS, name),
};

export interface CallOptions {
  readonly distinct?: boolean;
  /** An aggregate's FILTER condition, which is a BOOLEAN. */
  readonly filter?: Expression;
  readonly names?: ArgumentNames;
  /** The call as written, which a DataFrame keeps from one action to the next. */
  readonly source?: object;
  readonly labels?: RewriteContext["labels"];
  /** The keys of WITHIN GROUP. */
  readonly order?: readonly WrittenKey[];
}

/** A call of a public function, by a name in any case, with its arguments cast and any rewrite done. */
export function resolveCall(
  name: string,
  args: readonly Argument[],
  settings: Settings,
  options: CallOptions = {},
): Expression {
  return resolve(publicFunction(name), name.toLowerCase(), args, settings, options);
}

/** Like `resolveCall`, for the functions that SQL cannot name, such as `get_array_item` and `get_map_value`. */
export function resolveInternalCall(name: string, args: readonly Argument[], settings: Settings): Expression {
  return resolve(registered(INTERNAL, name), name, args, settings, {});
}

export function isAggregateFunction(name: string): boolean {
  const fn = PUBLIC.get(name.toLowerCase());
  return fn !== undefined && "rewrite" in fn && fn.isAggregate === true;
}

/** A call as a generated column name shows it. `args` are those given to `resolveCall`; `filter` is its text. */
export function displayCall(
  name: string,
  argTexts: readonly string[],
  args: readonly Expression[],
  options: Omit<CallOptions, "filter"> & { readonly filter?: string } = {},
): string {
  const { parameters, display = asCalled } = publicFunction(name);
  const matches = matchArguments(name, parameters, argTexts.length, options.names);
  const text = display({
    name: name.toLowerCase(),
    texts: matches.map(({ parameter, position }) =>
      position === undefined
        ? defaultText(parameter.defaultValue as Literal)
        : parameter.lambda && args[position].kind !== "Lambda"
          ? lambdaText(argTexts[position], parameter.lambda.required)
          : argTexts[position],
    ),
    args: matches.map(({ parameter, position }) =>
      position === undefined ? (parameter.defaultValue as Expression) : args[position],
    ),
    distinct: options.distinct ?? false,
    order: options.order,
  });
  return options.filter === undefined ? text : `${text} FILTER (WHERE ${options.filter})`;
}

function defaultText({ value, type }: Literal): string {
  return value === null ? "NULL" : valueFormatter(type, "Z", "cast")(value);
}

export function publicFunctionNames(): string[] {
  return [...PUBLIC.keys()];
}

export function publicFunction(name: string): SqlFunction {
  const fn = PUBLIC.get(name.toLowerCase());
  if (fn !== undefined) return fn;
  if (isSparkFunction(name.toLowerCase())) throw notImplemented(`Spark's function \`${name}\``);
  const names = [...PUBLIC.keys()].filter((known) => /^\w/.test(known));
  throw new FiresteelError("UNRESOLVED_ROUTINE", `There is no function \`${name}\`.${didYouMean(name, names)}`);
}

function resolve(
  fn: SqlFunction,
  name: string,
  written: readonly Argument[],
  settings: Settings,
  options: CallOptions,
): Expression {
  if ((options.distinct || options.filter) && !isAggregateFunction(name)) {
    const detail = `\`${name}\` is not an aggregate, so it takes no ${options.distinct ? "DISTINCT" : "FILTER"}.`;
    throw new FiresteelError("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", detail);
  }
  if (options.order !== undefined && !fn.takesOrder) {
    throw new FiresteelError(
      "INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX",
      `\`${name}\` takes no WITHIN GROUP.`,
    );
  }
  if (!fn.takesNames && options.names?.some((given) => given !== undefined)) throw positionalOnly(name);
  const matches = matchArguments(name, fn.parameters, written.length, options.names);
  const args = coerceArguments(matches, written, { name, settings, constant: (arg) => asConstant(arg, settings) });
  const context = rewriteContext(name, settings, options);
  return "rewrite" in fn ? fn.rewrite(args, context) : buildCall(fn, fn.prepare?.(args, context) ?? args, settings);
}

function asConstant(expression: Expression, settings: Settings): Expression | undefined {
  if (!isConstant(expression)) return undefined;
  return literal(evaluateConstant(expression, library, settings), expression.type);
}

function rewriteContext(
  name: string,
  settings: Settings,
  { distinct = false, filter, order = [], labels = [], source }: CallOptions,
): RewriteContext {
  return {
    name,
    settings,
    distinct,
    order,
    seed: () => seedFor(source),
    labels,
    apply: (other, ...args) => resolveCall(other, args, settings),
    fold: (expression) => {
      try {
        return asConstant(expression, settings) ?? expression;
      } catch (error) {
        // No row may ever reach it, so the error is left for the one that does.
        if (error instanceof FiresteelError) return expression;
        throw error;
      }
    },
    aggregate: (accumulator, args, type, options) => ({
      kind: "AggregateCall",
      name: accumulator,
      type,
      nullable: true,
      args: filter === undefined ? args : [...args, filter],
      distinct,
      filtered: filter !== undefined,
      ...options,
    }),
  };
}
