import { findStop, isLineBreak, sameBytes } from "./bytes";
import { Column, Run, storeValue, TEXT } from "./columns";

/** A character is its ASCII code, or -1 for none. src/sources/csv/plain-csv.ts has the same layout. */
@unmanaged
class Dialect {
  delimiter: i32;
  quote: i32;
  escape: i32;
  comment: i32;
  nullValue: usize;
  nullLength: usize;
  /** Whether `""` is NULL even in a column of strings. */
  isEmptyNull: i32;
  width: usize;
  /** For each field, its column or 0. */
  fields: usize;
}

/** Reads records while they are plain: on one line, of the right width, with no escapes and only usual spellings. */
export function readCsv(run: Run, dialect: Dialect): void {
  const delimiter = dialect.delimiter;
  const quote = dialect.quote;
  const delimiters = i8x16.splat(i8(delimiter));
  const quotes = i8x16.splat(i8(quote));
  const escapes = i8x16.splat(i8(dialect.escape));
  const controls = i8x16.splat(0x0d);
  const nullLength = dialect.nullLength;
  const lastField = dialect.fields + 4 * (dialect.width - 1);
  let at = run.at;
  for (let row = run.rows; row < run.capacity && at < run.end; ) {
    if (i32(load<u8>(at)) === dialect.comment) return;
    let isSolid = 0;
    let required = 0;
    for (let field = dialect.fields; ; field += 4) {
      const first: i32 = load<u8>(at);
      let start = at;
      let end: usize;
      if (first === quote) {
        end = inline.always(findStop(++start, quotes, escapes, controls));
        if (i32(load<u8>(end)) !== quote) return;
        at = end + 1;
        isSolid = 1;
      } else {
        at = end = inline.always(findStop(start, delimiters, delimiters, controls));
        isSolid |= i32(first > 0x20) & i32(end > start);
      }
      const after: i32 = load<u8>(at++);
      if (field === lastField ? !isLineBreak(after) : after !== delimiter) return;

      const column = load<Column>(field);
      if (changetype<usize>(column) !== 0) {
        const isNull =
          end === start
            ? first !== quote || dialect.isEmptyNull !== 0 || column.form !== TEXT
            : end - start === nullLength && sameBytes(start, dialect.nullValue, nullLength);
        if (!isNull) {
          if (!inline.always(storeValue(column, start, end, row))) return;
          required += column.isRequired;
        }
      }
      if (field === lastField) break;
    }
    if (!isSolid || required < run.required) return;
    if (at < run.end && load<u16>(at - 1) === 0x0a0d) at++;
    run.at = at;
    run.rows = ++row;
  }
}
