import { Buffer } from "node:buffer";
import { finished } from "node:stream/promises";
import { createDeflate, createGzip } from "node:zlib";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { Vector } from "../../columnar/vector.js";
import { FiresteelError } from "../../core/errors.js";
import { createOutput } from "../../storage/output-file.js";
import type { OptionReader } from "../../text/options.js";
import { TextBuffer } from "../../text/text-buffer.js";
import type { PartWriter } from "../format.js";
import { encodingOption, loadIconv, UTF8 } from "./encodings.js";
import { LINE_BREAKS } from "./read-options.js";

export interface RowPrinter {
  printRow(columns: readonly Vector[], row: number, out: TextBuffer): void;
}

const CODEC_ENDINGS = { none: "", uncompressed: "", gzip: ".gz", deflate: ".deflate" };
const FLUSH_BYTES = 2 ** 20;

/** Checks the options that CSV and JSON share, and gives what follows `.csv` or `.json` in a file's name. */
export function codecEndingOf(options: OptionReader): string {
  options.limitTo("lineSep", ...LINE_BREAKS);
  const name = options.text("compression") === undefined ? "codec" : "compression";
  const codecs = Object.keys(CODEC_ENDINGS) as (keyof typeof CODEC_ENDINGS)[];
  options.limitTo(name, ...codecs);
  return CODEC_ENDINGS[options.choice(name, codecs) ?? "none"];
}

/** Writes a line for each row, after the line that `printHeader` prints, if there is one. */
export async function createTextWriter(
  path: string,
  options: OptionReader,
  printer: RowPrinter,
  printHeader?: (out: TextBuffer) => void,
): Promise<PartWriter> {
  const lineBreak = encodeUtf8(options.text("lineSep") ?? "\n");
  const encode = await encoderOf((await encodingOption(options)) ?? UTF8);
  const compress = compressorOf(codecEndingOf(options));
  const output = await createOutput(path);
  const out = new TextBuffer();
  const flush = async (isLast: boolean): Promise<void> => output.write(await compress(encode(out.take()), isLast));
  if (printHeader !== undefined) {
    printHeader(out);
    out.pushBytes(lineBreak);
  }

  function printRows(columns: readonly Vector[], from: number, to: number): number {
    let row = from;
    for (; row < to && out.length < FLUSH_BYTES; row++) {
      printer.printRow(columns, row, out);
      out.pushBytes(lineBreak);
    }
    return row;
  }

  return {
    async write({ columns, length }) {
      for (let row = printRows(columns, 0, length); row < length; row = printRows(columns, row, length))
        await flush(false);
    },
    async close() {
      await flush(true);
      await output.close();
    },
    abort: () => output.abort(),
  };
}

async function encoderOf(encoding: string): Promise<(utf8: Uint8Array) => Uint8Array> {
  if (encoding === UTF8) return (utf8) => utf8;
  const iconv = await loadIconv();
  const encoder = iconv.getEncoder(encoding);
  const survives = (text: string): boolean => iconv.decode(iconv.encode(text, encoding), encoding) === text;
  return (utf8) => {
    const text = decodeUtf8(utf8, 0, utf8.length);
    const lost = /^utf/i.test(encoding) || survives(text) ? undefined : [...text].find((one) => !survives(one));
    if (lost === undefined) return encoder.write(text);
    throw new FiresteelError(
      "MALFORMED_CHARACTER_CODING",
      `${encoding} has no "${lost}". Set the option encoding to UTF-8.`,
    );
  };
}

/** Each call gives the compressed bytes that are ready. */
function compressorOf(ending: string): (bytes: Uint8Array, isLast: boolean) => Promise<Uint8Array> {
  if (ending === "") return async (bytes) => bytes;
  const stream = ending === CODEC_ENDINGS.gzip ? createGzip() : createDeflate();
  const ready: Buffer[] = [];
  stream.on("data", (piece: Buffer) => ready.push(piece));
  return async (bytes, isLast) => {
    if (isLast) await finished(stream.end(bytes));
    else await new Promise<void>((done, fail) => stream.write(bytes, (error) => (error ? fail(error) : done())));
    return Buffer.concat(ready.splice(0));
  };
}
