import { FiresteelError, messageOf, notImplemented } from "../core/errors.js";
import { LINE_ENDS, namedClass, SHORTHAND_CLASSES, unicodeClass, withOtherCase } from "./java-regex-classes.js";
import { cachedByPattern } from "./pattern-cache.js";

/**
 * A JavaScript regular expression that matches what a Java one does. It has no state, so it can be shared. Java's
 * group N is its group named `gN`.
 */
export const javaRegex: (pattern: string) => RegExp = cachedByPattern((pattern) => {
  try {
    return new RegExp(new Translator(pattern).translate(), "u");
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    const detail = `'${pattern}' is not a valid regular expression: ${messageOf(error).split(": ").at(-1)}.`;
    throw new FiresteelError("INVALID_PARAMETER_VALUE.PATTERN", detail);
  }
});

/** The capturing groups of a pattern that `javaRegex` accepts. */
export function javaGroups(pattern: string): { groupCount: number; groupsByName: ReadonlyMap<string, number> } {
  const translator = new Translator(pattern);
  translator.translate();
  return { groupCount: translator.groups, groupsByName: translator.groupsByName };
}

/** The source, in or out of brackets, that matches one character under the `u` flag. */
export function regexLiteral(character: string): string {
  return /^\w$/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

const CONTROLS: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r", f: "\f", a: "\x07", e: "\x1b" };
/** For `\b`, which unlike `\w` knows the letters of every script. */
const WORD_CHARACTER = "[\\p{L}\\p{Nd}\\p{Mn}_]";
const END = "(?![^])";

/** Flags are carried out here, since JavaScript cannot turn them on for part of a pattern. */
class Translator {
  private readonly text: string;
  private position = 0;
  private flags = new Set<string>();
  groups = 0;
  private helpers = 0;
  readonly groupsByName = new Map<string, number>();

  constructor(pattern: string) {
    const spell = (quoted: string): string =>
      quoted.replace(/[^A-Za-z]/gu, (c) => `\\x{${c.codePointAt(0)?.toString(16)}}`);
    this.text = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (all, quoted) =>
      quoted === undefined ? all : spell(quoted),
    );
  }

  translate(): string {
    const source = this.alternatives();
    if (this.position < this.text.length) throw new SyntaxError("a ) has no ( before it");
    return source;
  }

  /** Reads what a sticky expression matches here, if it does. */
  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    const match = token.exec(this.text);
    if (match !== null) this.position = token.lastIndex;
    return match;
  }

  private expect(token: RegExp, fault: string): RegExpExecArray {
    const match = this.take(token);
    if (match === null) throw new SyntaxError(fault);
    return match;
  }

  private skipComments(): void {
    if (this.flags.has("x")) this.take(/(?:[ \t-\r]|#.*)*/y);
  }

  private alternatives(): string {
    let source = "";
    for (this.skipComments(); !this.take(/$|(?=\))/y); this.skipComments()) {
      source += this.take(/\|/y) ? "|" : this.quantified(this.atom());
    }
    return source;
  }

  private quantified(atom: string): string {
    this.skipComments();
    const [, count, manner] = this.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
    if (count === undefined) return atom;
    return manner === "+" ? this.atomic(`(?:${atom})${count}`) : `(?:${atom})${count}${manner}`;
  }

  /** A lookahead never gives back what it has matched. */
  private atomic(source: string): string {
    const name = `atomic${++this.helpers}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): string {
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return this.characterClass();
    if (this.take(/[*+?{]/y)) throw new SyntaxError("a quantifier has nothing to repeat");
    const [anchor] = this.take(/[.^$]|\\[AzZbBR]/y) ?? [];
    if (anchor !== undefined) return this.anchor(anchor);
    return this.backReference() ?? this.classEscape() ?? this.range(this.character());
  }

  private anchor(token: string): string {
    const ends = this.flags.has("d") ? "\\n" : LINE_ENDS;
    const notInBreak = this.flags.has("d") ? "" : "(?!(?<=\\r)\\n)";
    const lastBreak = `(?=(?:${this.flags.has("d") ? "" : "\\r\\n|"}[${ends}])?${END})${notInBreak}`;
    switch (token) {
      case ".":
        return this.flags.has("s") ? "[^]" : `[^${ends}]`;
      case "^":
        return this.flags.has("m") ? `(?<![^${ends}])${notInBreak}(?=[^])` : "^";
      case "$":
        return this.flags.has("m") ? `(?![^${ends}])${notInBreak}` : lastBreak;
      case "\\A":
        return "^";
      case "\\z":
        return END;
      case "\\Z":
        return lastBreak;
      case "\\R":
        return `(?:\\r\\n|[\\v\\f${LINE_ENDS}])`;
      default: {
        const [after, notAfter] = ["=", "!"].map((sense) => `(?<${sense}${WORD_CHARACTER})`);
        const [before, notBefore] = ["=", "!"].map((sense) => `(?${sense}${WORD_CHARACTER})`);
        return token === "\\b"
          ? `(?:${after}${notBefore}|${notAfter}${before})`
          : `(?:${after}${before}|${notAfter}${notBefore})`;
      }
    }
  }

  private group(): string {
    const outer = this.flags;
    const [, on, off = "", end] = this.take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y) ?? [];
    if (end !== undefined) {
      if (/[^imsxudU]/.test(on + off)) throw new SyntaxError("there is no such flag");
      this.flags = new Set([...outer, ...on].filter((flag) => !off.includes(flag)));
      if (end === ")") return "";
    }
    const opening = end === undefined ? (this.take(/\?(?:<?[=!]|>)/y)?.[0] ?? this.capture()) : "?:";
    const body = this.alternatives();
    this.expect(/\)/y, "a ( is not closed");
    this.flags = outer;
    return opening === "?>" ? this.atomic(body) : `(${opening}${body})`;
  }

  private capture(): string {
    const name = this.take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    this.groups++;
    if (name !== undefined) this.groupsByName.set(name, this.groups);
    return `?<g${this.groups}>`;
  }

  private backReference(): string | undefined {
    const match = this.take(/\\(?:([1-9])|k<(\w+)>)/y);
    if (match === null) return undefined;
    if (this.flags.has("i")) throw notImplemented("a back reference under (?i)", "Match on lower(value) instead.");
    let group = match[1] === undefined ? this.groupsByName.get(match[2]) : Number(match[1]);
    while (match[1] && group && /\d/.test(this.text[this.position] ?? "")) {
      const longer: number = 10 * group + Number(this.text[this.position]);
      if (longer > this.groups) break;
      [group, this.position] = [longer, this.position + 1];
    }
    return `\\k<g${group}>`;
  }

  /** Reads from after the `[`. Unions and intersections become alternatives and lookaheads. */
  private characterClass(): string {
    const isNegated = this.take(/\^/y) !== null;
    const start = this.position;
    const operands: string[][] = [[]];
    for (this.skipComments(); this.position === start || !this.take(/\]/y); this.skipComments()) {
      if (this.take(/&&/y)) operands.push([]);
      else operands[operands.length - 1].push(this.take(/\[/y) ? this.characterClass() : this.classMember());
    }
    const [first, ...others] = operands.filter((members) => members.length > 0).map(unionOf);
    const source = others.map((other) => `(?=${other})`).join("") + first;
    if (!isNegated) return others.length === 0 ? source : `(?:${source})`;
    return isPlainClass(source) ? `[^${source.slice(1)}` : `(?:(?!${source})[^])`;
  }

  private classMember(): string {
    const named = this.classEscape();
    if (named !== undefined) return named;
    const first = this.character();
    return this.range(first, this.take(/-(?![[\]])/y) ? this.character() : first);
  }

  private range(first: string, last: string = first): string {
    const others = this.flags.has("i") ? withOtherCase(first, last, this.flags.has("u") || this.flags.has("U")) : [];
    return `[${regexLiteral(first)}${last === first ? "" : `-${regexLiteral(last)}`}${others.map(regexLiteral).join("")}]`;
  }

  private classEscape(): string | undefined {
    const match = this.take(/\\([dswhv])|\\(p)(?:\{([^}]*)\}|(\w))/iy);
    if (match === null) return undefined;
    const letter = match[1] ?? match[2];
    const name = match[1]?.toLowerCase() ?? match[3] ?? match[4];
    const members =
      (this.flags.has("U") ? unicodeClass(name) : undefined) ??
      (match[1] ? SHORTHAND_CLASSES[name] : namedClass(name, this.flags.has("i")));
    return `[${letter === letter.toLowerCase() ? "" : "^"}${members}]`;
  }

  private character(): string {
    if (!this.take(/\\/y)) return this.expect(/./suy, "a [ is not closed")[0];
    const pair = this.take(/u(d[89ab]..)\\u(d[c-f]..)/iy);
    if (pair !== null) return String.fromCharCode(Number.parseInt(pair[1], 16), Number.parseInt(pair[2], 16));
    const hex = this.take(/x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|u([\da-fA-F]{4})/y);
    if (hex !== null) return String.fromCodePoint(Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16));
    const octal = this.take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal !== null) return String.fromCharCode(Number.parseInt(octal[1], 8));
    const control = this.take(/c(.)/y);
    if (control !== null) return String.fromCharCode(control[1].charCodeAt(0) ^ 64);
    const [escaped] = this.expect(/./suy, "it ends with a backslash");
    if ("GNX".includes(escaped)) throw notImplemented(`\\${escaped} in a regular expression`);
    if (/[a-zA-Z\d]/.test(escaped) && !(escaped in CONTROLS)) throw new SyntaxError(`\\${escaped} has no meaning here`);
    return CONTROLS[escaped] ?? escaped;
  }
}

function isPlainClass(source: string): boolean {
  return /^\[(?!\^)[^\]]*\]$/.test(source);
}

/** Each member matches one character. The lookahead keeps overlapping members from multiplying the ways to match. */
function unionOf(members: readonly string[]): string {
  if (members.every(isPlainClass)) return `[${members.map((member) => member.slice(1, -1)).join("")}]`;
  return `(?:(?=${members.join("|")})[^])`;
}
