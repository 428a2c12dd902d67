import { javaGroups, javaRegex } from "./java-regex.js";
import { cachedByPattern } from "./pattern-cache.js";

/** A Java regular expression, for finding its matches and their groups. */
export interface JavaSearch {
  readonly regex: RegExp;
  readonly groupCount: number;
  readonly groupsByName: ReadonlyMap<string, number>;
}

export const javaSearch: (pattern: string) => JavaSearch = cachedByPattern((pattern) => ({
  regex: new RegExp(javaRegex(pattern), "gu"),
  ...javaGroups(pattern),
}));

/** The first `limit` matches, from left to right. */
export function matchesOf(
  { regex }: JavaSearch,
  text: string,
  limit: number = Number.POSITIVE_INFINITY,
): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  regex.lastIndex = 0;
  while (matches.length < limit) {
    const match = regex.exec(text);
    if (match === null) break;
    matches.push(match);
    if (match[0] === "") regex.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return matches;
}

/** The text of Java's group with this number. It is empty if the group took no part in the match. */
export function groupOf(match: RegExpExecArray, group: number): string {
  return group === 0 ? match[0] : (match.groups?.[`g${group}`] ?? "");
}
