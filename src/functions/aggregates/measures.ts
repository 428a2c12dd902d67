import { DATE, type DataType, DOUBLE, isNumeric, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { type Datum, representationOf } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import { MAX_INT64, MIN_INT64, toWide } from "../../core/wide.js";
import type { Expression } from "../../plan/expression.js";
import { casterOf } from "../cast/caster.js";
import { coerceTo } from "../coercion.js";
import { buildCall, type ComputedFunction, defineFunction } from "../define.js";
import { ANSI_INTERVAL, ANY, NUMERIC, oneOf, type ParameterSpec } from "../parameters.js";

// Percentiles and histograms work on doubles. A date, time or interval is measured in its own unit.

export const MEASURABLE: ParameterSpec = oneOf(NUMERIC, DATE, TIMESTAMP, TIMESTAMP_NTZ, ANSI_INTERVAL);

export const unitCount: ComputedFunction = defineFunction({
  name: "unit_count",
  internal: true,
  summary: "The days, months or microseconds of a date, time or interval, as a DOUBLE.",
  parameters: { value: ANY },
  returns: DOUBLE,
  failure: "none",
  emit: (_code, [value]) => `Number(${value.datum})`,
});

export function measureOf(value: Expression, settings: Settings): Expression {
  return isNumeric(value.type) ? coerceTo(value, DOUBLE, settings) : buildCall(unitCount, [value], settings);
}

/** The reverse of `measureOf`. A type of whole units drops the fraction. */
export function fromMeasure(type: DataType, { timeZone }: Settings): (measure: number) => Datum {
  if (type.kind === "decimal" || representationOf(type) === "float64")
    return casterOf(DOUBLE, type, "legacy", timeZone);
  return (measure) =>
    measure >= 2 ** 63 ? MAX_INT64 : measure <= -(2 ** 63) ? MIN_INT64 : toWide(BigInt(Math.trunc(measure)));
}
