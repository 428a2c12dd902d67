import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { Vector } from "../../columnar/vector.js";
import { FiresteelError } from "../../core/errors.js";
import { CODEC_ENDINGS, type Compressor, createCompressor, type WritableCodec } from "../../storage/codecs/streams.js";
import { createOutput } from "../../storage/output-file.js";
import type { OptionReader } from "../../text/options.js";
import { TextBuffer } from "../../text/text-buffer.js";
import type { PartWriter } from "../format.js";
import { chooseCodec } from "../stored/writing.js";
import { encodingOption, loadIconv, UTF8 } from "./encodings.js";

export interface RowPrinter {
  printRow(columns: readonly Vector[], row: number, out: TextBuffer): void;
}

const FLUSH_BYTES = 2 ** 20;
const CODECS = new Map<string, WritableCodec | "none">([
  ["none", "none"],
  ["uncompressed", "none"],
  ...(Object.keys(CODEC_ENDINGS) as WritableCodec[]).map((name) => [name, name] as const),
]);

function codecOf(options: OptionReader): WritableCodec | "none" {
  const given = options.text("compression", "codec") ?? "none";
  const hadoopClass = /^org\.apache\.hadoop\.io\.compress\.(\w+)Codec$/.exec(given)?.[1];
  return chooseCodec("Text", CODECS, hadoopClass?.replace("Default", "deflate").replace("ZStandard", "zstd") ?? given);
}

/** What follows `.csv`, `.json` or `.txt` in a file's name. */
export function codecEndingOf(options: OptionReader): string {
  const codec = codecOf(options);
  return codec === "none" ? "" : CODEC_ENDINGS[codec];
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
  const codec = codecOf(options);
  const compress: Compressor = codec === "none" ? (bytes) => bytes : await createCompressor(codec);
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
