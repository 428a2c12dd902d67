import { toWide, type Wide } from "../../core/wide.js";
import type { Picture, PictureToken } from "./number-picture.js";

const DIGITS = /[\d,\s]*/y;
const SYNTAX: Readonly<Record<PictureToken, RegExp>> = {
  S: /[+-]?/y,
  MI: /-?/y,
  $: /\$/y,
  ".": /\.?/y,
  "<": /<?/y,
  ">": />?/y,
  whole: DIGITS,
  fraction: DIGITS,
};

/** Groups are paired from the point leftwards. */
function fitsGroups(found: readonly string[], wanted: readonly string[]): boolean {
  const missing = wanted.length - found.length;
  const fits = (group: string, i: number): boolean => {
    const length = found[i - missing]?.length ?? 0;
    return group.startsWith("0") ? length === group.length : length <= group.length;
  };
  return missing >= 0 && wanted.every(fits);
}

/** The datum, of the picture's type, that `text` spells, or `null` if it does not fit the picture. */
export function readPicture(text: string, { tokens, groups, type }: Picture): Wide | null {
  const found: Partial<Record<PictureToken, string>> = {};
  let at = 0;
  for (const token of tokens) {
    SYNTAX[token].lastIndex = at;
    const match = SYNTAX[token].exec(text);
    if (match === null) return null;
    at += match[0].length;
    found[token] = match[0].replace(/\s/g, "");
  }
  const { whole = "", fraction = "" } = found;
  const digits = whole.replaceAll(",", "");
  if (at < text.length || (digits === "" && !found["."]) || !found["<"] !== !found[">"]) return null;
  if (!fitsGroups(whole.split(","), groups) || fraction.includes(",") || fraction.length > type.scale) return null;
  if (fraction !== "" && !found["."]) return null;
  const minuses = [found.S === "-", found.MI, found[">"]].filter(Boolean).length;
  return toWide(BigInt(digits + fraction.padEnd(type.scale, "0")) * (minuses % 2 === 1 ? -1n : 1n));
}
