import { FiresteelError } from "../core/errors.js";

/** A piece of one of Spark's datetime patterns, such as `yyyy-MM-dd['T'HH:mm]`. */
export type PatternPart =
  | { readonly kind: "Text"; readonly text: string }
  | { readonly kind: "Field"; readonly letter: string; readonly count: number }
  | { readonly kind: "Optional"; readonly parts: readonly PatternPart[] };

export const MONTH_NAMES: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

export const WEEKDAY_NAMES: readonly string[] = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** Each letter that Spark has, and how often it may be repeated. */
const MAX_COUNTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ aF: 1, dhKkHmsV: 2, D: 3, GMLEQqzO: 4, XxZ: 5, y: 6, S: 9 }).flatMap(([letters, count]) =>
    [...letters].map((letter) => [letter, count] as const),
  ),
);

const CHANGED = "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION";
const ILLEGAL = "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER";
const INVALID = "INVALID_DATETIME_PATTERN.WITH_SUGGESTION";

/** Throws Spark's error for a pattern that is not valid for the use. */
export function splitPattern(pattern: string, use: "format" | "parse"): PatternPart[] {
  const refuse = (code: string, reason: string): never => {
    throw new FiresteelError(code, `The datetime pattern "${pattern}" is not valid: ${reason}`);
  };
  const open: PatternPart[][] = [[]];
  for (const [token, quoted, letter] of pattern.matchAll(/'((?:[^']|'')*)'|([A-Za-z])\2*|./gs)) {
    const parts = open[open.length - 1];
    if (quoted !== undefined) {
      parts.push({ kind: "Text", text: quoted === "" ? "'" : quoted.replaceAll("''", "'") });
    } else if (letter !== undefined) {
      const fault = faultOfField(letter, token.length, use);
      if (fault !== undefined) refuse(...fault);
      parts.push({ kind: "Field", letter, count: token.length });
    } else if (token === "[") {
      open.push([]);
      parts.push({ kind: "Optional", parts: open[open.length - 1] });
    } else if (token === "]" && open.length > 1) {
      open.pop();
    } else {
      if (token === "'") refuse(INVALID, "a quote is not closed. Write '' for a quote itself.");
      if ("]{}#".includes(token)) refuse(CHANGED, `${token} is reserved. Put it in single quotes.`);
      parts.push({ kind: "Text", text: token });
    }
  }
  return open[0];
}

function faultOfField(letter: string, count: number, use: "format" | "parse"): [string, string] | undefined {
  if ("YWwuec".includes(letter)) {
    const code = "ec".includes(letter) ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN" : CHANGED;
    return [code, `${letter} is based on weeks. Use y for the year, or extract() for the week.`];
  }
  const most = MAX_COUNTS.get(letter);
  if (most === undefined) {
    return ["ABnNp".includes(letter) ? ILLEGAL : INVALID, `${letter} is no pattern letter. Put text in single quotes.`];
  }
  if (use === "parse" && "EFQq".includes(letter)) {
    return ["EF".includes(letter) ? CHANGED : ILLEGAL, `${letter} can be printed, but not parsed.`];
  }
  if (letter === "V" && count !== 2) return [INVALID, "a zone's id is VV."];
  if (letter === "O" && count !== 1 && count !== 4) return [INVALID, "an offset from GMT is O or OOOO."];
  if (count <= most) return undefined;
  const code = "Qq".includes(letter) ? "INVALID_DATETIME_PATTERN.LENGTH" : "Xx".includes(letter) ? INVALID : CHANGED;
  return [code, `${letter.repeat(count)} is too long. The longest is ${letter.repeat(most)}.`];
}
