import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import type { Expression } from "../plan/expression.js";
import { Code } from "./code.js";
import type { Library } from "./library.js";
import { datumOrNull } from "./value.js";

/** The value of an expression that reads no column, from the same generated code as a loop would run. */
export function evaluateConstant(expression: Expression, library: Library, settings: Settings): Datum {
  if (expression.kind === "Literal") return expression.value;
  const code = new Code(library, settings);
  code.line(`return ${datumOrNull(code.evaluate(expression))};`);
  return code.compile<undefined, Datum>()(undefined);
}
