import { isIntegral } from "../../../core/data-types.js";
import { builtinAt } from "../../../functions/javascript/builtins.js";
import { STANDARD_FUNCTIONS } from "../../../functions/javascript/standard-library.js";
import { flag } from "../choose.js";
import { toNumber, truthy } from "../coerce.js";
import { isNaNTest, narrowest } from "../numbers.js";
import { constant, isColumnOf, UNDEFINED } from "../symbolic.js";
import type { Handler, Handlers } from "./handler.js";
import { callOnContents } from "./standard.js";

/** Each argument is converted whole, so that several which may be missing do not multiply the cases. */
function math(path: string): Handler {
  const count = /min|max|hypot/.test(path) ? Number.POSITIVE_INFINITY : (builtinAt(path) as () => number).length;
  return (m, _, args) =>
    callOnContents(
      m,
      path,
      args.slice(0, count).map((arg) => toNumber(m, arg)),
    );
}

/** A test that every integer column passes. */
function wholeOr(path: string): Handler {
  return (m, _, [value = UNDEFINED]) =>
    m.contents(
      value,
      (content) =>
        isColumnOf(content, "number") && isIntegral(narrowest(m, content.expression).type)
          ? constant(true)
          : callOnContents(m, path, [content]),
      () => constant(false),
    );
}

const MATH_PATHS = STANDARD_FUNCTIONS.map(({ path }) => path).filter((path) => path.startsWith("Math."));
const WHOLE_TESTS = ["Number.isInteger", "Number.isSafeInteger", "Number.isFinite"];

export const numberHandlers: Handlers = {
  ...Object.fromEntries(MATH_PATHS.map((path) => [path, math(path)])),
  ...Object.fromEntries(WHOLE_TESTS.map((path) => [path, wholeOr(path)])),
  Number: (m, _, [value = constant(0)]) => toNumber(m, value, true),
  Boolean: (m, _, [value = UNDEFINED]) => flag(truthy(m, value)),
  "Number.isNaN": (m, _, [value = UNDEFINED]) =>
    m.contents(
      value,
      (content) =>
        isColumnOf(content, "number")
          ? flag(isNaNTest(content.expression))
          : constant(content.kind === "constant" && Number.isNaN(content.value)),
      () => constant(false),
    ),
};
