import { DOUBLE } from "../../core/data-types.js";
import type { Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, inCapitals } from "../display.js";
import { ANSI_INTERVAL, oneOf, optional } from "../parameters.js";

function inverseHyperbolic(x: number, offset: number): number {
  return Number.isFinite(x * x)
    ? Math.log(x + Math.sqrt(x * x + offset))
    : Math.sign(x) * (Math.log(Math.abs(x)) + Math.LN2);
}

const bits = new DataView(new ArrayBuffer(8));

/** The number's first 21 bits, whose products are exact. */
function head(x: number): number {
  bits.setFloat64(0, x);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** `Math.hypot` is often one off in the last digit. Splitting the larger term keeps the sum of squares nearly exact. */
function hypotenuse(x: number, y: number): number {
  const [a, b] = [Math.max(Math.abs(x), Math.abs(y)), Math.min(Math.abs(x), Math.abs(y))];
  if (!(a < 1e150 && b > 1e-150)) return Math.hypot(x, y);
  if (a - b > b) return Math.sqrt(head(a) ** 2 + (b * b + (a - head(a)) * (a + head(a))));
  const twice = head(2 * a);
  return Math.sqrt(twice * head(b) + ((a - b) ** 2 + (twice * (b - head(b)) + (2 * a - twice) * b)));
}

/** The formulas are the ones that give Spark's last digits, where JavaScript's own function would differ. */
const OF_ONE_NUMBER: readonly (readonly [
  name: string,
  summary: string,
  run: (x: number) => number,
  at: number,
  result: string,
])[] = [
  ["sin", "The sine of an angle in radians.", Math.sin, 0, "0.0"],
  ["cos", "The cosine of an angle in radians.", Math.cos, 0, "1.0"],
  ["tan", "The tangent of an angle in radians.", Math.tan, 0, "0.0"],
  ["cot", "`1 / tan(value)`.", (x) => 1 / Math.tan(x), 0, "Infinity"],
  ["sec", "`1 / cos(value)`.", (x) => 1 / Math.cos(x), 0, "1.0"],
  ["csc", "`1 / sin(value)`.", (x) => 1 / Math.sin(x), 0, "Infinity"],
  ["asin", "The angle, in radians, that has this sine.", Math.asin, 2, "NaN"],
  ["acos", "The angle, in radians, that has this cosine.", Math.acos, -1, "3.141592653589793"],
  ["atan", "The angle, in radians, that has this tangent.", Math.atan, 1, "0.7853981633974483"],
  ["sinh", "The hyperbolic sine.", Math.sinh, 0, "0.0"],
  ["cosh", "The hyperbolic cosine.", Math.cosh, 0, "1.0"],
  ["tanh", "The hyperbolic tangent.", Math.tanh, 99, "1.0"],
  ["asinh", "The inverse of `sinh`.", (x) => inverseHyperbolic(x, 1), 0, "0.0"],
  ["acosh", "The inverse of `cosh`.", (x) => (x < 1 ? Number.NaN : inverseHyperbolic(x, -1)), 1, "0.0"],
  ["atanh", "The inverse of `tanh`.", (x) => 0.5 * (Math.log1p(x) - Math.log1p(-x)), 1, "Infinity"],
  ["degrees", "An angle in radians, in degrees.", (x) => x * (180 / Math.PI), 1, "57.29577951308232"],
  ["radians", "An angle in degrees, in radians.", (x) => x * (Math.PI / 180), 90, "1.5707963267948966"],
  ["cbrt", "The cube root.", Math.cbrt, -8, "-2.0"],
  ["exp", "e raised to the value.", Math.exp, 0, "1.0"],
  ["expm1", "`exp(value) - 1`, without losing digits near zero.", Math.expm1, 1e-20, "1.0E-20"],
];

const simpleFunctions = OF_ONE_NUMBER.map(([name, summary, run, at, result]) =>
  defineFunction({
    name,
    summary,
    parameters: { value: DOUBLE },
    display: inCapitals,
    returns: DOUBLE,
    failure: "none",
    evaluate: () => run,
    examples: [[`${name}(${at})`, result]],
  }),
);

function logarithm(
  name: string,
  what: string,
  run: (x: number) => number,
  example: [number, string],
  limit = 0,
): SqlFunction {
  return defineFunction({
    name,
    summary: `${what} It is NULL unless the value is above ${limit}.`,
    parameters: { value: DOUBLE },
    display: name === "ln" ? asCalled : inCapitals,
    returns: DOUBLE,
    failure: "none",
    nullable: true,
    evaluate: () => (value: number) => (value <= limit ? null : run(value)),
    examples: [[`${name}(${example[0]})`, example[1]]],
  });
}

const log = defineFunction({
  name: "log",
  summary: "The logarithm to a base. With one argument it is `ln`. It is NULL unless the arguments are above 0.",
  parameters: { base: DOUBLE, value: optional(DOUBLE) },
  display: (call) => inCapitals({ ...call, texts: ["E()", ...call.texts].slice(-2) }),
  returns: DOUBLE,
  failure: "none",
  nullable: true,
  evaluate: ({ args }) => {
    const toBase = (base: number, value: number): number | null =>
      base <= 0 || value <= 0 ? null : Math.log(value) / Math.log(base);
    return args.length === 2 ? toBase : (value: number) => toBase(Math.E, value);
  },
  examples: [["log(2, 8)", "3.0"]],
});

const atan2 = defineFunction({
  name: "atan2",
  summary: "The angle, in radians, from the x axis to a point.",
  parameters: { y: DOUBLE, x: DOUBLE },
  display: inCapitals,
  returns: DOUBLE,
  failure: "none",
  evaluate: () => (y: number, x: number) => Math.atan2(y + 0, x + 0),
  examples: [["atan2(1, 0)", "1.5707963267948966"]],
});

const hypot = defineFunction({
  name: "hypot",
  summary: "`sqrt(x * x + y * y)`, without overflow on the way.",
  parameters: { x: DOUBLE, y: DOUBLE },
  display: inCapitals,
  returns: DOUBLE,
  failure: "none",
  evaluate: () => hypotenuse,
  examples: [["hypot(5, 12)", "13.0"]],
});

const rint = defineFunction({
  name: "rint",
  summary: "The nearest whole DOUBLE, halves to the even neighbour.",
  parameters: { value: DOUBLE },
  returns: DOUBLE,
  failure: "none",
  evaluate: () => (value: number) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value)),
  examples: [["rint(2.5)", "2.0"]],
});

const signum = defineFunction({
  name: "signum",
  aliases: ["sign"],
  summary: "-1.0, 0.0 or 1.0, by the sign of a number or an interval.",
  parameters: { value: oneOf(DOUBLE, ANSI_INTERVAL) },
  display: (call) => (call.name === "sign" ? asCalled(call) : inCapitals(call)),
  returns: DOUBLE,
  failure: "none",
  evaluate: () => (value: Wide) => Math.sign(Number(value)),
  examples: [["signum(-7)", "-1.0"]],
});

function namedNumber(name: string, value: number, summary: string): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: {},
    display: inCapitals,
    rewrite: () => literal(value, DOUBLE),
    examples: [[`${name}()`, String(value)]],
  });
}

export const realFunctions: readonly SqlFunction[] = [
  rint,
  signum,
  ...simpleFunctions,
  atan2,
  hypot,
  log,
  logarithm("ln", "The logarithm to e.", Math.log, [0, "NULL"]),
  logarithm("log2", "The logarithm to 2.", (x) => Math.log(x) / Math.LN2, [8, "3.0"]),
  logarithm("log10", "The logarithm to 10.", Math.log10, [1000, "3.0"]),
  logarithm("log1p", "`ln(1 + value)`, without losing digits near zero.", Math.log1p, [1e-20, "1.0E-20"], -1),
  namedNumber("pi", Math.PI, "The number π."),
  namedNumber("e", Math.E, "The base of natural logarithms."),
];
