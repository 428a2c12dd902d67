import { notImplemented } from "../../core/errors.js";
import { type BlockCodecName, loadBlockCodec } from "../../storage/codecs/blocks.js";
import { checkSize, MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import type { InputFile } from "../../storage/input-file.js";
import { ChunkReader } from "./chunks.js";
import { CALENDAR, CODECS, FOOTER, LIST, MAGIC, POSTSCRIPT, STRIPE } from "./metadata.js";
import { type OrcColumn, parseColumns } from "./orc-schema.js";
import { Message } from "./protobuf.js";

/** What it takes to read any stripe of a file. Plain data. */
export interface OrcFile {
  readonly path: string;
  readonly version: string;
  readonly codec: BlockCodecName | undefined;
  readonly root: OrcColumn;
  readonly isFromJava: boolean;
  readonly isJulian: boolean;
  /** Rises with each fault that was mended in the writer. */
  readonly writerVersion: number;
}

export interface Stripe {
  readonly start: number;
  readonly footerStart: number;
  readonly footerLength: number;
  readonly rows: number;
}

export interface Tail {
  readonly file: OrcFile;
  readonly stripes: readonly Stripe[];
  /** By stripe and then by column id. A file may have none. */
  readStatistics(): Promise<Message[][]>;
}

export async function readMessage(
  input: InputFile,
  start: number,
  length: number,
  codec: OrcFile["codec"],
): Promise<Message> {
  if (start < 0 || start + length > input.size) throw new Error("its metadata lies outside it");
  checkSize(length, MAX_BLOCK_BYTES);
  return new Message(new ChunkReader(await input.read(start, length), codec && (await loadBlockCodec(codec))).all());
}

export async function readTail(input: InputFile, path: string): Promise<Tail> {
  const start = String.fromCharCode(...(await input.read(0, MAGIC.length)));
  if (start !== MAGIC) throw new Error("it does not start with ORC");
  const [length] = await input.read(input.size - 1, 1);
  const postscript = await readMessage(input, input.size - 1 - length, length, undefined);
  const [footerLength, metadataLength] = [POSTSCRIPT.footerLength, POSTSCRIPT.metadataLength].map((field) =>
    postscript.count(field),
  );
  if (footerLength === 0 || (postscript.texts(POSTSCRIPT.magic)[0] ?? MAGIC) !== MAGIC) {
    throw new Error("it has no footer, so it may have been cut short");
  }
  const [major = 0] = postscript.counts(POSTSCRIPT.version);
  const codecNumber = postscript.count(POSTSCRIPT.codec);
  if (major > 0 || codecNumber >= CODECS.length) throw notImplemented(`the ORC version or codec of ${path}`);
  const codec = CODECS[codecNumber];
  const footerStart = input.size - 1 - length - footerLength;
  const footer = await readMessage(input, footerStart, footerLength, codec);
  if (footer.bytes(FOOTER.encryption)?.length) throw notImplemented(`encrypted ORC files such as ${path}`);

  const stripes = footer.messages(FOOTER.stripes).map((stripe) => {
    const start = stripe.count(STRIPE.offset);
    const end = start + stripe.count(STRIPE.indexLength) + stripe.count(STRIPE.dataLength);
    if (end > footerStart) throw new Error("a stripe lies outside it");
    return {
      start,
      footerStart: end,
      footerLength: stripe.count(STRIPE.footerLength),
      rows: stripe.count(STRIPE.rows),
    };
  });
  if (stripes.reduce((sum, { rows }) => sum + rows, 0) !== footer.count(FOOTER.rows)) {
    throw new Error("it and its stripes disagree on the number of rows");
  }
  const isFromJava = footer.count(FOOTER.writer) === 0;
  const calendar = footer.count(FOOTER.calendar);
  return {
    file: {
      path,
      version: input.version,
      codec,
      root: parseColumns(footer.messages(FOOTER.types), path),
      isFromJava,
      isJulian: calendar === CALENDAR.julian || (calendar === CALENDAR.unstated && isFromJava),
      writerVersion: postscript.count(POSTSCRIPT.writerVersion),
    },
    stripes,
    async readStatistics() {
      const metadata = await readMessage(input, footerStart - metadataLength, metadataLength, codec);
      return metadata.messages(LIST).map((stripe) => stripe.messages(LIST));
    },
  };
}
