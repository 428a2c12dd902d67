import { randomSeed } from "../plan/frame-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { TokenReader } from "../text/token-reader.js";
import { readExpression } from "./expressions.js";

/** `child`, with the TABLESAMPLE clause that follows it, if one does. */
export function readSample(reader: TokenReader, child: ParsedPlan): ParsedPlan {
  const first = reader.peek();
  if (!reader.accept("TABLESAMPLE", "(")) return child;
  const refuse = (detail: string): unknown => reader.error("PARSE_SYNTAX_ERROR", detail, first);
  const readFraction = (): number | undefined => {
    if (reader.accept("BUCKET")) {
      const buckets = readNumber(reader);
      reader.expect("OUT", "OF");
      const all = readNumber(reader);
      if (reader.at("ON")) throw refuse("TABLESAMPLE cannot take buckets ON a column. Filter on hash() of it.");
      return buckets / all;
    }
    if (reader.peek(reader.at("-") ? 2 : 1).key !== "PERCENT") return undefined;
    const percent = (reader.accept("-") ? -1 : 1) * readNumber(reader);
    reader.next();
    return percent / 100;
  };
  const fraction = readFraction();
  const rows = fraction === undefined ? readExpression(reader) : undefined;
  if (fraction === undefined) reader.expect("ROWS");
  reader.expect(")");
  const seed = reader.accept("REPEATABLE") ? reader.parenthesized(() => readNumber(reader)) : randomSeed();
  const span = reader.spanFrom(first);
  if (fraction === undefined) return { kind: "Limit", child, rows, span };
  if (!(fraction >= 0 && fraction <= 1)) throw refuse("A sample is from 0 to 100 percent of the rows.");
  if (!Number.isSafeInteger(seed)) throw refuse("The seed of a sample is an integer within 2^53.");
  return { kind: "Sample", child, lower: 0, upper: fraction, seed, span };
}

function readNumber(reader: TokenReader): number {
  const { kind, value } = reader.peek();
  if (kind !== "number" || Number.isNaN(Number(value))) throw reader.unexpected("a number");
  return Number(reader.next().value);
}
