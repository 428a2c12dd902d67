import { evaluateConstant } from "../compile/constant.js";
import type { DataType } from "../core/data-types.js";
import { compareDatums, type Datum } from "../core/datum.js";
import type { Settings } from "../core/settings.js";
import { library } from "../functions/registry.js";
import { compare, isIn, literal } from "../plan/build-expression.js";
import { isExactWidening } from "../plan/expression-properties.js";
import { expressionRule } from "../plan/rule.js";

/**
 * `cast(x as wider) > 5` is `x > 5` if the cast is exact and the constant is a value of `x`'s own type.
 * The bare column can then be tested against a file's statistics.
 */
export const unwrapCasts = expressionRule("UnwrapCasts", (expression, settings) => {
  if (expression.kind !== "Compare" && expression.kind !== "In") return expression;
  const [cast, other] = expression.args;
  if (cast.kind !== "Cast" || !isExactWidening(cast.args[0].type, cast.type)) return expression;
  const [value] = cast.args;
  const narrow = (datum: Datum): Datum => narrowed(datum, cast.type, value.type, settings);
  if (expression.kind === "In") {
    const values = expression.values.map(narrow);
    return values.includes(null) ? expression : isIn(value, values);
  }
  const constant = other.kind === "Literal" ? narrow(other.value) : null;
  return constant === null ? expression : compare(expression.operator, value, literal(constant, value.type));
});

/** The same number in the narrower type, or NULL if it has none. */
function narrowed(datum: Datum, wide: DataType, narrow: DataType, settings: Settings): Datum {
  const cast = (value: Datum, from: DataType, type: DataType): Datum =>
    evaluateConstant(
      { kind: "Cast", type, nullable: true, args: [literal(value, from)], mode: "try" },
      library,
      settings,
    );
  const result = cast(datum, wide, narrow);
  return compareDatums(cast(result, narrow, wide), datum) === 0 ? result : null;
}
