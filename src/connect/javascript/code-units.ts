/**
 * JavaScript counts and cuts strings by UTF-16 code units, and Spark by code points, and none of its strings holds half
 * of a surrogate pair. So the half `Dnxx` is held as a stand-in: the unassigned code point whose pair is `DB3n DCxx`.
 */
import { text } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import type { Operand } from "./operation.js";
import { shared, sharedAll } from "./sharing.js";
import { sql } from "./template.js";

const STAND_INS = "\\x{DE000}-\\x{DFFFF}";

function standIn(half: string): string {
  const unit = half.charCodeAt(0);
  return String.fromCharCode(0xdb30 + ((unit >> 8) & 15), 0xdc00 + (unit & 255));
}

/** A string as Spark holds it. */
export const withStandIns = (value: string): string => value.replace(/\p{Surrogate}/gu, standIn);

/** A string with one code point for each code unit. */
export const asUnits = (value: string): string => value.replace(/[\ud800-\udfff]/g, standIn);

export const hasHalves = (value: Term): Term => sql`${value} RLIKE ${`[${STAND_INS}]`}`;

/** The string, or NULL if it has halves. It is mentioned once, so that Spark need not plan it twice. */
export const ifWhole = (value: Term): Term =>
  sql`get(regexp_extract_all(${value}, ${`\\A[^${STAND_INS}]*+\\z`}, 0), 0)`;

const hexOf = (value: Term): Term => sql`hex(encode(${value}, 'UTF-16BE'))`;
const spaced = (hex: Term): Term => sql`regexp_replace(${hex}, '....', ' $0')`;
const ofSpaced = (hex: Term): Term => sql`decode(unhex(replace(${hex}, ' ', '')), 'UTF-16BE')`;
const split = (hex: Term): Term => sql`regexp_replace(${hex}, ' DB3([89A-F]) DC| D([89A-F])', ' DB3$1$2 DC')`;
const paired = (hex: Term): Term =>
  sql`regexp_replace(${hex}, ' DB3([89AB]) DC(..) DB3([C-F]) DC(..)', ' D$1$2 D$3$4')`;

/** One code point for each code unit, so that Spark's positions and lengths are JavaScript's. */
function units(value: Term): Term {
  const known = value.literal?.string;
  if (known === undefined) return ofSpaced(split(spaced(hexOf(value))));
  return text(known.replace(/[^\u{de000}-\u{dffff}]/gu, asUnits));
}

/** The reverse of `units`. It also joins the halves that meet when strings are put together. */
export const whole = (value: Term): Term => ofSpaced(paired(spaced(hexOf(value))));

/** Four hexadecimal digits for each code unit. Their order is that of JavaScript's `<`. */
export function unitsInHex({ term, halves }: Pick<Operand, "term" | "halves">): Term {
  return halves
    ? sql`replace(regexp_replace(${spaced(hexOf(term))}, ' DB3([89A-F]) DC', 'D$1'), ' ', '')`
    : hexOf(term);
}

export const ofUnitsInHex = (hex: Term): Term => ofSpaced(paired(split(spaced(hex))));

/**
 * What `use` makes of some strings as code units. It is given the function that turns its strings back. Converting is
 * slow, so a column is first tested for being ASCII, which needs none.
 */
export function inUnits(
  strings: readonly Operand[],
  use: (strings: Term[], back: (value: Term) => Term) => Term,
): Term {
  const terms = strings.map(({ term }) => term);
  const converted = sharedAll(terms.map(units), (...all) => use(all, whole));
  const varying = strings.filter(({ known }) => known === undefined);
  const isAscii = ({ known }: Operand): boolean => known === undefined || /^[\0-\x7f]*$/.test(String(known.value));
  if (varying.length !== 1 || !strings.every(isAscii) || !isColumn(varying[0].node)) return converted;
  const direct = use(terms, (value) => value);
  return shared(
    varying[0].term,
    (value) => sql`CASE WHEN octet_length(${value}) = length(${value}) THEN ${direct} ELSE ${converted} END`,
  );
}

function isColumn({ kind, args }: Operand["node"]): boolean {
  return kind === "Attribute" || ((kind === "Check" || kind === "GetField") && isColumn(args[0]));
}
