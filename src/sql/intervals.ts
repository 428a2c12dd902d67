import { MICROS_PER_DAY } from "../core/calendar.js";
import { addWide, fitsInt64, multiplyWide } from "../core/wide.js";
import type { ParsedLiteral } from "../plan/parsed-expression.js";
import { intervalType } from "../text/ddl.js";
import {
  type CalendarInterval,
  DAY_TIME_FIELDS,
  parseAnsiInterval,
  parseCalendarInterval,
  YEAR_MONTH_FIELDS,
} from "../text/intervals.js";
import type { Token } from "../text/sql-lexer.js";
import type { TokenReader } from "../text/token-reader.js";

const UNIT = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO|NANO)?SECOND)S?$/;
const FIELDS: readonly string[] = [...YEAR_MONTH_FIELDS, ...DAY_TIME_FIELDS];
const FORMAT_ERROR = "INVALID_INTERVAL_FORMAT";

interface Term {
  readonly amount: string;
  readonly isString: boolean;
  readonly unit: string;
}

/** `INTERVAL 1 DAY 2 HOURS`, `INTERVAL '1-2' YEAR TO MONTH` or `INTERVAL '1 day'`, if one starts here. */
export function readInterval(reader: TokenReader): ParsedLiteral | undefined {
  if (!atTerm(reader, 1) && reader.peek(1).kind !== "string") return undefined;
  const first = reader.next();
  if (!atTerm(reader, 0)) {
    const text = reader.string();
    const interval = parseCalendarInterval(text);
    if (interval !== undefined) return ofUnits(interval, text, reader, first);
    throw reader.error("INVALID_TYPED_LITERAL", `'${text}' is not an interval. Write one like '1 day 2 hours'.`, first);
  }
  const terms: Term[] = [];
  while (atTerm(reader, 0)) terms.push(readTerm(reader));
  if (reader.accept("TO")) return ofRange(terms, reader, first);
  const text = terms.map(({ amount, unit }) => `${amount} ${unit}`).join(" ");
  const interval = terms.some(({ amount }) => /[a-z]/i.test(amount)) ? undefined : parseCalendarInterval(text);
  if (interval !== undefined) return ofUnits(interval, text, reader, first);
  const detail = "Each amount of an interval must be a number in range, and only seconds can have a fraction.";
  throw reader.error(`${FORMAT_ERROR}.INVALID_VALUE`, detail, first);
}

function atTerm(reader: TokenReader, ahead: number): boolean {
  const amountAt = ["+", "-"].includes(reader.peek(ahead).key) ? ahead + 1 : ahead;
  return ["number", "string"].includes(reader.peek(amountAt).kind) && UNIT.test(reader.peek(amountAt + 1).key);
}

function readTerm(reader: TokenReader): Term {
  const negates = reader.acceptOne("+", "-") === "-";
  const { kind, value } = reader.next();
  const flipped = value.startsWith("-") ? value.slice(1) : `-${value.replace(/^\+/, "")}`;
  return { amount: negates ? flipped : value, isString: kind === "string", unit: reader.next().key.toLowerCase() };
}

function ofRange(terms: readonly Term[], reader: TokenReader, first: Token): ParsedLiteral {
  const [{ amount, isString, unit }] = terms;
  const end = reader.name().toLowerCase();
  const type = unit === end ? undefined : intervalType(unit, end);
  if (terms.length > 1 || !isString || atTerm(reader, 0)) {
    const detail = "An interval with TO is one string and two fields, as in INTERVAL '1 02:30' DAY TO MINUTE.";
    throw reader.error("PARSE_SYNTAX_ERROR", detail, first);
  }
  if (type === undefined) {
    throw reader.error(
      `${FORMAT_ERROR}.UNSUPPORTED_FROM_TO_EXPRESSION`,
      `No interval runs from ${unit} to ${end}.`,
      first,
    );
  }
  const value = parseAnsiInterval(amount, type);
  if (value !== undefined) return { kind: "Literal", type, value, span: reader.spanFrom(first) };
  const detail = `'${amount}' is not an interval from ${unit} to ${end}, or is out of range.`;
  throw reader.error(`${FORMAT_ERROR}.UNMATCHED_FORMAT_STRING`, detail, first);
}

/** The type runs from the largest unit that `text` names to the smallest. */
function ofUnits(
  [months, days, micros]: CalendarInterval,
  text: string,
  reader: TokenReader,
  first: Token,
): ParsedLiteral {
  const spelt = text.toLowerCase().replaceAll("week", "day");
  const fields = FIELDS.filter((field) => spelt.includes(field));
  const type = intervalType(fields[0], fields[fields.length - 1]);
  if (type === undefined) {
    const detail = "One interval cannot mix years or months with smaller units. Add two intervals in turn.";
    throw reader.error(`${FORMAT_ERROR}.MIXED_UNITS`, detail, first);
  }
  const value = type.kind === "year_month_interval" ? months : addWide(multiplyWide(days, MICROS_PER_DAY), micros);
  if (!fitsInt64(value)) throw reader.error("ARITHMETIC_OVERFLOW", "This interval is too long.", first);
  return { kind: "Literal", type, value, span: reader.spanFrom(first) };
}
