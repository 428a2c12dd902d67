import { callOn, lambda, text } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { inUnits, whole } from "./code-units.js";
import { isAbsent, textOf } from "./conversions.js";
import { javaPattern } from "./java-pattern.js";
import { uint32Of } from "./numbers.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll } from "./sharing.js";
import { lengthOfText } from "./strings.js";
import { sql } from "./template.js";

// The methods that take a RegExp, or a string in its place.

/** A search in one string. */
interface Search {
  readonly subject: Term;
  /** Other strings, in the form that the subject has. */
  readonly others: readonly Term[];
  /** Java's pattern between two pieces of our own. */
  within(before?: string, after?: string): Term;
  /** Turns a piece of the subject back into a plain string. */
  back(piece: Term): Term;
  readonly mayBeEmpty: boolean;
  readonly optionalGroups: readonly boolean[];
}

/** After an empty match Java goes on from the middle of a code point. */
const NOT_INSIDE = "(?![\\uDC00-\\uDFFF])";
/** With these around it, a pattern finds only its first match: what precedes it is group 1, and it is group 2. */
const FIRST = ["\\A((?s:.*?))(", ")"] as const;

const regExpOf = (operand: Operand | undefined): RegExp | undefined =>
  operand?.known?.value instanceof RegExp ? operand.known.value : undefined;

function search(
  value: Operand,
  wanted: Operand,
  others: readonly Operand[],
  site: Site,
  use: (search: Search) => Term,
): Term {
  const pattern = regExpOf(wanted);
  const same = (piece: Term): Term => piece;
  if (pattern !== undefined) {
    const { source, ...traits } = javaPattern(pattern, (what) => site.refuse(`with a RegExp ${what}`));
    const within = (before = "", after = ""): Term => text(before + NOT_INSIDE + source + after);
    const all = [value, ...others];
    if (!pattern.unicode)
      return inUnits(all, ([subject, ...rest], back) => use({ subject, others: rest, within, back, ...traits }));
    const back = all.some(({ halves }) => halves) ? whole : same;
    return use({ subject: value.term, others: others.map(({ term }) => term), within, back, ...traits });
  }
  const part = textOf(wanted, site);
  const mayBeEmpty = part.known === undefined || part.known.value === "";
  const over = ([subject, plain, ...rest]: Term[], back: (piece: Term) => Term): Term => {
    const quoted = sql`regexp_replace(${plain}, ${"[\\x00-\\x7f&&\\W]"}, ${"\\\\$0"})`;
    const within = (before = "", after = ""): Term => sql`concat(${before + NOT_INSIDE}, ${quoted}, ${after})`;
    return use({ subject, others: rest, within, back, mayBeEmpty, optionalGroups: [] });
  };
  const all = [value, part, ...others];
  return mayBeEmpty || all.some(({ halves }) => halves)
    ? inUnits(all, over)
    : over(
        all.map(({ term }) => term),
        same,
      );
}

const present = (group: Term, isOptional: boolean): Term => (isOptional ? sql`nullif(${group}, '')` : group);

const each = (pieces: Term, change: (piece: Term) => Term): Term =>
  sql`transform(${pieces}, ${lambda((piece) => change(piece))})`;

function match(value: Operand, pattern: Operand, site: Site): Term {
  const { global } = regExpOf(pattern) ?? site.refuse("of a computed pattern");
  return search(textOf(value, site), pattern, [], site, ({ subject, within, back, optionalGroups }) => {
    const groups = [false, ...optionalGroups].map((isOptional, i) =>
      present(sql`regexp_extract(${subject}, ${within()}, ${i})`, isOptional),
    );
    const found = global ? sql`regexp_extract_all(${subject}, ${within()}, 0)` : callOn("array", groups);
    return sql`CASE WHEN ${subject} RLIKE ${within()} THEN ${each(found, back)} END`;
  });
}

/** A replacement in Java's syntax, where the match is the group `first`. */
function javaReplacement(replacement: Operand, converted: Term, groups: number, first: number, site: Site): Term {
  const written = converted.literal?.string;
  if (written === undefined) {
    const special = groups > 0 ? "\\$[$&`'<\\d]" : "\\$[$&`']";
    return sql`CASE WHEN ${replacement.term} RLIKE ${special} THEN ${site.inexact("a computed replacement with a $ pattern")}
      ELSE regexp_replace(${converted}, ${"[\\\\$\\d]"}, ${"\\\\$0"}) END`;
  }
  const java = written.replace(/\$(?:[$&`'<]|\d\d?)|[\\$\d]/g, (token) => {
    const group = token === "$&" ? 0 : Number(token.slice(1));
    if (token === "$$" || token.length === 1) return `\\${token[0]}`;
    if (token === "$&" || (group >= 1 && group <= groups)) return `$${first + group}`;
    return groups === 0 && !/[`']/.test(token) ? token.replace(/[$\d]/g, "\\$&") : site.refuse(`with ${token}`);
  });
  return text(java);
}

function isGlobal(name: string, pattern: Operand, site: Site): boolean {
  const global = regExpOf(pattern)?.global;
  if (global === false && name === "replaceAll") site.refuse("with a RegExp that is not global");
  return global ?? name === "replaceAll";
}

function replacing(name: string): Operation {
  return ([value, pattern, given], site) => {
    const replacement = textOf(given, site);
    return search(value, pattern, [replacement], site, ({ subject, others, within, back, optionalGroups }) => {
      const all = isGlobal(name, pattern, site);
      const java = javaReplacement(replacement, others[0], optionalGroups.length, all ? 0 : 2, site);
      return back(
        all
          ? sql`regexp_replace(${subject}, ${within()}, ${java})`
          : sql`regexp_replace(${subject}, ${within(...FIRST)}, concat('$1', ${java}))`,
      );
    });
  };
}

function replacingWith(name: string): Operation {
  return ([value, pattern, change], site) =>
    search(value, pattern, [], site, ({ subject, within, mayBeEmpty, optionalGroups }) => {
      if (mayBeEmpty) site.refuse("with a pattern that may match nothing");
      const upToMatch = within(isGlobal(name, pattern, site) ? FIRST[0].replace("A", "G") : FIRST[0], FIRST[1]);
      const column = (group: number): Term => sql`regexp_extract_all(${subject}, ${upToMatch}, ${group})`;
      return sharedAll(
        [false, ...optionalGroups].map((_, i) => column(i + 2)),
        (...groups) => {
          const replaced = lambda((before, i) => {
            const parts = groups.map((group, n) => whole(present(sql`${group}[${i}]`, optionalGroups[n - 1])));
            return sql`concat(${before}, ${sharedAll(parts, change.apply)})`;
          });
          return whole(
            sql`concat(array_join(transform(${column(1)}, ${replaced}), ''), regexp_replace(${subject}, ${upToMatch}, ''))`,
          );
        },
      );
    });
}

const split: Operation = ([value, separator, limit], site) => {
  const pieces = isAbsent(separator)
    ? sql`array(${value.term})`
    : search(value, separator, [], site, ({ subject, within, back, mayBeEmpty, optionalGroups }) => {
        const isPattern = regExpOf(separator) !== undefined;
        if (isPattern && mayBeEmpty) site.refuse("with a RegExp that may match nothing");
        const between = sql`split(${subject}, ${within()}, -1)`;
        if (mayBeEmpty)
          return each(
            sql`CASE WHEN ${textOf(separator, site).term} = '' THEN regexp_extract_all(${subject}, '(?s).', 0) ELSE ${between} END`,
            back,
          );
        if (optionalGroups.length === 0) return each(between, back);
        const withGroups = lambda((piece, i) => {
          const groups = optionalGroups.map((isOptional, n) =>
            present(sql`regexp_extract_all(${subject}, ${within()}, ${n + 1})[${i} - 1]`, isOptional),
          );
          return sql`CASE WHEN ${i} = 0 THEN array(${piece}) ELSE ${callOn("array", [...groups, piece])} END`;
        });
        return each(sql`flatten(transform(${between}, ${withGroups}))`, back);
      });
  return isAbsent(limit) ? pieces : sql`slice(${pieces}, 1, CAST(least(${uint32Of(limit, site)}, 1073741824) AS INT))`;
};

export const PATTERN_OPERATIONS: Operations = {
  test: ([pattern, value], site) =>
    search(value, pattern, [], site, ({ subject, within }) => sql`${subject} RLIKE ${within()}`),
  exec: ([pattern, value], site) => match(value, pattern, site),
  match: ([value, pattern], site) => match(value, pattern, site),
  search: ([value, pattern], site) => {
    const { unicode } = regExpOf(pattern) ?? site.refuse("of a computed pattern");
    return search(value, pattern, [], site, ({ subject, within }) => {
      const length = shared(sql`regexp_extract(${subject}, ${within(...FIRST)}, 1)`, (term) =>
        unicode ? lengthOfText({ ...value, term, node: site.node }) : sql`length(${term})`,
      );
      return sql`CASE WHEN ${subject} RLIKE ${within()} THEN ${length} ELSE -1 END`;
    });
  },
  replace: replacing("replace"),
  replaceAll: replacing("replaceAll"),
  replaceWith: replacingWith("replace"),
  replaceAllWith: replacingWith("replaceAll"),
  split,
};
