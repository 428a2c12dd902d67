import type { SqlFunction } from "../define.js";
import { operation, type Yield } from "./operation.js";

/** A function of JavaScript's standard library, or of `Decimal`, that generated code calls as it is. */
export interface StandardFunction {
  /** `Math.round`, `String.prototype.trim`. */
  readonly path: string;
  /** The name of its function in the library, after `js.`. */
  readonly name: string;
  readonly result: "string" | "strings" | "int" | "number" | "boolean" | "bigint" | "decimal";
  /** What it may give in place of a result. */
  readonly missing?: "null" | "undefined";
  /** Whether it throws for some values of its arguments, other than the receiver, and not only for some types. */
  readonly checksArguments?: boolean;
  /** Whether it may cut a surrogate pair: `always`, or only `byPattern` or by an argument that is not plain text. */
  readonly splits?: "always" | "byPattern";
}

type Traits = Omit<StandardFunction, "path" | "name" | "result">;

function declare(
  owner: string,
  result: StandardFunction["result"],
  names: string,
  traits?: Traits,
): StandardFunction[] {
  return names.split(/\s+/).map((name) => {
    const path = owner === "" ? name : `${owner}.${name}`;
    return { path, name: owner.endsWith(".prototype") ? name : path, result, ...traits };
  });
}

const STRING = "String.prototype";
const DATE = "Date.prototype";
const DECIMAL = "Decimal.prototype";
const CHECKS: Traits = { checksArguments: true };
const TIME_PARTS = "FullYear Month Date Hours Minutes Seconds Milliseconds";

const timeParts = (verb: string): string => TIME_PARTS.replace(/\w+/g, `${verb}$& ${verb}UTC$&`);

export const STANDARD_FUNCTIONS: readonly StandardFunction[] = [
  declare(STRING, "string", "trim trimStart trimEnd toUpperCase toLowerCase concat toString"),
  declare(STRING, "string", "toLocaleUpperCase toLocaleLowerCase normalize repeat", CHECKS),
  declare(STRING, "string", "slice substring substr charAt", { splits: "always" }),
  declare(STRING, "string", "at", { splits: "always", missing: "undefined" }),
  declare(STRING, "string", "padStart padEnd", { ...CHECKS, splits: "byPattern" }),
  declare(STRING, "string", "replace replaceAll", { splits: "byPattern" }),
  declare(STRING, "strings", "split", { splits: "byPattern" }),
  declare(STRING, "strings", "match", { ...CHECKS, splits: "always", missing: "null" }),
  declare(STRING, "boolean", "includes startsWith endsWith"),
  declare(STRING, "int", "indexOf lastIndexOf"),
  declare(STRING, "int", "search localeCompare", CHECKS),
  declare(STRING, "int", "codePointAt", { missing: "undefined" }),
  declare(STRING, "number", "charCodeAt"),
  declare("String", "string", "fromCharCode fromCodePoint", { ...CHECKS, splits: "always" }),
  declare("RegExp.prototype", "boolean", "test"),
  declare("RegExp.prototype", "strings", "exec", { splits: "always", missing: "null" }),
  declare("Number.prototype", "string", "toFixed toPrecision toExponential toString toLocaleString", CHECKS),
  declare("Number", "boolean", "isInteger isSafeInteger isFinite isNaN"),
  declare("BigInt.prototype", "string", "toString toLocaleString", CHECKS),
  declare("Boolean.prototype", "string", "toString"),
  declare("", "boolean", "isNaN isFinite"),
  declare("", "number", "Number parseInt parseFloat"),
  declare("", "bigint", "BigInt", CHECKS),
  declare("", "string", "encodeURI encodeURIComponent decodeURI decodeURIComponent", CHECKS),
  declare("Object", "boolean", "is"),
  declare("Math", "int", "clz32 imul"),
  declare(
    "Math",
    "number",
    `abs ceil floor round trunc sign min max pow sqrt cbrt hypot exp expm1 log log2 log10 log1p fround
    sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh`,
  ),
  declare("Date", "number", "UTC parse"),
  declare(DATE, "int", `${timeParts("get")} getDay getUTCDay`),
  declare(DATE, "number", `${timeParts("set")} setTime getTimezoneOffset`),
  declare(DATE, "string", "toISOString toString toDateString toTimeString toUTCString"),
  declare(DATE, "string", "toLocaleString toLocaleDateString toLocaleTimeString", CHECKS),
  declare(DECIMAL, "decimal", "negated abs round"),
  declare(DECIMAL, "decimal", "dividedBy", CHECKS),
  declare(DECIMAL, "string", "toString toJSON"),
].flat();

function yieldOf({ result, missing }: StandardFunction): Yield {
  if (result === "bigint" || result === "decimal") return result;
  return missing === undefined ? "datum" : "missing";
}

function define(fn: StandardFunction): SqlFunction {
  const { path, name, result } = fn;
  const call = (args: readonly string[]): string =>
    path === name ? `${path}(${args.join(", ")})` : `${args[0]}.${name}(${args.slice(1).join(", ")})`;
  // A group that matched nothing is undefined, which no datum is.
  const write = (args: readonly string[]): string =>
    result === "strings" ? `${call(args)}?.map((part) => part ?? null)` : call(args);
  return operation(name, write, yieldOf(fn));
}

/** Methods that have one name are one function, since the receiver says which is meant. */
export const standardFunctions: readonly SqlFunction[] = [
  ...new Map(STANDARD_FUNCTIONS.map((fn) => [fn.name, fn])).values(),
].map(define);
