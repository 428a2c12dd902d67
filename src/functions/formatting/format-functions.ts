import { type DataType, decimalType, INT, isDatetime, isFloating, STRING } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { valueFormatter } from "../../text/values.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, type CallInfo, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled, type Display } from "../display.js";
import { ANY_DECIMAL } from "../math/decimal-argument.js";
import { mismatch } from "../mismatch.js";
import { ANY, constant, exactly, NUMERIC, oneOf, optional, repeated, text } from "../parameters.js";
import { decimalPatternOf, formatExact, formatFloating } from "./decimal-pattern.js";
import { type Picture, pictureOf } from "./number-picture.js";
import { isHeldAsInteger, printf } from "./printf.js";
import { readPicture } from "./read-picture.js";
import { writePicture } from "./write-picture.js";

const formatString = defineFunction({
  name: "format_string",
  aliases: ["printf"],
  summary: "The arguments put into a format of Java's, with `%s`, `%d`, `%f`, `%e`, `%g`, `%x`, `%o`, `%c` and `%b`.",
  parameters: { format: text(STRING), values: optional(repeated(ANY)) },
  returns: STRING,
  failure: "sql",
  takesNulls: true,
  nullable: ({ args }) => args[0].nullable,
  evaluate: ({ args, settings }) => {
    const shown = args.slice(1).map(({ type }) => ({
      type,
      show: isHeldAsInteger(type) ? String : valueFormatter(type, settings.timeZone, "cast"),
    }));
    return (format: string | null, ...values: Datum[]) => (format === null ? null : printf(format, values, shown));
  },
  examples: [["format_string('%s: %05.1f', 'km', 3.14D)", "km: 003.1"]],
});

/** Java shows no more digits of a fraction than this. */
const MAX_FRACTION_DIGITS = 340;

const formatNumber = defineFunction({
  name: "format_number",
  summary: "The number with thousands separators and some digits after the point, or by a pattern such as `#,##0.0#`.",
  parameters: { value: { ...NUMERIC, ofOther: undefined }, format: oneOf(exactly(INT), exactly(STRING)) },
  returns: STRING,
  failure: ({ args }) => (args[1].type.kind === "string" ? "sql" : "none"),
  nullable: true,
  evaluate:
    ({ args: [{ type }] }) =>
    (value: Wide, format: number | string) => {
      if (typeof format === "number" && format < 0) return null;
      const fraction =
        typeof format === "number" && format > 0 ? `.${"0".repeat(Math.min(format, MAX_FRACTION_DIGITS))}` : "";
      const pattern = decimalPatternOf((typeof format === "string" && format) || `#,##0${fraction}`);
      return isFloating(type)
        ? formatFloating(value as number, pattern)
        : formatExact({ unscaled: value, scale: scaleOf(type) }, pattern);
    },
  examples: [["format_number(1234.567, 2)", "1,234.57"]],
});

/** The second argument's picture, unless that is NULL. */
function pictureIn({ args }: CallInfo): Picture | undefined {
  const { value } = args[1] as Literal;
  return value === null ? undefined : pictureOf(value as string);
}

const PARSED = {
  parameters: { value: STRING, format: constant(STRING) },
  returns: (call: CallInfo): DataType => pictureIn(call)?.type ?? decimalType(10, 0),
};

const toNumber = defineFunction({
  ...PARSED,
  name: "to_number",
  summary:
    "The DECIMAL that a string spells in a format of digits (`0` or `9`), a point (`.` or `D`), separators (`,` or " +
    "`G`), `$`, and a sign (`S`, `MI` or `PR`).",
  failure: "sql",
  evaluate: () => (value: string, format: string) => {
    const number = readPicture(value, pictureOf(format));
    if (number !== null) return number;
    throw new FiresteelError(
      "INVALID_FORMAT.MISMATCH_INPUT",
      `'${value}' does not fit the format '${format}'. Use \`try_to_number\` to get NULL.`,
    );
  },
  examples: [["to_number('$1,250.5', '$9,999.99')", "1250.50"]],
});

const tryToNumber = defineFunction({
  ...PARSED,
  name: "try_to_number",
  summary: "Like `to_number`, but NULL if the string does not fit.",
  failure: "none",
  nullable: true,
  evaluate: () => (value: string, format: string) => readPicture(value, pictureOf(format)),
  examples: [["try_to_number('7', '00')", "NULL"]],
});

const decimalToChar = defineFunction({
  name: "to_char",
  internal: true,
  summary: "A DECIMAL in a format of `to_number`.",
  parameters: { value: NUMERIC, format: constant(STRING) },
  returns: (call) => {
    pictureIn(call);
    return STRING;
  },
  failure: "none",
  evaluate:
    ({ args: [{ type }] }) =>
    (unscaled: Wide, format: string) =>
      writePicture({ unscaled, scale: scaleOf(type) }, pictureOf(format)),
});

function bytesToChar(value: Expression, format: Expression, { name, apply }: RewriteContext): Expression {
  if (format.kind !== "Literal" || format.value === null) {
    throw new FiresteelError(
      "NON_FOLDABLE_ARGUMENT",
      `For a BINARY value, the format of \`${name}\` must be a constant string.`,
    );
  }
  const encoding = String(format.value).trim().toLowerCase();
  if (encoding === "utf-8") return apply("decode", value, format);
  if (encoding === "hex" || encoding === "base64") return apply(encoding, value);
  throw new FiresteelError(
    "INVALID_PARAMETER_VALUE.BINARY_FORMAT",
    `\`${name}\` has no format '${format.value}' for BINARY. Use hex, base64 or utf-8.`,
  );
}

/** Spark names the column after the function that does the work. */
const displayToChar: Display = (call) => {
  const { type } = call.args[0];
  if (type.kind !== "binary") return asCalled({ ...call, name: isDatetime(type) ? "date_format" : "to_char" });
  const encoding = call.texts[1].trim().toLowerCase();
  if (encoding === "utf-8") return asCalled({ ...call, name: call.name === "to_char" ? "decode" : call.name });
  return `${call.name === "to_char" ? encoding : call.name}(${call.texts[0]})`;
};

const toChar = defineFunction({
  name: "to_char",
  aliases: ["to_varchar"],
  summary:
    "A number in a format of `to_number`, a date or timestamp in a pattern, or bytes as `hex`, `base64` or `utf-8`.",
  parameters: { value: ANY, format: STRING },
  display: displayToChar,
  rewrite: ([value, written], context) => {
    const { name, settings } = context;
    if (isDatetime(value.type)) return context.apply("date_format", value, written);
    const format = context.fold(written);
    if (value.type.kind === "binary") return bytesToChar(value, format, context);
    if (format.kind !== "Literal")
      throw mismatch("NON_FOLDABLE_INPUT", name, "the format of a number must be a constant.");
    return buildCall(decimalToChar, [implicitCast(value, [ANY_DECIMAL], settings, name, 0), format], settings);
  },
  examples: [["to_char(-1250.5, '0,000.00MI')", "1,250.50-"]],
});

export const formatFunctions: readonly SqlFunction[] = [
  formatString,
  formatNumber,
  toNumber,
  tryToNumber,
  toChar,
  decimalToChar,
];
