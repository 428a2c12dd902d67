import fc from "fast-check";
import { expect, test } from "vitest";
import { Code } from "../../src/compile/code.js";
import { datumOrNull, present } from "../../src/compile/value.js";
import { BIGINT, DOUBLE, decimalType, field, INT, SMALLINT, STRING } from "../../src/core/data-types.js";
import { resolveSettings } from "../../src/core/settings.js";
import { toWide } from "../../src/core/wide.js";
import { resolveCast } from "../../src/functions/cast/resolve-cast.js";
import { library, resolveCall } from "../../src/functions/registry.js";
import { literal, newAttribute } from "../../src/plan/build-expression.js";
import { mayFail } from "../../src/plan/expression-properties.js";

const settings = resolveSettings();
const column = (type) => newAttribute(field("x", type, false));
const abs = (n: bigint) => (n < 0n ? -n : n);
const ten = (type) => 10n ** BigInt(type.scale ?? 0);
const limitOf = (type): bigint =>
  type.kind === "decimal" ? 10n ** BigInt(type.precision) : 2n ** { smallint: 15n, int: 31n, bigint: 63n }[type.kind];
const fits = (n: bigint, type) =>
  n < limitOf(type) && (type.kind === "decimal" ? -n < limitOf(type) : -n <= limitOf(type));
const halfUp = (a: bigint, b: bigint) => ((2n * abs(a) + abs(b)) / (2n * abs(b))) * (a < 0n === b < 0n ? 1n : -1n);

/** Values near the places where generated code changes its path, as columns of which more or less is known. */
const operand = fc
  .record({
    type: fc.oneof(
      fc.constantFrom(SMALLINT, INT, BIGINT, BIGINT),
      fc.tuple(fc.integer({ min: 1, max: 38 }), fc.nat(38)).map(([p, s]) => decimalType(p, s % (p + 1))),
    ),
    near: fc.constantFrom(0n, 100n, 2n ** 15n, 2n ** 26n, 2n ** 31n, 10n ** 15n, 2n ** 53n, 2n ** 63n, 10n ** 38n),
    offset: fc.bigInt(-3n, 3n),
    sign: fc.constantFrom(1n, -1n),
    knowledge: fc.constantFrom("none", "tight", "int32"),
  })
  .map(({ type, near, offset, sign, knowledge }) => {
    const wanted = sign * (near + offset);
    const value = fits(wanted, type) ? wanted : sign * (limitOf(type) - 1n);
    const bound = knowledge === "int32" && abs(value) <= 2n ** 31n ? 2 ** 31 : toWide(abs(value));
    const magnitude = knowledge !== "none" && typeof bound === "number" ? bound : undefined;
    return { type, value, magnitude, attribute: column(type) };
  });

/** The result, or "error". It checks what the expression and its generated value promise. */
function run(expression, operands) {
  const code = new Code(library, settings);
  for (const [i, { attribute, magnitude }] of operands.entries()) {
    code.define(attribute, () => present(code.constant("x", `input[${i}]`), magnitude));
  }
  const result = code.evaluate(expression);
  code.line(`return ${datumOrNull(result)};`);
  let datum: any;
  try {
    datum = code.compile()(operands.map(({ value }) => toWide(value)));
  } catch (error: any) {
    expect([error.name, mayFail(expression)]).toEqual(["FiresteelError", true]);
    return "error";
  }
  if (datum === null) expect(expression.nullable).toBe(true);
  else if (result.magnitude !== undefined) expect(Math.abs(datum)).toBeLessThanOrEqual(result.magnitude);
  return datum;
}

// Each gives the numerator of a fraction and its denominator, from operands with the denominator `d`.
const EXACT = {
  "+": (a, b, d) => [a + b, d],
  "-": (a, b, d) => [a - b, d],
  "*": (a, b, d) => [a * b, d * d],
  "/": (a, b) => b && [a, b],
  "%": (a, b, d) => b && [a % b, d],
  pmod: (a, b, d) => b && [a % b < 0n ? ((a % b) + b) % b : a % b, d],
  div: (a, b) => b && [a / b, 1n],
};
const TRY_FORMS = { "+": "try_add", "-": "try_subtract", "*": "try_multiply", "/": "try_divide", "%": "try_mod" };

test.each(Object.keys(EXACT))("%s is exact, or fails just when the result does not fit", (name) => {
  const property = fc.property(operand, operand, (a, b) => {
    const args = [a.attribute, b.attribute];
    const call = resolveCall(name, args, settings);
    fc.pre(call.type.kind !== "double");
    const fraction = EXACT[name](a.value * ten(b.type), b.value * ten(a.type), ten(a.type) * ten(b.type));
    const exact = fraction ? halfUp(fraction[0] * ten(call.type), fraction[1]) : undefined;
    const expected = exact !== undefined && fits(exact, call.type) ? toWide(exact) : undefined;
    expect(run(call, [a, b])).toBe(expected ?? "error");
    if (name in TRY_FORMS) expect(run(resolveCall(TRY_FORMS[name], args, settings), [a, b])).toBe(expected ?? null);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("a cast between exact types rounds to a DECIMAL and truncates to an integer", () => {
  const property = fc.property(operand, operand, (a, { type }) => {
    const exact = type.kind === "decimal" ? halfUp(a.value * ten(type), ten(a.type)) : a.value / ten(a.type);
    const wrapped = type.kind === "decimal" ? null : toWide(BigInt.asIntN(limitOf(type).toString(2).length, exact));
    const results = ["ansi", "try", "legacy"].map((mode) => run(resolveCast(a.attribute, type, mode), [a]));
    expect(results).toEqual(fits(exact, type) ? Array(3).fill(toWide(exact)) : ["error", null, wrapped]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["%", BIGINT, literal(10, INT), false],
  ["/", INT, literal(2, INT), false],
  ["div", BIGINT, literal(2, INT), false],
  ["*", DOUBLE, column(DOUBLE), false],
  ["*", decimalType(15, 2), column(decimalType(15, 2)), false],
  ["*", INT, literal(3, BIGINT), false],
  ["like", STRING, literal("a_%", STRING), false],
  ["div", BIGINT, literal(-1, INT), true],
  ["%", INT, column(INT), true],
  ["+", INT, literal(1, INT), true],
])("whether %s can fail follows from types and constants (%#)", (name, type, right, canFail) => {
  expect(mayFail(resolveCall(name, [column(type), right], settings))).toBe(canFail);
});
