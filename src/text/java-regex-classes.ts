import { notImplemented } from "../core/errors.js";

// Each class is the source of its members, to go between brackets.

export const LINE_ENDS = "\\n\\r\\x85\\u2028\\u2029";

export const SHORTHAND_CLASSES: Readonly<Record<string, string>> = {
  d: "0-9",
  s: " \\t-\\r",
  w: "\\w",
  h: " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000",
  v: `\\v\\f${LINE_ENDS}`,
};

const JAVA_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Lower: "a-z",
    Upper: "A-Z",
    Alpha: "a-zA-Z",
    Digit: "0-9",
    Alnum: "a-zA-Z0-9",
    XDigit: "0-9a-fA-F",
    Punct: "!-\\x2f:-@\\x5b-`\\x7b-~",
    Graph: "!-~",
    Print: " -~",
    Blank: " \\t",
    Space: SHORTHAND_CLASSES.s,
    Cntrl: "\\x00-\\x1f\\x7f",
    ASCII: "\\x00-\\x7f",
    IsDigit: "\\p{Nd}",
    javaDigit: "\\p{Nd}",
    javaLetter: "\\p{L}",
    javaLetterOrDigit: "\\p{L}\\p{Nd}",
    javaLowerCase: "\\p{Lowercase}",
    javaUpperCase: "\\p{Uppercase}",
  }),
);

const UNICODE_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    d: "\\p{Nd}",
    s: "\\p{White_Space}",
    w: "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}",
    Alpha: "\\p{Alphabetic}",
    Digit: "\\p{Nd}",
    Alnum: "\\p{Alphabetic}\\p{Nd}",
    Punct: "\\p{P}",
    Space: "\\p{White_Space}",
    Cntrl: "\\p{Cc}",
  }),
);

/** What the flag `(?U)` makes of `\w` or `\p{Alpha}` and their like, if it changes them. */
export function unicodeClass(name: string): string | undefined {
  if (/^(Lower|Upper|XDigit|Graph|Print|Blank)$/.test(name)) {
    throw notImplemented(`\\p{${name}} under (?U) in a regular expression`, "Use \\p{Ll} and its like.");
  }
  return UNICODE_CLASSES.get(name);
}

/** The class that `\p{name}` stands for. */
export function namedClass(name: string, ignoresCase: boolean): string {
  if (ignoresCase && /^(Lower|Upper)$/.test(name)) return "a-zA-Z";
  if (ignoresCase && /^(Is)?L[lut]$|^(Is|java)(Lower|Upper)/.test(name)) return "\\p{LC}";
  const bare = name.replace(/^Is/, "");
  const members = JAVA_CLASSES.get(name) ?? [`\\p{${bare}}`, `\\p{Script=${bare}}`].find(isKnownProperty);
  if (members === undefined) throw notImplemented(`\\p{${name}} in a regular expression`, "List the characters.");
  return members;
}

function isKnownProperty(source: string): boolean {
  try {
    new RegExp(source, "u");
    return true;
  } catch {
    return false;
  }
}

/** No character past this one has a case. */
const LAST_WITH_CASE = 0x1e943;

/** The other cases of the characters from `first` to `last`. Java knows only ASCII's, unless `isUnicode`. */
export function withOtherCase(first: string, last: string, isUnicode: boolean): string[] {
  const end = Math.min(last.codePointAt(0) as number, isUnicode ? LAST_WITH_CASE : 0x7f);
  const others: string[] = [];
  for (let point = first.codePointAt(0) as number; point <= end; point++) {
    const character = String.fromCodePoint(point);
    const cases = [character.toLowerCase(), character.toUpperCase()];
    others.push(...cases.filter((other) => other !== character && other.length === character.length));
  }
  return others;
}
