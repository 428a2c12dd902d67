import { DATE, DOUBLE, type Field, field, TIMESTAMP } from "../../core/data-types.js";
import { CsvField } from "../../text/csv/csv-field.js";
import { CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import { CsvClassifier, Looks, typeOfLooks } from "../../text/csv/csv-types.js";
import { patternsOfAmbiguousDate } from "../../text/spellings.js";
import { adviceOn } from "../../text/value-parsers.js";
import { abridged } from "../lines/row-sink.js";
import type { Chunk } from "../lines/splits.js";
import type { Warn } from "../lines/text-file.js";
import type { CsvLayout } from "./csv-layout.js";

/** What some of a column's values look like. Plain data. */
export interface Tally {
  looks: number;
  digits: number;
  /** How many values are of a type other than STRING, and how many are not. */
  typed: number;
  untyped: number;
  /** The first of the latter. */
  example: { readonly place: string; readonly text: string } | undefined;
}

/** Once its text outnumbers its other values by this many, a column is not looked at again. */
const PLAINLY_TEXT = 8;

export function emptyTally(): Tally {
  return { looks: 0, digits: 0, typed: 0, untyped: 0, example: undefined };
}

export function tallyChunk(chunk: Chunk, layout: CsvLayout, dropsMalformed: boolean, tallies: Tally[]): void {
  const { dialect, positions, width } = layout;
  const tokenizer = new CsvTokenizer(chunk.bytes, dialect);
  const value = new CsvField(tokenizer, dialect);
  const classifier = new CsvClassifier(layout.style);
  const places = new Map<number, string>();
  while (tokenizer.next()) {
    const { count, recordStart } = tokenizer;
    if (dropsMalformed && count !== width && !(layout.hasTrailingDelimiter && count === width + 1)) continue;
    for (let i = 0; i < positions.length; i++) {
      const tally = tallies[i];
      if (tally.untyped > tally.typed + PLAINLY_TEXT || (tally.looks & Looks.code) !== 0) continue;
      if (positions[i] >= count || !value.select(positions[i]) || value.isBlank()) continue;
      const looks = classifier.classify(value.bytes, value.start, value.end, tally.looks & ~Looks.text);
      tally.looks |= looks;
      if (looks === Looks.decimal) tally.digits = Math.max(tally.digits, classifier.digits);
      if (looks !== Looks.text) tally.typed++;
      else if (tally.untyped++ === 0) {
        places.set(recordStart, places.get(recordStart) ?? chunk.placeOf(recordStart));
        tally.example = { place: places.get(recordStart) as string, text: abridged(tokenizer.textOf(positions[i])) };
      }
    }
  }
}

/** Gives a column its type, with a warning if a few values, or an ambiguity, are all that makes it a STRING. */
export function fieldOfTallies(name: string, tallies: readonly Tally[], prefersDate: boolean, warn: Warn): Field {
  const total = emptyTally();
  for (const { looks, digits, typed, untyped, example } of tallies) {
    total.looks |= looks;
    total.digits = Math.max(total.digits, digits);
    total.typed += typed;
    total.untyped += untyped;
    total.example ??= example;
  }
  const looks = total.looks === Looks.date && !prefersDate ? Looks.timestamp : total.looks;
  if (total.example !== undefined && (looks & Looks.code) === 0) {
    const { place, text } = total.example;
    const advice = adviceOn(text, patternsOfAmbiguousDate(text.trim()) ? datetimeTypeOf(text) : DOUBLE);
    const isOdd = total.typed >= total.untyped && typeOfLooks(looks & ~Looks.text, 0).kind !== "string";
    if (advice !== "" || isOdd) {
      const wayOut = advice || " If that means NULL, set the option nullValue to it.";
      warn(
        `csv.type.${name}`,
        `${place}: column \`${name}\` is a STRING, since it holds ${JSON.stringify(text)}.${wayOut}`,
      );
    }
  }
  return field(name, typeOfLooks(looks, total.digits));
}

function datetimeTypeOf(text: string): Field["type"] {
  return text.includes(":") ? TIMESTAMP : DATE;
}
