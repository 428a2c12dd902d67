import { INT, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { literal } from "../../plan/build-expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { text, withDefault } from "../parameters.js";
import { codePointCount, sliceCodePoints } from "./code-points.js";

function positionOf(part: string, value: string, start: number): number {
  if (start < 1) return 0;
  if (part === "") return 1;
  const at = value.indexOf(part, start === 1 ? 0 : sliceCodePoints(value, 0, start - 1).length);
  return at < 0 ? 0 : codePointCount(value.slice(0, at)) + 1;
}

const locate = defineFunction({
  name: "locate",
  summary: "Where `part` first stands in the string at or after `start`, counted from 1. It is 0 if nowhere.",
  parameters: { part: text(STRING), value: STRING, start: withDefault(INT, 1) },
  returns: INT,
  failure: "none",
  takesNulls: true,
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  evaluate: () => (part: string | null, value: string | null, start: number | null) =>
    start === null ? 0 : part === null || value === null ? null : positionOf(part, value, start),
  examples: [["locate('e', 'firesteel', 5)", "7"]],
});

const position = defineFunction({
  name: "position",
  summary: "The same as `locate`.",
  parameters: { part: STRING, value: STRING, start: withDefault(INT, 1) },
  rewrite: (args, { apply }) => apply("locate", ...args),
  examples: [["position('e' IN 'firesteel')", "4"]],
});

const instr = defineFunction({
  name: "instr",
  summary: "Like `locate`, with the string first.",
  parameters: { value: STRING, part: text(STRING) },
  rewrite: ([value, part], { apply }) => apply("locate", part, value, literal(1, INT)),
  examples: [["instr('firesteel', 'steel')", "5"]],
});

const findInSet = defineFunction({
  name: "find_in_set",
  summary: "Which item of a list with commas equals the string, counted from 1. It is 0 if none does.",
  parameters: { value: STRING, list: STRING },
  returns: INT,
  failure: "none",
  evaluate: () => (value: string, list: string) => list.split(",").indexOf(value) + 1,
  examples: [["find_in_set('b', 'ab,b,c')", "2"]],
});

/** Occurrences of the delimiter may overlap. */
function upToDelimiter(value: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  let at = count > 0 ? -1 : value.length;
  for (let i = 0; i < Math.abs(count); i++) {
    at = count > 0 ? value.indexOf(delimiter, at + 1) : at === 0 ? -1 : value.lastIndexOf(delimiter, at - 1);
    if (at < 0) return value;
  }
  return count > 0 ? value.slice(0, at) : value.slice(at + delimiter.length);
}

const substringIndex = defineFunction({
  name: "substring_index",
  summary: "What comes before delimiter number `count`. A negative count gives what follows, counting from the end.",
  parameters: { value: STRING, delimiter: text(STRING), count: INT },
  returns: STRING,
  failure: "none",
  evaluate: () => upToDelimiter,
  examples: [["substring_index('a.b.c', '.', -2)", "b.c"]],
});

const splitPart = defineFunction({
  name: "split_part",
  summary: "One of the parts between delimiters, counted from 1 or back from -1. It is empty if there are too few.",
  parameters: { value: STRING, delimiter: STRING, part: INT },
  returns: STRING,
  failure: ({ args: [, , part] }) => (part.kind === "Literal" && part.value !== 0 ? "none" : "sql"),
  evaluate: () => (value: string, delimiter: string, part: number) => {
    if (part === 0) throw new FiresteelError("INVALID_INDEX_OF_ZERO", "`split_part` has no part 0. The first is 1.");
    return (delimiter === "" ? [value] : value.split(delimiter)).at(part > 0 ? part - 1 : part) ?? "";
  },
  examples: [["split_part('a.b.c', '.', 2)", "b"]],
});

export const positionFunctions: readonly SqlFunction[] = [
  locate,
  position,
  instr,
  findInSet,
  substringIndex,
  splitPart,
];
