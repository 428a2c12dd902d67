/** An Avro file is a header and then blocks of records. The header and each block end in the file's sync marker. */
import { Buffer } from "node:buffer";
import { decodeUtf8 } from "../../columnar/utf8.js";
import { ByteReader } from "../../storage/byte-reader.js";
import { ByteSource } from "../../storage/codecs/byte-source.js";
import { checkSize, MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import type { InputFile } from "../../storage/input-file.js";
import { hasLegacyDates } from "../stored/julian.js";

export const MAGIC = "Obj\x01";
export const SYNC_BYTES = 16;

/** Plain data. */
export interface Header {
  readonly schema: string;
  readonly codec: string;
  readonly hasLegacyDates: boolean;
  readonly sync: Uint8Array;
  /** Where the header's own marker starts. */
  readonly syncAt: number;
}

export interface Block {
  readonly rows: number;
  readonly bytes: Uint8Array;
}

const PIECE_BYTES = 2 ** 18;

class FileCursor {
  private readonly source: ByteSource;

  constructor(
    private readonly input: InputFile,
    public at: number,
  ) {
    this.source = new ByteSource(this.piecesFrom(at));
  }

  take(count: number): Promise<Uint8Array> {
    if (count < 0 || count > this.input.size - this.at)
      throw new Error("it ends too soon, so it may have been cut short");
    checkSize(count, MAX_BLOCK_BYTES);
    this.at += count;
    return this.source.take(count);
  }

  async long(): Promise<number> {
    const reader = new ByteReader(await this.source.peek(10));
    const value = Number(reader.zigzag());
    await this.take(reader.at);
    return value;
  }

  async text(): Promise<string> {
    const bytes = await this.take(await this.long());
    return decodeUtf8(bytes, 0, bytes.length);
  }

  /** Moves to the next `mark` that starts before `end`, if there is one. */
  async seek(mark: Uint8Array, end: number): Promise<boolean> {
    while (this.at < end) {
      const bytes = await this.source.peek(PIECE_BYTES + mark.length - 1);
      const found = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).indexOf(mark);
      await this.take(found < 0 ? Math.min(PIECE_BYTES, bytes.length) : found);
      if (found >= 0) break;
    }
    return this.at < end;
  }

  private async *piecesFrom(start: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < this.input.size; at += PIECE_BYTES) yield this.input.read(at, PIECE_BYTES);
  }
}

export async function readHeader(input: InputFile): Promise<Header> {
  const cursor = new FileCursor(input, 0);
  if (String.fromCharCode(...(await cursor.take(MAGIC.length))) !== MAGIC)
    throw new Error("it does not start with Obj");
  const properties = new Map<string, string>();
  for (let count = await cursor.long(); count !== 0; count = await cursor.long()) {
    if (count < 0) await cursor.long();
    for (let i = 0; i < Math.abs(count); i++) properties.set(await cursor.text(), await cursor.text());
  }
  return {
    schema: properties.get("avro.schema") ?? "",
    codec: properties.get("avro.codec") ?? "null",
    hasLegacyDates: hasLegacyDates(properties),
    syncAt: cursor.at,
    sync: new Uint8Array(await cursor.take(SYNC_BYTES)),
  };
}

/** The blocks, still compressed, that follow the markers which start from `start` up to `end`. */
export async function* readBlocks(
  input: InputFile,
  { sync }: Header,
  start: number,
  end: number,
): AsyncGenerator<Block> {
  const cursor = new FileCursor(input, start);
  if (!(await cursor.seek(sync, end))) return;
  await cursor.take(SYNC_BYTES);
  while (cursor.at - SYNC_BYTES < end && cursor.at < input.size) {
    const rows = await cursor.long();
    const bytes = await cursor.take(await cursor.long());
    if (rows < 0 || Buffer.compare(sync, await cursor.take(SYNC_BYTES)) !== 0)
      throw new Error("a block does not end where it should");
    yield { rows, bytes };
  }
}
