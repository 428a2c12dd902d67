import { arrayType, INT, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { groupOf, type JavaSearch, javaSearch, matchesOf } from "../../text/java-regex-search.js";
import { cachedByPattern } from "../../text/pattern-cache.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { constant, text, withDefault } from "../parameters.js";
import { patternFailure } from "../predicates/patterns.js";
import { codePointCount, sliceCodePoints } from "./code-points.js";

const STRINGS = arrayType(STRING, false);

function firstMatch(value: string, pattern: string): RegExpExecArray | undefined {
  return matchesOf(javaSearch(pattern), value, 1)[0];
}

/** The text of a group in each of the first `limit` matches. A group that took no part is empty. */
function extract(value: string, pattern: string, group: number, limit?: number): string[] {
  const search = javaSearch(pattern);
  const matches = matchesOf(search, value, limit);
  if (matches.length > 0 && (group < 0 || group > search.groupCount)) {
    const detail = `'${pattern}' has no group ${group}. Ask for one from 0, the whole match, to ${search.groupCount}.`;
    throw new FiresteelError("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", detail);
  }
  return matches.map((match) => groupOf(match, group));
}

const regexpExtract = defineFunction({
  name: "regexp_extract",
  summary: "A group of the first match of a Java regular expression, or an empty string. Group 0 is the whole match.",
  parameters: { value: STRING, pattern: text(STRING), group: withDefault(INT, 1) },
  returns: STRING,
  failure: "sql",
  evaluate: () => (value: string, pattern: string, group: number) => extract(value, pattern, group, 1)[0] ?? "",
  examples: [["regexp_extract('gate B12', '([A-Z])([0-9]+)', 2)", "12"]],
});

const regexpExtractAll = defineFunction({
  name: "regexp_extract_all",
  summary: "Like `regexp_extract`, for every match.",
  parameters: { value: STRING, pattern: STRING, group: withDefault(INT, 1) },
  returns: arrayType(STRING),
  failure: "sql",
  evaluate: () => extract,
  examples: [["regexp_extract_all('a1 b2', '([a-z])[0-9]')", "[a, b]"]],
});

const regexpSubstr = defineFunction({
  name: "regexp_substr",
  summary: "The first match, or NULL if there is none or it is empty.",
  parameters: { value: STRING, pattern: STRING },
  returns: STRING,
  failure: patternFailure,
  nullable: true,
  evaluate: () => (value: string, pattern: string) => firstMatch(value, pattern)?.[0] || null,
  examples: [["regexp_substr('gate B12', '[0-9]+')", "12"]],
});

const regexpCount = defineFunction({
  name: "regexp_count",
  summary: "The number of matches.",
  parameters: { value: STRING, pattern: STRING },
  returns: INT,
  failure: patternFailure,
  evaluate: () => (value: string, pattern: string) => matchesOf(javaSearch(pattern), value).length,
  examples: [["regexp_count('firesteel', 'e+')", "2"]],
});

const regexpInstr = defineFunction({
  name: "regexp_instr",
  summary: "Where the first match starts, counted from 1, or 0. As in Spark, `group` changes nothing.",
  parameters: { value: STRING, pattern: STRING, group: withDefault(INT, 0) },
  returns: INT,
  failure: patternFailure,
  evaluate: () => (value: string, pattern: string) => {
    const match = firstMatch(value, pattern);
    return match === undefined ? 0 : codePointCount(value.slice(0, match.index)) + 1;
  },
  examples: [["regexp_instr('gate B12', '[0-9]')", "7"]],
});

/** Plain text, and the numbers of the groups to put between it. */
type Template = readonly (string | number)[];

function templateOf(replacement: string, { groupCount, groupsByName }: JavaSearch): Template {
  const pieces = replacement.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|([^\\$]+)|./gsu);
  return [...pieces].flatMap(([written, escaped, digits = "", name, plain]): Template => {
    if (escaped !== undefined || plain !== undefined) return [escaped ?? plain];
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
    const group = digits === "" ? groupsByName.get(name) : Number(digits.slice(0, length));
    if (group !== undefined && group <= groupCount) return [group, digits.slice(length)];
    const detail = `In the replacement '${replacement}', ${written} names no group. For a plain $ or \\, put \\ before it.`;
    throw new FiresteelError("INVALID_REGEXP_REPLACE", detail);
  });
}

const templates = cachedByPattern((pattern) =>
  cachedByPattern((replacement) => templateOf(replacement, javaSearch(pattern))),
);

function replaceMatches(whole: string, pattern: string, replacement: string, position: number): string {
  const search = javaSearch(pattern);
  let result = position === 1 ? "" : sliceCodePoints(whole, 0, position - 1);
  const value = whole.slice(result.length);
  if (position > 1 && value === "") return whole;
  let done = 0;
  for (const match of matchesOf(search, value)) {
    result += value.slice(done, match.index);
    for (const piece of templates(pattern)(replacement))
      result += typeof piece === "string" ? piece : groupOf(match, piece);
    done = match.index + match[0].length;
  }
  return result + value.slice(done);
}

const regexpReplace = defineFunction({
  name: "regexp_replace",
  summary: "The string with every match from `position` on replaced. In the replacement, `$1` is the first group.",
  parameters: {
    value: STRING,
    pattern: text(STRING),
    replacement: text(STRING),
    position: constant(withDefault(INT, 1)),
  },
  returns: ({ args: [, , , position] }) => {
    if (position.kind === "Literal" && Number(position.value ?? 1) > 0) return STRING;
    throw mismatch("VALUE_OUT_OF_RANGE", "regexp_replace", "the position must be 1 or more.");
  },
  failure: "sql",
  evaluate: () => replaceMatches,
  examples: [["regexp_replace('2024-02', '([0-9]+)-([0-9]+)', '$2/$1')", "02/2024"]],
});

/** Java's `split`: an empty match at the start cuts nothing off. A positive `limit` is the most parts. */
export function splitAround(value: string, pattern: string, limit: number): string[] {
  if (pattern === "" && value !== "") return [...value].slice(0, limit > 0 ? limit : undefined);
  const parts: string[] = [];
  let done = 0;
  for (const match of matchesOf(javaSearch(pattern), value)) {
    if (parts.length === limit - 1) break;
    const end = match.index + match[0].length;
    if (end > 0) parts.push(value.slice(done, match.index));
    done = end;
  }
  parts.push(value.slice(done));
  return parts;
}

const split = defineFunction({
  name: "split",
  summary: "The parts between the matches of a Java regular expression: at most `limit`, if that is positive.",
  parameters: { value: STRING, pattern: text(STRING), limit: withDefault(INT, -1) },
  returns: STRINGS,
  failure: patternFailure,
  evaluate: () => splitAround,
  examples: [["split('a, b,c', ', *')", "[a, b, c]"]],
});

export const regexpFunctions: readonly SqlFunction[] = [
  regexpExtract,
  regexpExtractAll,
  regexpSubstr,
  regexpCount,
  regexpInstr,
  regexpReplace,
  split,
];
