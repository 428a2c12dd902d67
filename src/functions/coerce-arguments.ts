import { type DataType, type Field, isDatetime, isNumeric, sameType, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { lambda } from "../plan/build-expression.js";
import type { Expression, Lambda } from "../plan/expression.js";
import { coerceTo, isAtomic, toCommonType } from "./coercion.js";
import type { Match } from "./match-arguments.js";
import { mismatch, unexpectedType } from "./mismatch.js";
import type { Accepted, LambdaSignature, Parameter } from "./parameters.js";

/** A lambda in SQL text. Its body cannot be resolved until the function says what its parameters are. */
export interface UnboundLambda {
  readonly kind: "UnboundLambda";
  readonly arity: number;
  bind(parameters: readonly Field[]): Lambda;
}

export type Argument = Expression | UnboundLambda;

export interface Coercion {
  readonly name: string;
  readonly settings: Settings;
  /** The expression as a literal, or `undefined` if it is not constant. */
  constant(expression: Expression): Expression | undefined;
}

/** The arguments as the parameters ask for them: in order, with defaults, cast, and folded if they must be constant. */
export function coerceArguments(
  matches: readonly Match[],
  args: readonly Argument[],
  coercion: Coercion,
): Expression[] {
  const result: Expression[] = [];
  for (const { parameter, position } of matches) {
    const arg = position === undefined ? (parameter.defaultValue as Expression) : args[position];
    result.push(coerceArgument(parameter, arg, result, coercion));
  }
  const common = [...matches.keys()].filter((i) => matches[i].parameter.isCommon);
  const unified = toCommonType(
    common.map((i) => result[i]),
    coercion.settings,
    coercion.name,
  );
  for (const [k, i] of common.entries()) result[i] = unified[k];
  return result;
}

function coerceArgument(parameter: Parameter, arg: Argument, earlier: Expression[], coercion: Coercion): Expression {
  const { name, settings } = coercion;
  const accepts = typeof parameter.accepts === "function" ? parameter.accepts(earlier) : parameter.accepts;
  const cast = (value: Expression): Expression => implicitCast(value, accepts, settings, name, earlier.length);
  if (parameter.lambda !== undefined) {
    const bound = bindLambda(coercion, parameter.lambda, arg, earlier);
    return lambda(bound.parameters, cast(bound.args[0]));
  }
  if (arg.kind === "UnboundLambda" || arg.kind === "Lambda") {
    const detail = `\`${name}\` takes no lambda as argument ${earlier.length + 1}.`;
    throw new FiresteelError("INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION", detail);
  }
  const value = parameter.isConstant ? coercion.constant(cast(arg)) : cast(arg);
  if (value !== undefined) return value;
  throw mismatch("NON_FOLDABLE_INPUT", name, `\`${parameter.name}\` must be a constant, but it depends on the row.`);
}

function bindLambda(
  { name, settings }: Coercion,
  { required, parameters }: LambdaSignature,
  arg: Argument,
  earlier: readonly Expression[],
): Lambda {
  if (arg.kind === "Lambda") return arg;
  // Spark takes any other expression as a lambda that ignores what it is given.
  if (arg.kind !== "UnboundLambda") return lambda([], arg) as Lambda;
  const fields = parameters(earlier, settings);
  if (arg.arity >= required && arg.arity <= fields.length) return arg.bind(fields.slice(0, arg.arity));
  const detail = `The lambda of \`${name}\` has ${arg.arity} parameters. Give it ${fields.length}.`;
  throw new FiresteelError("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH", detail);
}

/** `value` as one of the accepted types. It is the argument of `name` at `position`, counted from 0. */
export function implicitCast(
  value: Expression,
  accepts: readonly Accepted[],
  settings: Settings,
  name: string,
  position: number,
): Expression {
  const { type } = value;
  if (accepts.some((wanted) => (wanted.kind === "family" ? wanted.has(type) : sameType(wanted, type)))) return value;
  for (const wanted of accepts) {
    const target = wanted.kind === "family" ? (type.kind === "void" ? wanted.ofNull : wanted.ofOther?.(type)) : wanted;
    if (target !== undefined && castsImplicitly(type, target, settings)) return coerceTo(value, target, settings);
  }
  const names = accepts.map((wanted) => (wanted.kind === "family" ? wanted.name : typeSql(wanted)));
  throw unexpectedType(name, position, names.join(" or "), type);
}

function castsImplicitly(from: DataType, to: DataType, settings: Settings): boolean {
  if (from.kind === "void" || sameType(from, to)) return true;
  if (from.kind === "array" && to.kind === "array") return castsImplicitly(from.element, to.element, settings);
  if (from.kind === "map" && to.kind === "map") {
    return castsImplicitly(from.key, to.key, settings) && castsImplicitly(from.value, to.value, settings);
  }
  if (to.kind === "string") return isAtomic(from) || (settings.ansi && from.kind === "interval");
  if (from.kind === "string") {
    return settings.ansi ? isAtomic(to) : isNumeric(to) || isDatetime(to) || to.kind === "binary";
  }
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}
