import { asUnits } from "./code-units.js";
import { SPACES } from "./conversions.js";

/** A pattern for Java that matches what a RegExp does, in a string of code units unless the RegExp has the flag `u`. */
export interface JavaPattern {
  readonly source: string;
  readonly mayBeEmpty: boolean;
  /** For each group, whether it may have no part in a match. Such a group never matches an empty string. */
  readonly optionalGroups: readonly boolean[];
}

interface Piece {
  readonly source: string;
  readonly mayBeEmpty: boolean;
  readonly groups: readonly { readonly mayBeEmpty: boolean; readonly isOptional: boolean }[];
}

const escaped = (character: string): string =>
  /\w/.test(character) ? character : `\\x{${(character.codePointAt(0) as number).toString(16)}}`;

const SPACE = [...SPACES].map(escaped).join("");
const IN_LINE = "[^\\n\\r\\u2028\\u2029]";
const CLASSES: Readonly<Record<string, string>> = {
  d: "\\d",
  D: "\\D",
  w: "\\w",
  W: "\\W",
  s: `[${SPACE}]`,
  S: `[^${SPACE}]`,
};
const CONTROLS: Readonly<Record<string, string>> = { t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };
const BOUNDARIES: Readonly<Record<string, string>> = {
  b: "(?:(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w))",
  B: "(?:(?<=\\w)(?=\\w)|(?<!\\w)(?!\\w))",
};

const optional = ({ groups }: Piece): Piece["groups"] => groups.map((group) => ({ ...group, isOptional: true }));

/** `refuse` is called for what the two languages do differently. It gets the end of "a RegExp ...". */
export function javaPattern(pattern: RegExp, refuse: (what: string) => never): JavaPattern {
  const { source, flags, unicode, ignoreCase, multiline, dotAll } = pattern;
  if (/[vy]/.test(flags) || (ignoreCase && unicode)) refuse(`with the flags ${flags}`);
  let at = 0;
  const accept = (form: RegExp): string | undefined => {
    const found = new RegExp(form, unicode ? "suy" : "sy");
    found.lastIndex = at;
    const match = found.exec(source)?.[0];
    at += match?.length ?? 0;
    return match;
  };

  function character(): string {
    const code = accept(/\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}/);
    const written = code ?? (accept(/\\?./) as string);
    const plain = code
      ? String.fromCharCode(Number.parseInt(code.slice(2), 16))
      : written.replace(/^\\(.)/s, (_, own) => CONTROLS[own] ?? own);
    if (code === undefined && /^\\[^\Wtnvfr_]/.test(written)) refuse(`with ${written}`);
    if (ignoreCase && plain > "\x7f") refuse("that ignores the case of more than ASCII");
    if (unicode && /\p{Surrogate}/u.test(plain)) refuse("with an escaped surrogate");
    return unicode ? plain : asUnits(plain);
  }

  function characterClass(): string {
    const negation = accept(/\^/) ?? "";
    let items = "";
    while (!accept(/\]/)) {
      const named = accept(/\\[dDwWsS]/);
      if (named !== undefined && /^-[^\]]/.test(source.slice(at))) refuse("with a range of classes");
      const range = named ? [] : [character(), ...(accept(/-(?!\])/) ? [character()] : [])];
      const [low, high] = range.map((each) => each.codePointAt(0) as number);
      if (!unicode && high >= 0xd800 && (low < 0xe000 || high > 0xffff)) refuse("with a range that holds surrogates");
      items += named ? CLASSES[named[1]] : range.map(escaped).join("-");
    }
    return items === "" ? (negation ? "(?s:.)" : "(?!)") : `[${negation}${items}]`;
  }

  function group(): Piece {
    if (accept(/\?<[=!]/)) refuse("that looks behind");
    const kind = accept(/\?[:=!]/);
    if (kind === undefined && source[at] === "?" && !accept(/\?<[^>]+>/)) refuse("with modifiers");
    const inner = alternatives();
    accept(/\)/);
    const looksAhead = kind === "?=" || kind === "?!";
    if (looksAhead && inner.groups.length > 0) refuse("that captures while it looks ahead");
    const own = kind === undefined ? [{ mayBeEmpty: inner.mayBeEmpty, isOptional: false }] : [];
    return {
      source: `(${kind ?? ""}${inner.source})`,
      mayBeEmpty: looksAhead || inner.mayBeEmpty,
      groups: [...own, ...inner.groups],
    };
  }

  function atom(): Piece {
    const piece = (own: string, mayBeEmpty = false): Piece => ({ source: own, mayBeEmpty, groups: [] });
    const token = accept(/[([.^$]|\\[dDwWsSbB]/);
    if (token === undefined) return piece(escaped(character()));
    if (token === "(") return group();
    if (token === "[") return piece(characterClass());
    if (token === ".") return piece(dotAll ? "(?s:.)" : IN_LINE);
    if (token === "^") return piece(multiline ? "(?:\\A|(?<=[\\n\\r\\u2028\\u2029]))" : "\\A", true);
    if (token === "$") return piece(multiline ? `(?!${IN_LINE})` : "\\z", true);
    return piece(CLASSES[token[1]] ?? BOUNDARIES[token[1]], token[1] in BOUNDARIES);
  }

  function repeated(): Piece {
    const isCapture = /^\((?!\?[:=!])/.test(source.slice(at));
    const item = atom();
    const times = accept(/(?:[*+?]|\{\d+(?:,\d*)?\})\??/);
    if (times === undefined) return item;
    // Each round forgets the groups of the last in JavaScript, and not in Java.
    if (item.mayBeEmpty || (times[0] !== "?" && item.groups.length > Number(isCapture)))
      refuse("that repeats such a group");
    const mayBeEmpty = /^(?:[*?]|\{0+[,}])/.test(times);
    return { source: item.source + times, mayBeEmpty, groups: mayBeEmpty ? optional(item) : item.groups };
  }

  function alternatives(): Piece {
    const items: Piece[] = [];
    while (at < source.length && !"|)".includes(source[at])) items.push(repeated());
    const first = {
      source: items.map((item) => item.source).join(""),
      mayBeEmpty: items.every((item) => item.mayBeEmpty),
      groups: items.flatMap((item) => item.groups),
    };
    if (!accept(/\|/)) return first;
    const rest = alternatives();
    return {
      source: `${first.source}|${rest.source}`,
      mayBeEmpty: first.mayBeEmpty || rest.mayBeEmpty,
      groups: [first, rest].flatMap(optional),
    };
  }

  const all = alternatives();
  // Spark gives an empty string for a group that has no part in the match.
  if (all.groups.some((each) => each.isOptional && each.mayBeEmpty)) refuse("with a group that may be empty or absent");
  return {
    source: `(?${ignoreCase ? "i" : ""}:${all.source})`,
    mayBeEmpty: all.mayBeEmpty,
    optionalGroups: all.groups.map((each) => each.isOptional),
  };
}
