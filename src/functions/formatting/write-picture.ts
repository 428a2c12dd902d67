import { formatDecimal, type ScaledInteger } from "../../text/numbers.js";
import { absWide } from "../arithmetic/exact.js";
import type { Picture } from "./number-picture.js";

/** The digits on each side of the point, as wide as the picture's. Nothing is rounded: what does not fit is `#`. */
function digitsOf({ unscaled, scale }: ScaledInteger, { type }: Picture): [whole: string, fraction: string] {
  const [before, after = ""] = formatDecimal(absWide(unscaled), scale).split(".");
  const [whole, fraction, width] = [before.replace(/^0/, ""), after.replace(/0+$/, ""), type.precision - type.scale];
  if (whole.length > width || fraction.length > type.scale) return ["#".repeat(width), "#".repeat(type.scale)];
  return [whole.padStart(width), fraction.padEnd(type.scale, "0")];
}

function withSeparators(digits: string, groups: readonly string[]): string {
  let [text, at] = ["", 0];
  for (const group of groups) {
    if (at > 0) text += /\d$/.test(text) ? "," : " ";
    const part = digits.slice(at, at + group.length);
    text += group.startsWith("0") ? part.replaceAll(" ", "0") : part;
    at += group.length;
  }
  return text;
}

/** A point with no digit after it becomes a space. */
function withoutLonePoint(text: string): string {
  return text.replace(/\.(?= |$)/, " ");
}

/** A sign goes next to what has been written, before any spaces. */
function withSign(text: string, sign: string): string {
  return withoutLonePoint(text).replace(/ *$/, (spaces) => sign + spaces);
}

export function writePicture(value: ScaledInteger, picture: Picture): string {
  const [whole, fraction] = digitsOf(value, picture);
  const isNegative = value.unscaled < 0;
  const written = picture.tokens.reduce<string>((text, token) => {
    switch (token) {
      case "whole":
        // A leading sign moves up to the first digit.
        return (text + withSeparators(whole, picture.groups)).replace(/^( ?)([<+-]+)( +)/, "$1$3$2");
      case "fraction":
        return text + fraction;
      case ".":
        return `${text.replace(/ $/, "0")}.`;
      case "$":
        return `${text}$`;
      case "S":
        return withSign(text, isNegative ? "-" : "+");
      case "MI":
        return isNegative ? withSign(text, "-") : `${text} `;
      case "<":
        return isNegative ? "<" : "";
      default:
        return isNegative ? withSign(text, ">") : `${withoutLonePoint(text)}  `;
    }
  }, "");
  return withoutLonePoint(written);
}
