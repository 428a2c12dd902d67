import { isLineBreak, sameBytes } from "./bytes";
import { BOOLEAN, Column, FLOATING, MISSING, Run, SCALED, storeValue, TEXT } from "./columns";
import {
  afterBoolean,
  afterNumber,
  afterSpaces,
  afterValue,
  CLOSE_BRACE,
  COLON,
  COMMA,
  NULL_WORD,
  OPEN_BRACE,
  QUOTE,
  stringStop,
  undoEscapes,
} from "./json-values";

/** A member's name, and its column or 0. src/sources/json/plain-json.ts has the same layout. */
@unmanaged
class Name {
  start: usize;
  length: usize;
  column: Column;
}

const NAME_BYTES: usize = 12;

/**
 * Reads records while they are plain: an object of strict JSON on each line, with only usual spellings in its columns.
 * A string with escapes is rewritten `shift` bytes further on.
 * Gives the start of a name that is not among `names`, if it stopped at one.
 */
export function readJson(run: Run, names: usize, count: usize, shift: usize): usize {
  const namesEnd = names + NAME_BYTES * count;
  for (let row = run.rows; row < run.capacity; ) {
    let at = run.at;
    while (at < run.end && isLineBreak(load<u8>(at))) at++;
    if (at === run.end) run.at = at;
    if (at === run.end || load<u8>(at) !== OPEN_BRACE) return 0;
    let required = 0;
    // Records nearly always repeat their names in one order.
    for (let entry = names; ; entry += NAME_BYTES) {
      at = inline.always(afterSpaces(at + 1));
      if (load<u8>(at++) !== QUOTE) return 0;
      if (entry === namesEnd || !inline.always(isNamed(at, changetype<Name>(entry)))) {
        for (entry = names; entry < namesEnd && !isNamed(at, changetype<Name>(entry)); ) entry += NAME_BYTES;
        if (entry === namesEnd) return load<u8>(stringStop(at)) === QUOTE ? at : 0;
      }
      const name = changetype<Name>(entry);
      at += name.length + 1;
      if (load<u8>(at) !== COLON) return 0;
      at = inline.always(afterSpaces(at + 1));

      const column = name.column;
      if (changetype<usize>(column) === 0) at = afterValue(at, 0);
      else if (load<u8>(column.states + row) !== MISSING) return 0;
      else if (load<u32>(at) === NULL_WORD) at += 4;
      else {
        at = inline.always(readValue(column, at, row, shift));
        required += column.isRequired;
      }
      if (at === 0) return 0;
      at = inline.always(afterSpaces(at));
      if (load<u8>(at) !== COMMA) break;
    }
    if (load<u8>(at) !== CLOSE_BRACE || !isLineBreak(load<u8>(at, 1)) || required < run.required) return 0;
    run.at = at + 1;
    run.rows = ++row;
  }
  return 0;
}

/** A name holds no line break, so the comparison stops within the text. */
function isNamed(at: usize, name: Name): bool {
  return sameBytes(at, name.start, name.length) && load<u8>(at + name.length) === QUOTE;
}

function readValue(column: Column, at: usize, row: usize, shift: usize): usize {
  const form = column.form;
  let start = at;
  let end: usize;
  let after: usize;
  if (form === SCALED || form === FLOATING || form === BOOLEAN) {
    after = end = form === BOOLEAN ? afterBoolean(at) : afterNumber(at);
  } else {
    if (load<u8>(start++) !== QUOTE) return 0;
    end = stringStop(start);
    after = end + 1;
    if (load<u8>(end) !== QUOTE) {
      after = form === TEXT ? afterValue(at, 0) : 0;
      if (after === 0) return 0;
      end = undoEscapes(start, after - 1, start + shift);
      start += shift;
    }
  }
  return end !== 0 && storeValue(column, start, end, row) ? after : 0;
}
