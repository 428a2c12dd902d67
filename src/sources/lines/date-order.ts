import { Buffer } from "node:buffer";
import { type DateOrder, orderOf } from "../../text/spellings.js";
import { openText } from "./open-text.js";
import type { Head, TextFile } from "./text-file.js";

/** A date such as 03/04/2024 at the start of a value. One in the middle of a text says nothing about a column. */
const DATES = /(?<=(?:^|[,;\t|"']) ?)(\d\d?)([/-])(\d\d?)\2\d{4}(?!\d)/gm;

const STEP_BYTES = 2 ** 20;
const MAX_SEARCHED_BYTES = 64 * STEP_BYTES;

/**
 * Whether the file's dates have the day or the month first, if a number above 12 shows it and none shows otherwise.
 * A file in date order may open with millions of rows that do not, so the search goes on past a head with such dates.
 */
export async function findDateOrder(file: TextFile, head: Head): Promise<DateOrder | undefined> {
  const found = ordersIn(head.bytes);
  const reader = openText(file);
  for (let position = 0; found.size === 1 && found.has(undefined) && !head.isWhole; position += STEP_BYTES) {
    const bytes = await reader.read(position, STEP_BYTES);
    for (const order of ordersIn(bytes)) found.add(order);
    if (bytes.length < STEP_BYTES || position >= MAX_SEARCHED_BYTES) break;
  }
  found.delete(undefined);
  return found.size === 1 ? [...found][0] : undefined;
}

function ordersIn(bytes: Uint8Array): Set<DateOrder | undefined> {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return new Set(Array.from(text.matchAll(DATES), ([, first, , second]) => orderOf(Number(first), Number(second))));
}
