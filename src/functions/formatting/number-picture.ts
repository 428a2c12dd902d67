import { type DecimalType, decimalType, MAX_PRECISION } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { cachedByPattern } from "../../text/pattern-cache.js";

/** `whole` and `fraction` stand for the digits. `PR` is `<` at the start and `>` at the end. */
export type PictureToken = "S" | "MI" | "$" | "." | "<" | ">" | "whole" | "fraction";

/** A format of `to_number` and `to_char`, such as `$9,999.00MI`. */
export interface Picture {
  readonly tokens: readonly PictureToken[];
  /** The digits before the point, between separators. In a group that starts with 0, all must be there. */
  readonly groups: readonly string[];
  readonly type: DecimalType;
}

/** Each is a test of the format with one character for a token, and what is wrong if it matches. */
const FAULTS: readonly (readonly [subclass: string, test: RegExp, cause: string])[] = [
  ["EMPTY", /^$/, "it is empty"],
  ["WRONG_NUM_DIGIT", /^\D*$/, "it needs a 0 or a 9"],
  ["CUR_MUST_BEFORE_DIGIT", /\d.*\$/, "$ must come before the digits"],
  ["CUR_MUST_BEFORE_DEC", /\..*\$/, "$ must come before the point"],
  ["THOUSANDS_SEPS_MUST_BEFORE_DEC", /\..*,/, "a thousands separator cannot follow the point"],
  ["CONT_THOUSANDS_SEPS", /(?<!\d),|,(?!\d)/, "a thousands separator needs a digit on each side"],
  ["WRONG_NUM_TOKEN", /([.Sm$>]).*\1/, "a point, a sign or $ may be given only once"],
  ["UNEXPECTED_TOKEN", /^(?![Sm]?\$?[\d,]*\.?\d*[Sm]?>?$)/, "the order is a sign, $, digits, a point, digits, a sign"],
];

const SHORT_FORMS: Readonly<Record<string, string>> = { G: ",", D: ".", MI: "m", PR: ">", ">": "?" };

export const pictureOf: (format: string) => Picture = cachedByPattern((format) => {
  const short = format.toUpperCase().replace(/MI|PR|[^09,.S$]/g, (token) => SHORT_FORMS[token] ?? "?");
  const fault = FAULTS.find(([, test]) => test.test(short.replace(/\d+/g, "9")));
  if (fault !== undefined) {
    throw new FiresteelError(`INVALID_FORMAT.${fault[0]}`, `'${format}' is not a number format: ${fault[2]}.`);
  }
  const [whole, fraction = ""] = short.replace(/[Sm$>]/g, "").split(".");
  const precision = whole.replaceAll(",", "").length + fraction.length;
  if (precision > MAX_PRECISION) {
    throw new FiresteelError(
      "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
      `'${format}' has ${precision} digits. The most is ${MAX_PRECISION}.`,
    );
  }
  const tokens = (short.match(/[\d,]+|./g) ?? []).map((token, i, all): PictureToken => {
    if (/\d/.test(token)) return all[i - 1] === "." ? "fraction" : "whole";
    return token === "m" ? "MI" : (token as PictureToken);
  });
  return {
    tokens: tokens.includes(">") ? ["<", ...tokens] : tokens,
    groups: whole.split(","),
    type: decimalType(precision, fraction.length),
  };
});
