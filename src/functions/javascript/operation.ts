import type { Code } from "../../compile/code.js";
import type { SourceWriter } from "../../compile/source-writer.js";
import type { Value } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import { Decimal } from "../../core/decimal.js";
import { toWide } from "../../core/wide.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { defineFunction, type SqlFunction, type TypedCall, typeOfFirst } from "../define.js";
import { ANY, optional, repeated } from "../parameters.js";
import { lambdaFailure } from "./failure.js";

/**
 * What JavaScript is given for an argument: the datum itself, the value that it stands for (a date's datum is its
 * milliseconds here), or a constant that has no datum. The argument is then only that constant's text, for plans.
 */
export type Passing = "datum" | "bigint" | "date" | "decimal" | { readonly constant: unknown };

/** A call that passes datums and cannot throw has no `data`. */
export interface OperationData {
  readonly passing?: readonly Passing[];
  /** Where the user wrote the call, if it can throw. */
  readonly place?: string;
}

type Emit = (code: Code, values: readonly Value[], call: TypedCall) => Value | string;

/**
 * The function `js.<name>`. Only the lambda compiler calls these, and it states each call's type and failure itself,
 * since those depend on what it knows of the arguments.
 */
export function defineJavaScript(name: string, emit: Emit, takesNulls = false): SqlFunction {
  return defineFunction({
    name: `js.${name}`,
    internal: true,
    summary: `JavaScript's ${name}.`,
    parameters: { values: optional(repeated(ANY)) },
    returns: typeOfFirst,
    failure: "strict",
    takesNulls,
    emit,
  });
}

/** `missing` if the source may give `null` or `undefined`; otherwise what it gives in place of a datum. */
export type Yield = "datum" | "missing" | "bigint" | "decimal";

/** A function that is one JavaScript expression. `write` gets the names of its arguments. */
export function operation(
  name: string,
  write: (args: readonly string[], code: Code) => string,
  gives: Yield = "datum",
): SqlFunction {
  return defineJavaScript(name, (code, values, { args, type, data }) => {
    const { passing = [], place } = (data ?? {}) as OperationData;
    const passed = values.map((value, i) => pass(code, value, args[i].type, passing[i] ?? "datum"));
    const source = datumOf(code, write(passed, code), gives);
    return code.fromDatum(type, place === undefined ? source : guarded(code, source, place), gives === "missing");
  });
}

/** Writes code that runs `source` and reports what it throws as a lambda's failure. Gives the result's name. */
export function guarded(code: SourceWriter, source: string, place: string): string {
  const result = code.variable("result", "0");
  const failure = `${code.bind(lambdaFailure)}(${code.bind(place, "place")}, thrown)`;
  code.line(`try { ${result} = ${source}; } catch (thrown) { throw ${failure}; }`);
  return result;
}

function pass(code: Code, value: Value, type: DataType, passing: Passing): string {
  if (typeof passing === "object") return code.bind(passing.constant);
  const datum = code.hold(value);
  switch (passing) {
    case "datum":
      return datum;
    case "bigint":
      return `BigInt(${datum})`;
    case "date":
      return `new Date(${datum})`;
    case "decimal":
      return `new ${code.bind(Decimal)}(BigInt(${datum}), ${code.bind(scaleOf(type), "scale")})`;
  }
}

function datumOf(code: Code, source: string, gives: Yield): string {
  if (gives === "datum") return source;
  if (gives === "missing") return `(${source}) ?? null`;
  return `${code.bind(toWide)}(${gives === "decimal" ? `(${source}).unscaled` : source})`;
}
