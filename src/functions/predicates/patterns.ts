import { ByteFinder } from "../../columnar/byte-finder.js";
import { encodeUtf8, sameBytes } from "../../columnar/utf8.js";
import { BOOLEAN, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { compare, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { javaRegex, regexLiteral } from "../../text/java-regex.js";
import { cachedByPattern } from "../../text/pattern-cache.js";
import { buildCall, type CallInfo, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled, inCapitals } from "../display.js";
import { constant, optional } from "../parameters.js";

const DEFAULT_ESCAPE = "\\";

/** What stands between two `%`: characters, with `undefined` for `_`. */
type Segment = (string | undefined)[];

function splitLike(pattern: string, escapeCharacter: string): Segment[] {
  const characters = [...pattern];
  const segments: Segment[] = [[]];
  for (let i = 0; i < characters.length; i++) {
    const character = characters[i];
    const segment = segments[segments.length - 1];
    if (character === escapeCharacter) {
      const escaped = characters[++i];
      if (escaped !== "%" && escaped !== "_" && escaped !== escapeCharacter) {
        const code = `INVALID_FORMAT.${escaped === undefined ? "ESC_AT_THE_END" : "ESC_IN_THE_MIDDLE"}`;
        throw new FiresteelError(code, `In the pattern '${pattern}', ${character} must come before %, _ or itself.`);
      }
      segment.push(escaped);
    } else if (character === "%") segments.push([]);
    else segment.push(character === "_" ? undefined : character);
  }
  return segments;
}

/** Takes each segment at its first place, which is never wrong and needs no backtracking. */
function likeMatcher(segments: readonly Segment[]): (value: string) => boolean {
  const searches = segments.map((segment, i) => {
    const source = segment.map((character) => (character === undefined ? "." : regexLiteral(character))).join("");
    return new RegExp(i === segments.length - 1 ? `${source}$` : source, i === 0 ? "suy" : "sug");
  });
  return (value) => {
    let position = 0;
    for (const search of searches) {
      search.lastIndex = position;
      if (!search.test(value)) return false;
      position = search.lastIndex;
    }
    return true;
  };
}

/** The same on UTF-8, for two or more segments with no `_`. */
function bytesMatcher(segments: readonly Segment[]): (bytes: Uint8Array, start: number, end: number) => boolean {
  const parts = segments.map((segment) => encodeUtf8(segment.join("")));
  const [first, last] = [parts[0], parts[parts.length - 1]];
  const finders = parts.slice(1, -1).map((part) => new ByteFinder(part));
  return (bytes, start, end) => {
    const limit = end - last.length;
    let at = start + first.length;
    if (at > limit || !sameBytes(bytes, start, first, 0, first.length)) return false;
    for (let i = 0; i < finders.length && at >= 0; i++) at = finders[i].endOfFirst(bytes, at, limit);
    return at >= 0 && sameBytes(bytes, limit, last, 0, last.length);
  };
}

/** A constant pattern that compiles cannot fail. */
function failureOf({ args: [, pattern] }: CallInfo, compile: (pattern: string) => unknown): "none" | "sql" {
  if (pattern.kind !== "Literal") return "sql";
  if (pattern.value !== null) compile(pattern.value as string);
  return "none";
}

/** For a function whose second argument is a regular expression, and which fails in no other way. */
export function patternFailure(call: CallInfo): "none" | "sql" {
  return failureOf(call, javaRegex);
}

const matchLike = defineFunction({
  name: "like",
  internal: true,
  summary: "LIKE, with the escape character as its `data`.",
  parameters: { value: STRING, pattern: STRING },
  returns: BOOLEAN,
  failure: (call) => failureOf(call, (pattern) => splitLike(pattern, call.data as string)),
  emit: (code, [value, given], { args: [, pattern], data }) => {
    const segments = pattern.kind === "Literal" ? splitLike(pattern.value as string, data as string) : [];
    const bytes = segments.length > 1 && !segments.flat().includes(undefined) ? value.bytes : undefined;
    if (bytes !== undefined)
      return `${code.bind(bytesMatcher(segments), "like")}(${bytes.array}, ${bytes.start}, ${bytes.end})`;
    const matcherOf = cachedByPattern((text) => likeMatcher(splitLike(text, data as string)));
    return `${code.bind(matcherOf, "like")}(${given.datum})(${value.datum})`;
  },
});

function escapeOf(given: Expression | undefined): string {
  const character = given?.kind === "Literal" ? given.value : DEFAULT_ESCAPE;
  if (typeof character === "string" && character.length === 1) return character;
  throw new FiresteelError("INVALID_ESCAPE_CHAR", "The escape character of LIKE must be a string of one character.");
}

/** A pattern that is plain text, with at most a `%` at each end, becomes a simpler test. */
function rewriteLike([value, written, escaping]: readonly Expression[], context: RewriteContext): Expression {
  const [pattern, data] = [context.fold(written), escapeOf(escaping)];
  if (pattern.kind === "Literal" && pattern.value !== null) {
    const segments = splitLike(pattern.value as string, data);
    const shape = segments
      .map((segment) => (segment.includes(undefined) ? "_" : segment.length > 0 ? "a" : ""))
      .join("%");
    const part = literal(segments.flat().join(""), STRING);
    if (shape === "a" || shape === "") return compare("=", value, part);
    if (shape === "a%") return context.apply("startswith", value, part);
    if (shape === "%a") return context.apply("endswith", value, part);
    if (shape === "%a%") return context.apply("contains", value, part);
  }
  return buildCall(matchLike, [value, pattern], context.settings, { data });
}

const LIKE_PARAMETERS = { value: STRING, pattern: STRING, escapeChar: constant(optional(STRING)) };

const like = defineFunction({
  name: "like",
  summary: "Whether the whole string fits a pattern in which `%` is any text and `_` any character.",
  parameters: LIKE_PARAMETERS,
  display: ({ texts: [value, pattern, escaping = DEFAULT_ESCAPE] }) =>
    `${value} LIKE ${pattern}${escaping === DEFAULT_ESCAPE ? "" : ` ESCAPE '${escaping}'`}`,
  rewrite: rewriteLike,
  examples: [
    ["'flint' LIKE 'f_i%'", "true"],
    ["'50%' LIKE '%!%' ESCAPE '!'", "true"],
  ],
});

const ilike = defineFunction({
  name: "ilike",
  summary: "Like `like`, ignoring case.",
  parameters: LIKE_PARAMETERS,
  display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 2) }),
  rewrite: (args, context) =>
    rewriteLike(
      args.map((arg, i) => (i < 2 ? context.apply("lower", arg) : arg)),
      context,
    ),
  examples: [["'Flint' ILIKE 'fL%'", "true"]],
});

const rlike = defineFunction({
  name: "rlike",
  aliases: ["regexp", "regexp_like"],
  summary: "Whether a Java regular expression matches somewhere in the string.",
  parameters: { value: STRING, pattern: STRING },
  display: inCapitals,
  returns: BOOLEAN,
  failure: patternFailure,
  evaluate: () => (value: string, pattern: string) => javaRegex(pattern).test(value),
  examples: [["'Flint' RLIKE '(?i)^f.+T$'", "true"]],
});

export const patternFunctions: readonly SqlFunction[] = [like, ilike, rlike, matchLike];
