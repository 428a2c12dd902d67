import { evaluateConstant } from "../compile/constant.js";
import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import { library } from "../functions/registry.js";
import type { Expression } from "../plan/expression.js";

export { isConstant } from "../plan/expression-properties.js";

export function constantValue(expression: Expression, settings: Settings): Datum {
  return evaluateConstant(expression, library, settings);
}
