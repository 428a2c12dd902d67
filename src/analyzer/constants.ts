import { evaluateConstant } from "../compile/constant.js";
import type { Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import { library } from "../functions/registry.js";
import type { Expression } from "../plan/expression.js";
import { hasAggregate, isVolatile, referencesOf } from "../plan/expression-properties.js";

export function isConstant(expression: Expression): boolean {
  return referencesOf(expression).size === 0 && !hasAggregate(expression) && !isVolatile(expression);
}

export function constantValue(expression: Expression, settings: Settings): Datum {
  return evaluateConstant(expression, library, settings);
}
