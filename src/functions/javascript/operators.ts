import { datumOrNull, present } from "../../compile/value.js";
import { emitExact, emitQuotient, emitRemainder } from "../arithmetic/emit-exact.js";
import type { SqlFunction } from "../define.js";
import { lambdaThrew } from "./failure.js";
import { defineJavaScript, operation } from "./operation.js";

/** The name of each arithmetic operator's function. On bigints it has the prefix `bigint.`. */
export const OPERATOR_NAMES = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "**": "power",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  ">>>": "shiftRightUnsigned",
} as const;

const infix =
  (operator: string) =>
  ([a, b]: readonly string[]): string =>
    `${a} ${operator} ${b}`;

/** These work on `Wide`s, and so make no BigInt for ordinary data. A division is never given a zero. */
const bigintOperators: readonly SqlFunction[] = [
  ...(["+", "-", "*"] as const).map((operator) =>
    defineJavaScript(`bigint.${OPERATOR_NAMES[operator]}`, (code, [a, b]) => emitExact(code, operator, a, b)),
  ),
  operation("bigint.sign", ([a]) => `${a} < 0 ? -1 : ${a} > 0 ? 1 : 0`),
  defineJavaScript("bigint.divide", (code, [a, b]) => emitQuotient(code, a, b)),
  defineJavaScript("bigint.remainder", (code, [a, b]) => emitRemainder(code, a, b)),
  ...(["**", "&", "|", "^", "<<", ">>"] as const).map((operator) =>
    operation(`bigint.${OPERATOR_NAMES[operator]}`, infix(operator), "bigint"),
  ),
];

export const operators: readonly SqlFunction[] = [
  ...Object.entries(OPERATOR_NAMES).map(([operator, name]) => operation(name, infix(operator))),
  ...bigintOperators,
  operation("negate", ([a]) => `-${a}`),
  operation("less", infix("<")),
  operation("lessOrEqual", infix("<=")),
  operation("order", ([a, b]) => `${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0`),
  operation("escaped", ([text]) => `JSON.stringify(${text})`),
  operation("looselyEquals", infix("==")),
  operation("isNotANumber", ([a]) => `${a} !== ${a}`),
  operation("text", (parts) => `\`${parts.map((part) => `\${${part}}`).join("")}\``),

  // The last argument. The others are what its branches share, so that their code is written only once.
  defineJavaScript("let", (_, values) => values[values.length - 1], true),

  // The argument is the exception as text, and `data` is the place.
  defineJavaScript(
    "throw",
    (code, [text], { data }) => {
      code.line(`throw ${code.bind(lambdaThrew)}(${code.bind(data, "place")}, ${datumOrNull(text)});`);
      return present("0", 0);
    },
    true,
  ),
];
