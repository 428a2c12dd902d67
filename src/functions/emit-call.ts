import type { Code } from "../compile/code.js";
import { datumOrNull, present, type Value } from "../compile/value.js";
import type { Call, Expression, Lambda } from "../plan/expression.js";
import { mayFail, mayFailStrictly } from "../plan/expression-properties.js";
import type { ComputedFunction } from "./define.js";

/** Evaluates a call's arguments and runs the function on them, unless one is NULL and it takes no NULLs. */
export function emitCall(code: Code, fn: ComputedFunction, call: Call): Value {
  const { args, type, nullable, data } = call;
  const info = { args, type, nullable, data, settings: code.settings };

  function compute(values: readonly Value[]): Value | string {
    if ("emit" in fn) return fn.emit(code, values, info);
    const datums = values.map((value) => (fn.takesNulls ? datumOrNull(value) : value.datum));
    const source = `${code.bind(fn.evaluate(info), fn.name)}(${datums.join(", ")})`;
    return code.fromDatum(type, source, nullable && fn.nullable !== undefined);
  }

  // As in Spark, an argument that could fail is not evaluated once an earlier one is NULL.
  function continueFrom(known: readonly Value[]): Value {
    const values = [...known];
    do {
      if (values.length < args.length) values.push(emitArgument(code, args[values.length]));
    } while (values.length < args.length && (fn.takesNulls || !isSkippable(args[values.length])));
    const tested = fn.takesNulls ? [] : values.slice(known.length);
    return code.propagateNull(type, tested, () =>
      values.length < args.length ? continueFrom(values) : compute(values),
    );
  }

  return continueFrom([]);
}

function isSkippable(arg: Expression): boolean {
  return mayFail(arg) && !mayFailStrictly(arg);
}

function emitArgument(code: Code, arg: Expression): Value {
  return arg.kind === "Lambda" ? emitLambda(code, arg) : code.evaluate(arg);
}

/** Declares a function of datums. */
function emitLambda(code: Code, { parameters, args: [body] }: Lambda): Value {
  const name = code.name("lambda");
  const names = parameters.map((parameter) => {
    const variable = code.name("item");
    code.define(parameter, () => code.fromDatum(parameter.type, variable, parameter.nullable));
    return variable;
  });
  code.block(`function ${name}(${names.join(", ")})`, () => code.line(`return ${datumOrNull(code.evaluate(body))};`));
  return present(name);
}
