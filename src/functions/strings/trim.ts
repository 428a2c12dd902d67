import { STRING } from "../../core/data-types.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { optional, text } from "../parameters.js";
import { codePointCount } from "./code-points.js";

type Side = "BOTH" | "LEADING" | "TRAILING";

/** `items` are the characters of a string: its UTF-16 units will do, unless a surrogate is to be removed. */
function keptRange(side: Side, items: ArrayLike<string>, unwanted: string): [start: number, end: number] {
  let [start, end] = [0, items.length];
  while (side !== "TRAILING" && start < end && unwanted.includes(items[start])) start++;
  while (side !== "LEADING" && end > start && unwanted.includes(items[end - 1])) end--;
  return [start, end];
}

function trimmed(side: Side, value: string, unwanted: string): string {
  if (codePointCount(unwanted) === unwanted.length) return value.slice(...keptRange(side, value, unwanted));
  const characters = [...value];
  return characters.slice(...keptRange(side, characters, unwanted)).join("");
}

function trim(name: string, side: Side, where: string, result: string): SqlFunction {
  return defineFunction({
    name,
    summary: `The string without spaces, or without any of \`characters\`, at ${where}.`,
    parameters: { characters: text(optional(STRING)), value: STRING },
    display: (call) => (call.texts.length === 1 ? asCalled(call) : `TRIM(${side} ${call.texts.join(" FROM ")})`),
    returns: STRING,
    failure: "none",
    evaluate: ({ args }) =>
      args.length === 1
        ? (value: string) => trimmed(side, value, " ")
        : (characters: string, value: string) => trimmed(side, value, characters),
    examples: [[`trim(${side} '*-' FROM '*-a-b-*')`, result]],
  });
}

const btrim = defineFunction({
  name: "btrim",
  summary: "Like `trim`, with the string first.",
  parameters: { value: STRING, characters: optional(STRING) },
  rewrite: (args, { apply }) => apply("trim", ...args.toReversed()),
  examples: [["btrim('xxaxx', 'x')", "a"]],
});

export const trimFunctions: readonly SqlFunction[] = [
  trim("trim", "BOTH", "either end", "a-b"),
  trim("ltrim", "LEADING", "its start", "a-b-*"),
  trim("rtrim", "TRAILING", "its end", "*-a-b"),
  btrim,
];
