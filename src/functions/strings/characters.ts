import { BIGINT, BOOLEAN, INT, STRING } from "../../core/data-types.js";
import type { Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import { wordsOf } from "../arithmetic/words.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { constant, exactly, type ParameterSpec, text } from "../parameters.js";

const ascii = defineFunction({
  name: "ascii",
  summary: "The code point of the first character, or 0 if there is none.",
  parameters: { value: STRING },
  returns: INT,
  failure: "none",
  evaluate: () => (value: string) => value.codePointAt(0) ?? 0,
  examples: [["ascii('A')", "65"]],
});

const chr = defineFunction({
  name: "chr",
  aliases: ["char"],
  summary: "The character whose code point is the number modulo 256. A negative number gives an empty string.",
  parameters: { code: BIGINT },
  returns: STRING,
  failure: "none",
  evaluate: () => (code: Wide) => (code < 0 ? "" : String.fromCharCode(wordsOf(code)[1] & 0xff)),
  examples: [["chr(97)", "a"]],
});

/** The letters that stand for two, such as ǆ, have a title case of their own. Georgian has none. */
function titleCase(character: string): string {
  if (/[\u01c4-\u01cc\u01f1-\u01f3]/.test(character))
    return String.fromCharCode(character.toUpperCase().charCodeAt(0) + 1);
  if (/\p{Script=Georgian}/u.test(character)) return character;
  const [first, ...rest] = character.toUpperCase();
  return first + rest.join("").toLowerCase();
}

const initcap = defineFunction({
  name: "initcap",
  summary: "The string in lower case, with a capital at its start and after each space.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: string) => value.toLowerCase().replace(/(?<![^ ])[^ ]/gu, titleCase),
  examples: [["initcap('fLINT and steel')", "Flint And Steel"]],
});

function translationOf(from: string, to: string): ReadonlyMap<string, string> {
  const targets = [...to].map((character) => (character === "\0" ? "" : character));
  return new Map([...from].map((character, i) => [character, targets[i] ?? ""] as const).reverse());
}

const translate = defineFunction({
  name: "translate",
  summary: "The string with each character of `from` changed to the one at its place in `to`, or removed.",
  parameters: { value: STRING, from: text(STRING), to: text(STRING) },
  returns: STRING,
  failure: "none",
  evaluate: () => {
    let last = { from: "", to: "", table: translationOf("", "") };
    return (value: string, from: string, to: string) => {
      if (last.from !== from || last.to !== to) last = { from, to, table: translationOf(from, to) };
      let result = "";
      for (const character of value) result += last.table.get(character) ?? character;
      return result;
    };
  },
  examples: [["translate('1.234,5', ',.', '.')", "1234.5"]],
});

function maskWith(fallback: string | null): ParameterSpec {
  return constant({ accepts: [exactly(STRING)], isOptional: true, defaultValue: literal(fallback, STRING) });
}

const mask = defineFunction({
  name: "mask",
  summary: "The string with capitals as `X`, small letters as `x` and digits as `n`. NULL leaves a kind as it is.",
  parameters: {
    str: exactly(STRING),
    upperChar: maskWith("X"),
    lowerChar: maskWith("x"),
    digitChar: maskWith("n"),
    otherChar: maskWith(null),
  },
  takesNames: true,
  returns: ({ args }) => {
    const isFit = args
      .slice(1)
      .every((arg) => arg.kind === "Literal" && (arg.value === null || String(arg.value).length === 1));
    if (isFit) return STRING;
    throw mismatch("INPUT_SIZE_NOT_ONE", "mask", "each replacement must be one character, or NULL.");
  },
  failure: "none",
  takesNulls: true,
  nullable: true,
  evaluate:
    () =>
    (value: string | null, ...replacements: (string | null)[]) =>
      value?.replace(/(\p{Lu})|(\p{Ll})|(\p{Nd})|(.)/gsu, (character, ...kinds) => {
        // Spark masks each half of a surrogate pair, as a character of no kind.
        if (character.length > 1) return replacements[3]?.repeat(2) ?? character;
        return replacements[kinds.indexOf(character)] ?? character;
      }) ?? null,
  examples: [["mask('Ab-12')", "Xx-nn"]],
});

const luhnCheck = defineFunction({
  name: "luhn_check",
  summary: "Whether a string of digits, such as a card number, passes Luhn's check.",
  parameters: { digits: STRING },
  returns: BOOLEAN,
  failure: "none",
  evaluate: () => (digits: string) => {
    const weigh = (digit: number, place: number): number => (place % 2 === 0 ? digit : 2 * digit - (digit > 4 ? 9 : 0));
    return (
      /^\d+$/.test(digits) &&
      [...digits].reverse().reduce((sum, digit, i) => sum + weigh(Number(digit), i), 0) % 10 === 0
    );
  },
  examples: [["luhn_check('4242424242424242')", "true"]],
});

export const characterFunctions: readonly SqlFunction[] = [ascii, chr, initcap, translate, mask, luhnCheck];
