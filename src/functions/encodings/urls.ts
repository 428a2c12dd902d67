import { Buffer } from "node:buffer";
import { STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { groupOf, javaSearch, matchesOf } from "../../text/java-regex-search.js";
import { parseUri, type Uri } from "../../text/uri.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { orNull } from "../or-null.js";
import { exactly, optional } from "../parameters.js";

const PARTS: ReadonlyMap<string, (uri: Uri) => string | undefined> = new Map([
  ["PROTOCOL", ({ scheme }: Uri) => scheme],
  ["AUTHORITY", ({ authority }) => authority],
  ["USERINFO", ({ userInfo }) => userInfo],
  ["HOST", ({ host }) => host],
  ["PATH", ({ path }) => path],
  ["QUERY", ({ query }) => query],
  ["FILE", ({ path, query }) => (query === undefined ? path : `${path}?${query}`)],
  ["REF", ({ fragment }) => fragment],
]);

function partOf(url: string, part: string, key: string | undefined, isStrict: boolean): string | null {
  if (key !== undefined && part !== "QUERY") return null;
  const uri = parseUri(url);
  if (uri === undefined && isStrict) {
    throw new FiresteelError("INVALID_URL", `'${url}' is not a URL. Use \`try_parse_url\` to get NULL.`);
  }
  const text = uri && PARTS.get(part)?.(uri);
  if (text === undefined || key === undefined) return text ?? null;
  // As in Spark, the key is a regular expression.
  const [match] = matchesOf(javaSearch(`(&|^)${key}=([^&]*)`), text, 1);
  return match === undefined ? null : groupOf(match, 2);
}

const URL_PART = { url: exactly(STRING), part: exactly(STRING), key: optional(exactly(STRING)) };

const parseUrl = defineFunction({
  name: "parse_url",
  summary: `A URL's ${[...PARTS.keys()].join(", ")}, or one key of its QUERY. It is NULL if absent.`,
  parameters: URL_PART,
  returns: STRING,
  failure: ({ args, settings }) => (args.length > 2 || settings.ansi ? "sql" : "none"),
  nullable: true,
  evaluate:
    ({ settings }) =>
    (url: string, part: string, key?: string) =>
      partOf(url, part, key, settings.ansi),
  examples: [["parse_url('https://example.org/a?x=1&y=2', 'QUERY', 'y')", "2"]],
});

const tryParseUrl = defineFunction({
  name: "try_parse_url",
  summary: "Like `parse_url`, but NULL for what is not a URL, in ANSI mode too.",
  parameters: URL_PART,
  returns: STRING,
  failure: ({ args }) => (args.length > 2 ? "sql" : "none"),
  nullable: true,
  evaluate: () => (url: string, part: string, key?: string) => partOf(url, part, key, false),
  examples: [["try_parse_url('not a url', 'HOST')", "NULL"]],
});

const urlEncode = defineFunction({
  name: "url_encode",
  summary: "The string as an HTML form sends it: a space is `+`, and other special characters are `%` escapes.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: string) => new URLSearchParams({ "": value }).toString().slice(1),
  examples: [["url_encode('a b&c')", "a+b%26c"]],
});

function decodeForm(value: string): string {
  if (/%(?![\da-f]{2})/i.test(value)) {
    throw new FiresteelError(
      "CANNOT_DECODE_URL",
      `'${value}' has a % without two hexadecimal digits. Use \`try_url_decode\` to get NULL.`,
    );
  }
  return value
    .replaceAll("+", " ")
    .replace(/(?:%..)+/g, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());
}

const urlDecode = defineFunction({
  name: "url_decode",
  summary: "The inverse of `url_encode`.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "sql",
  evaluate: () => decodeForm,
  examples: [["url_decode('a+b%26c')", "a b&c"]],
});

const tryUrlDecode = defineFunction({
  name: "try_url_decode",
  summary: "Like `url_decode`, but NULL where that fails.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "none",
  nullable: true,
  evaluate: () => orNull(decodeForm),
  examples: [["try_url_decode('50%')", "NULL"]],
});

export const urlFunctions: readonly SqlFunction[] = [parseUrl, tryParseUrl, urlEncode, urlDecode, tryUrlDecode];
