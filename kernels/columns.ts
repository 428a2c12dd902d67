import { storeDate, storeTimestamp } from "./datetimes";
import { storeDouble, storeScaled } from "./numbers";

// src/text/plain-forms.ts and src/sources/lines/plain-rows.ts have the same numbers and layouts.
export const TEXT = 1;
export const SCALED = 2;
export const FLOATING = 3;
export const DATE = 4;
export const TIMESTAMP = 5;
export const BOOLEAN = 6;

/** A row's state is one of these. A local time has yet to be given the column's zone. */
const PRESENT: u8 = 0;
export const MISSING: u8 = 1;
const LOCAL_TIME: u8 = 2;

/** Each row has a byte in `states`, and eight in `values`: a span, a double for FLOATING and TIMESTAMP, or an integer. */
@unmanaged
export class Column {
  bound: u64;
  form: i32;
  scale: i32;
  mark: i32;
  hasZone: i32;
  isRequired: i32;
  states: usize;
  values: usize;
}

/** Text that ends in a line break, and how far it has been read. */
@unmanaged
export class Run {
  at: usize;
  end: usize;
  rows: usize;
  capacity: usize;
  /** How many columns may not be NULL. */
  required: i32;
}

/** Sets a row, if the text is the usual spelling of a value, as `TextColumn.parsePlain` does. */
export function storeValue(column: Column, start: usize, end: usize, row: usize): bool {
  const target = column.values + 8 * row;
  let state = PRESENT;
  switch (column.form) {
    case TEXT:
      store<usize>(target, start);
      store<usize>(target, end - start, 4);
      break;
    case SCALED:
      if (!storeScaled(start, end, column.mark, column.scale, column.bound, target)) return false;
      break;
    case FLOATING:
      if (!storeDouble(start, end, column.mark, target)) return false;
      break;
    case DATE:
      if (end - start !== 10 || !storeDate(start, target)) return false;
      break;
    case TIMESTAMP: {
      const zones = storeTimestamp(start, end, column.hasZone !== 0, target);
      if (zones < 0) return false;
      if (zones === 0 && column.hasZone) state = LOCAL_TIME;
      break;
    }
    default:
      if (!storeBoolean(start, end, target)) return false;
  }
  store<u8>(column.states + row, state);
  return true;
}

/** The first four letters of each word, as a little-endian integer. */
export const TRUE_WORD: u32 = 0x65757274;
export const FALSE_WORD: u32 = 0x736c6166;

function storeBoolean(start: usize, end: usize, target: usize): bool {
  const word = load<u32>(start) | 0x20202020;
  const isTrue = i32(end - start === 4) & i32(word === TRUE_WORD);
  const isFalse = i32(end - start === 5) & i32(word === FALSE_WORD) & i32((load<u8>(start, 4) | 0x20) === 0x65);
  store<i64>(target, isTrue);
  return (isTrue | isFalse) !== 0;
}
