import { arrayType, INT, STRING } from "../../core/data-types.js";
import { once } from "../../core/once.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { exactly, optional, withDefault } from "../parameters.js";

function editDistance(left: string, right: string): number {
  const target = [...right];
  const row = Int32Array.from({ length: target.length + 1 }, (_, i) => i);
  for (const character of left) {
    let diagonal = row[0]++;
    for (let i = 1; i < row.length; i++) {
      const replaced = diagonal + Number(character !== target[i - 1]);
      diagonal = row[i];
      row[i] = Math.min(replaced, row[i] + 1, row[i - 1] + 1);
    }
  }
  return row[target.length];
}

const levenshtein = defineFunction({
  name: "levenshtein",
  summary: "The fewest characters to add, remove or change to make one string the other. Above `threshold` it is -1.",
  parameters: { left: STRING, right: STRING, threshold: optional(INT) },
  returns: INT,
  failure: "none",
  evaluate:
    () =>
    (left: string, right: string, threshold: number = Number.POSITIVE_INFINITY) => {
      const distance = editDistance(left, right);
      return distance > threshold ? -1 : distance;
    },
  examples: [["levenshtein('flint', 'faint')", "1"]],
});

/** For A to Z. A vowel is 0, and parts equal sounds; H and W do not. */
const SOUNDS = "0123012-02245501262301-202";

function soundexOf(name: string): string {
  if (!/^[A-Za-z]/.test(name)) return name;
  const sounds = name
    .replace(/[^A-Za-z]/g, "A")
    .toUpperCase()
    .replace(/./g, (letter) => SOUNDS[letter.charCodeAt(0) - 65]);
  const distinct = (sounds[0] + sounds.slice(1).replaceAll("-", "")).replace(/(.)\1+/g, "$1");
  return `${name[0].toUpperCase()}${distinct.slice(1).replaceAll("0", "")}000`.slice(0, 4);
}

const soundex = defineFunction({
  name: "soundex",
  summary: "The Soundex code of an English name. A string that does not start with a letter from A to Z is kept.",
  parameters: { name: exactly(STRING) },
  returns: STRING,
  failure: "none",
  evaluate: () => soundexOf,
  examples: [["soundex('Robert')", "R163"]],
});

const CLOSING = String.raw`\p{Pe}\p{Pf}"'`;
const SENTENCE_END = once(
  () =>
    new RegExp(
      String.raw`[!?\u3002\uff01\uff1f][!?.\u3002\uff01\uff1f${CLOSING}]*\s*|[.\uff0e][${CLOSING}]*\s+(?![\s\p{Ll}\p{N}])|\u2029`,
      "gu",
    ),
);

const IDEOGRAPH = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc`;
const LETTERS = String.raw`(?:(?![${IDEOGRAPH}])[\p{L}\p{M}])+`;
const WORD = String.raw`${LETTERS}(?:[\p{Pd}\p{Pc}\u00ad\u2027"'.]${LETTERS})*`;
const NUMBER = String.raw`\p{N}+(?:["',.\u066b]\p{N}+)*`;
const TOKEN = once(
  () =>
    new RegExp(
      String.raw`(?:[\p{Sc}#.](?=\p{N}))?(?:${WORD}|${NUMBER})+(?:(?<=\p{N})[%&\u00a2\u2030\u2031])?|\p{sc=Han}+|\p{sc=Hiragana}+|[\p{sc=Katakana}\u30fc]+`,
      "gu",
    ),
);

function sentencesOf(text: string): string[][] {
  const starts = [0, ...Array.from(text.matchAll(SENTENCE_END()), (end) => end.index + end[0].length)];
  return starts
    .filter((start) => start < text.length)
    .map((start, i) =>
      (text.slice(start, starts[i + 1]).match(TOKEN()) ?? []).filter((token) => /^[\p{L}\p{Nd}]/u.test(token)),
    );
}

const sentences = defineFunction({
  name: "sentences",
  summary: "The words of each sentence. The rules are the same for every language.",
  parameters: { value: STRING, language: withDefault(STRING, ""), country: withDefault(STRING, "") },
  returns: arrayType(arrayType(STRING, false), false),
  failure: "none",
  takesNulls: true,
  nullable: true,
  evaluate: () => (value: string | null) => (value === null ? null : sentencesOf(value)),
  examples: [["sentences('Strike it. Is it lit?')", "[[Strike, it], [Is, it, lit]]"]],
});

export const wordFunctions: readonly SqlFunction[] = [levenshtein, soundex, sentences];
