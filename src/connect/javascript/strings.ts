import { call, callOn } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { hasHalves, inUnits, ofUnitsInHex, unitsInHex, whole } from "./code-units.js";
import { orderOf } from "./comparisons.js";
import {
  fromEitherEnd,
  INFINITY,
  integerOf,
  isAbsent,
  NAN,
  numberOf,
  positionOf,
  SPACES,
  textOf,
} from "./conversions.js";
import { uint32Of } from "./numbers.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharedAll } from "./sharing.js";
import { sql } from "./template.js";

const END = Number.POSITIVE_INFINITY;

/** An operation that cuts a string at up to two integers, the second of which is by default far away. */
function cutting(cut: (s: Term, first: Term, second: Term) => Term): Operation {
  return ([value, first, second], site) =>
    sharedAll([integerOf(first, site), integerOf(second, site, END)], (a, b) =>
      inUnits([value], ([s], back) => back(cut(s, a, b))),
    );
}

const between = (s: Term, from: Term, to: Term): Term =>
  shared(from, (start) => sql`substr(${s}, ${start} + 1, ${to} - ${start})`);

const unitAt = (s: Term, index: Term): Term =>
  shared(index, (i) => sql`CASE WHEN ${i} >= 0 AND ${i} < length(${s}) THEN substr(${s}, ${i} + 1, 1) END`);

export const characterAt = (value: Operand, index: Operand): Term =>
  shared(positionOf(index), (i) => inUnits([value], ([s]) => unitAt(s, i)));

export const lengthOfText = (value: Operand): Term =>
  value.halves
    ? inUnits([value], ([s]) => sql`length(${s})`)
    : sql`length(${value.term}) + regexp_count(${value.term}, ${"[^\\x00-\\uffff]"})`;

function joined(parts: readonly Operand[]): Term {
  const all = callOn(
    "concat",
    parts.map(({ term }) => term),
  );
  return parts.filter(({ halves }) => halves).length > 1 ? whole(all) : all;
}

/** A search for a string from a position, which `use` gets within the length. */
function searching(absent: number, use: (s: Term, wanted: Term, position: Term) => Term, plain?: string): Operation {
  return ([value, part, position], site) => {
    if (part?.known?.value instanceof RegExp) site.refuse("of a RegExp");
    const wanted = textOf(part, site);
    if (plain !== undefined && isAbsent(position) && !value.halves && !wanted.halves)
      return call(plain, value.term, wanted.term);
    return shared(integerOf(position, site, absent), (at) =>
      inUnits([value, wanted], ([s, other]) =>
        shared(sql`least(greatest(${at}, 0), length(${s}))`, (from) => use(s, other, from)),
      ),
    );
  };
}

function padding(name: "lpad" | "rpad"): Operation {
  return ([value, length, filler], site) =>
    shared(integerOf(length, site), (wanted) =>
      inUnits(isAbsent(filler) ? [value] : [value, textOf(filler, site)], ([s, pad = sql`' '`], back) =>
        back(call(name, s, sql`greatest(${wanted}, length(${s}))`, pad)),
      ),
    );
}

/** Calls `use` with the code unit at an index and the one after it. Each is NULL beyond an end. */
function withCodes([value, index]: readonly Operand[], site: Site, use: (first: Term, next: Term) => Term): Term {
  const hex = shared(
    integerOf(index, site),
    (i) => sql`CASE WHEN ${i} >= 0 THEN substr(${unitsInHex(value)}, 4 * least(${i}, 500000000) + 1, 8) END`,
  );
  const code = (digits: Term, at: number): Term => sql`CAST(conv(substr(${digits}, ${at}, 4), 16, 10) AS INT)`;
  return shared(hex, (digits) => sharedAll([code(digits, 1), code(digits, 5)], use));
}

/** Other locales have rules of their own for case and order. */
function inEnglish(count: number, operation: Operation): Operation {
  return (args, site) =>
    args.length === count && new Intl.Collator().resolvedOptions().locale.startsWith("en")
      ? operation(args, site)
      : site.refuse("in this locale");
}

function percentEncoding(kept: string): Operation {
  return ([value], site) => {
    const { term, halves } = textOf(value, site);
    const encoded = (s: Term): Term =>
      [...kept].reduce(
        (all, character) =>
          sql`replace(${all}, ${`%${character.charCodeAt(0).toString(16).toUpperCase()}`}, ${character})`,
        sql`replace(url_encode(${s}), '+', '%20')`,
      );
    return halves
      ? sql`CASE WHEN ${hasHalves(term)} THEN ${site.throws(MALFORMED)} ELSE ${encoded(term)} END`
      : encoded(term);
  };
}

const MALFORMED = "URIError: URI malformed";

/** Java decodes a malformed sequence as U+FFFD, so that is looked for where the text does not ask for one. */
const decodeComponent: Operation = ([value], site) =>
  shared(
    sql`replace(${textOf(value, site).term}, '+', '%2B')`,
    (s) => sql`CASE
    WHEN ${s} RLIKE ${"%(?!\\p{XDigit}{2})"} OR contains(try_url_decode(regexp_replace(${s}, ${"\ufffd|(?i)%EF%BF%BD"}, 'x')), ${"\ufffd"})
    THEN ${site.throws(MALFORMED)} ELSE try_url_decode(${s}) END`,
  );

const upper: Operation = ([{ term }]) => sql`upper(${term})`;
const lower: Operation = ([{ term }]) => sql`lower(${term})`;

const INHERITED = Object.getOwnPropertyNames(Object.prototype);

const inherited =
  (describe: (member: unknown) => string): Operation =>
  ([{ term }]) =>
    callOn("when", [
      ...INHERITED.flatMap((name) => [sql`${term} = ${name}`, sql`${describe(Reflect.get({}, name))}`]),
      sql`'undefined'`,
    ]);

export const STRING_OPERATIONS: Operations = {
  text: (parts, site) => joined(parts.map((part) => textOf(part, site))),
  concat: (parts, site) => joined(parts.map((part) => textOf(part, site))),
  trim: ([{ term }]) => sql`btrim(${term}, ${SPACES})`,
  trimStart: ([{ term }]) => sql`ltrim(${SPACES}, ${term})`,
  trimEnd: ([{ term }]) => sql`rtrim(${SPACES}, ${term})`,
  toUpperCase: upper,
  toLowerCase: lower,
  toLocaleUpperCase: inEnglish(1, upper),
  toLocaleLowerCase: inEnglish(1, lower),
  localeCompare: inEnglish(2, ([a, b], site) =>
    orderOf(sql`collate(${a.term}, 'UNICODE')`, sql`collate(${textOf(b, site).term}, 'UNICODE')`),
  ),
  repeat: ([value, times], site) => {
    const repeated = sql`repeat(${value.term}, ${integerOf(times, site)})`;
    return sql`CASE WHEN ${numberOf(times, site)} <= -1 OR ${numberOf(times, site)} = ${INFINITY}
      THEN ${site.throws("RangeError: Invalid count value")} ELSE ${value.halves ? whole(repeated) : repeated} END`;
  },
  slice: cutting((s, start, end) =>
    between(s, fromEitherEnd(start, sql`length(${s})`), fromEitherEnd(end, sql`length(${s})`)),
  ),
  substring: cutting((s, a, b) => between(s, sql`greatest(least(${a}, ${b}), 0)`, sql`greatest(${a}, ${b})`)),
  substr: cutting((s, start, count) => sql`substr(${s}, ${fromEitherEnd(start, sql`length(${s})`)} + 1, ${count})`),
  charAt: cutting((s, i) => sql`coalesce(${unitAt(s, i)}, '')`),
  at: cutting((s, i) => unitAt(s, sql`CASE WHEN ${i} < 0 THEN length(${s}) + ${i} ELSE ${i} END`)),
  padStart: padding("lpad"),
  padEnd: padding("rpad"),
  includes: searching(0, (s, wanted, from) => sql`contains(substr(${s}, ${from} + 1), ${wanted})`, "contains"),
  startsWith: searching(0, (s, wanted, from) => sql`startswith(substr(${s}, ${from} + 1), ${wanted})`, "startswith"),
  endsWith: searching(END, (s, wanted, to) => sql`endswith(substr(${s}, 1, ${to}), ${wanted})`, "endswith"),
  indexOf: searching(
    0,
    (s, wanted, from) => sql`CASE WHEN ${wanted} = '' THEN ${from} ELSE locate(${wanted}, ${s}, ${from} + 1) - 1 END`,
  ),
  lastIndexOf: (args, site) =>
    args.length !== 2
      ? site.refuse("from a position")
      : searching(
          0,
          (s, wanted) => sql`CASE WHEN ${wanted} = '' THEN length(${s}) WHEN NOT contains(${s}, ${wanted}) THEN -1
          ELSE length(${s}) - length(${wanted}) + 1 - locate(reverse(${wanted}), reverse(${s})) END`,
        )(args, site),
  charCodeAt: (args, site) => withCodes(args, site, (code) => sql`coalesce(CAST(${code} AS DOUBLE), ${NAN})`),
  codePointAt: (args, site) =>
    withCodes(
      args,
      site,
      (first, next) => sql`CASE WHEN shiftright(${first}, 10) = 54 AND shiftright(${next}, 10) = 55
      THEN 65536 + shiftleft(${first} & 1023, 10) + (${next} & 1023) ELSE ${first} END`,
    ),
  "String.fromCharCode": (codes, site) =>
    ofUnitsInHex(
      callOn(
        "concat",
        codes.map((code) => sql`lpad(hex(${uint32Of(code, site)} & 65535), 4, '0')`),
      ),
    ),
  characters: ([{ term }]) => sql`regexp_extract_all(${term}, '(?s).', 0)`,
  encodeURIComponent: percentEncoding("!'()~"),
  encodeURI: percentEncoding("!'()~;/?:@&=+$,#"),
  decodeURIComponent: decodeComponent,
  isInherited: ([{ term }]) => callOn("in", [term, ...INHERITED.map((name) => sql`${name}`)]),
  inheritedText: inherited(String),
  inheritedType: inherited((member) => typeof member),
};
