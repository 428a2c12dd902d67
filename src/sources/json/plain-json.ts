import { decodeUtf8 } from "../../columnar/utf8.js";
import { isLineBreak, QUOTE } from "../../text/ascii.js";
import type { JsonScanner } from "../../text/json/json-scanner.js";
import type { PlainRecords } from "../lines/plain-rows.js";

/** The kernel searches the names one by one when they come in another order. */
const MAX_NAMES = 256;

/**
 * Reads JSON Lines with kernels/json.ts from where the scanner stands, and teaches it each name that it meets.
 * `fieldOf` gives a name's position in the schema, or -1.
 */
export function plainJson(scanner: JsonScanner, fieldOf: (name: string) => number): PlainRecords | undefined {
  if (scanner.syntax.multiLine) return undefined;
  const names: { readonly bytes: Uint8Array; readonly field: number }[] = [];
  return {
    position: () => (scanner.at === 0 || isLineBreak(scanner.bytes[scanner.at]) ? scanner.at : -1),
    moveTo(position) {
      // The general reader finds the start of a line by passing the break before it.
      scanner.at = position < scanner.bytes.length && !isLineBreak(scanner.bytes[position]) ? position - 1 : position;
    },
    read({ scratch, run, text, textLength, columns, undoRow }) {
      const entries: number[] = [];
      // An unescaped string takes the place here that it has in the text.
      const unescaped = scratch.allocate(textLength);
      for (;;) {
        for (const { bytes, field } of names.slice(entries.length / 3)) {
          entries.push(scratch.copyIn(bytes), bytes.length, columns[field] ?? 0);
        }
        const unknown = scratch.kernels.readJson(run, scratch.struct(entries), names.length, unescaped - text);
        if (unknown === 0 || names.length === MAX_NAMES) return;
        const rest = scratch.bytes(unknown, text + textLength - unknown);
        const bytes = rest.slice(0, rest.indexOf(QUOTE));
        names.push({ bytes, field: fieldOf(decodeUtf8(bytes, 0, bytes.length)) });
        undoRow();
      }
    },
  };
}
