import { encodeUtf8 } from "../../columnar/utf8.js";
import type { CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import type { PlainRecords } from "../lines/plain-rows.js";
import type { CsvLayout } from "./csv-layout.js";

/** Reads with kernels/csv.ts from where the tokenizer stands, unless the layout is one that the kernel lacks. */
export function plainCsv(tokenizer: CsvTokenizer, { dialect, positions, width }: CsvLayout): PlainRecords | undefined {
  const { quote, escapes, comment, nullValue, emptyValue = "" } = dialect;
  const delimiter = encodeUtf8(dialect.delimiter);
  const bound = positions.filter((position) => position >= 0);
  const bindsOnce = new Set(bound).size === bound.length && bound.every((position) => position < width);
  const changesText = dialect.trimsLeading || dialect.trimsTrailing || (emptyValue !== "" && emptyValue !== nullValue);
  if (delimiter.length > 1 || width === 0 || changesText || !bindsOnce) return undefined;
  const nullBytes = encodeUtf8(nullValue ?? "");
  return {
    position: () => tokenizer.position,
    moveTo(position) {
      tokenizer.position = position;
    },
    read({ scratch, run, columns }) {
      const fields = new Array<number>(width).fill(0);
      for (const [i, position] of positions.entries()) if (position >= 0) fields[position] = columns[i];
      const nulls = [scratch.copyIn(nullBytes), nullBytes.length, Number(nullValue === emptyValue)];
      const characters = [delimiter[0], quote, escapes[0], comment];
      scratch.kernels.readCsv(run, scratch.struct([...characters, ...nulls, width, scratch.struct(fields)]));
    },
  };
}
