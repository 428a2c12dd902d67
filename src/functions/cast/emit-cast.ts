import type { Code } from "../../compile/code.js";
import { nullValue, present, type Value } from "../../compile/value.js";
import { type DataType, isDatetime, isFloating, isIntegral, isNumeric, sameType } from "../../core/data-types.js";
import { MAX_SAFE } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import type { Cast } from "../../plan/expression.js";
import { alwaysConverts } from "../../plan/expression-properties.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { emitFit, emitPowerOfTen, emitQuotient, emitRescale, ifNumbers } from "../arithmetic/emit-exact.js";
import { MAX_EXACT_POWER, rangeOf } from "../arithmetic/exact.js";
import { keepsDatum, mayBecomeNull } from "./cast-rules.js";
import { casterOf } from "./caster.js";
import { specialDatetime } from "./to-datetime.js";

/** Casts between numbers are inline, and call the general cast only for a value that needs it. */
export function emitCast(code: Code, { args: [child], type: to, mode }: Cast): Value {
  const from = child.type;
  const { timeZone } = code.settings;
  if (child.kind === "Literal" && typeof child.value === "string" && isDatetime(to)) {
    const special = specialDatetime(child.value, to, code.settings);
    if (special !== undefined) return code.evaluate(literal(special, to));
  }
  const value = code.evaluate(child);
  if (from.kind === "void") return nullValue(to);
  if (sameType(from, to) || keepsDatum(from, to)) return value;

  const givesNull = mayBecomeNull(from, to, mode);
  const cast = casterOf(from, to, mode, timeZone);
  const general = (): string => `${code.bind(cast)}(${value.datum})`;
  return code.propagateNull(to, [value], () => {
    if (from.kind === "boolean" && (isIntegral(to) || isFloating(to))) return present(`(${value.datum} ? 1 : 0)`, 1);
    if (isNumeric(from) && isFloating(to) && scaleOf(from) <= MAX_EXACT_POWER) {
      return emitToFloat(code, value, from, to, general);
    }
    if (isFloating(from) && isIntegral(to)) return emitTruncation(code, value, to, givesNull, general);
    if (!isNumeric(from) || !isNumeric(to) || isFloating(from) || isFloating(to)) {
      return code.fromDatum(to, general(), givesNull);
    }
    const scaled =
      to.kind !== "decimal" && scaleOf(from) > 0
        ? emitQuotient(code, value, emitPowerOfTen(code, scaleOf(from)))
        : emitRescale(code, value, scaleOf(to) - scaleOf(from));
    return emitFit(code, scaled, to, alwaysConverts(from, to) ? undefined : { source: general, givesNull });
  });
}

function emitToFloat(code: Code, value: Value, from: DataType, to: DataType, general: () => string): Value {
  const scale = scaleOf(from);
  const double = scale === 0 ? code.hold(value) : `${code.hold(value)} / 1e${scale}`;
  const fast = to.kind === "float" ? `Math.fround(${double})` : double;
  const datum = code.constant("v", isFloating(from) ? fast : ifNumbers(code, [value], fast, general));
  return present(datum, to.kind === "double" ? value.magnitude : undefined);
}

function emitTruncation(code: Code, value: Value, to: DataType, givesNull: boolean, general: () => string): Value {
  const limit = Math.min(Number(rangeOf(to).max), MAX_SAFE);
  const x = code.hold(value);
  const result = code.fromDatum(to, `Math.abs(${x}) <= ${limit} ? Math.trunc(${x}) + 0 : ${general()}`, givesNull);
  return value.magnitude !== undefined && value.magnitude <= limit ? { ...result, magnitude: value.magnitude } : result;
}
