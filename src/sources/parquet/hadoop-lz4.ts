import { Buffer } from "node:buffer";
import { ByteWriter } from "../../storage/byte-writer.js";
import { MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import { compressLz4 } from "../../storage/codecs/lz4.js";
import { decompressWhole } from "../../storage/codecs/streams.js";
import { PAGE } from "./pages.js";
import { encodeThrift, ThriftReader, type ThriftStruct } from "./thrift.js";

export const HADOOP_LZ4 = 5;

/** A page of the second version starts with two kinds of levels, which are not compressed. These give their sizes. */
const LEVEL_SIZES = [5, 6];

/** Hadoop cuts a large page into several LZ4 blocks, and the decoder takes only one. The pages have been inspected. */
export async function withWholeBlocks(pages: Uint8Array): Promise<Uint8Array> {
  const out = new ByteWriter();
  for (const reader = new ThriftReader(pages); reader.position < pages.length; ) {
    const start = reader.position;
    const header = reader.readStruct();
    const body = pages.subarray(reader.position, reader.position + Number(header[PAGE.size]));
    reader.position += body.length;
    const levels = LEVEL_SIZES.reduce(
      (sum, id) => sum + Number((header[PAGE.dataV2] as ThriftStruct | undefined)?.[id] ?? 0),
      0,
    );
    const plain = await joinBlocks(Buffer.from(body.subarray(levels)), Number(header[PAGE.plainSize]) - levels);
    if (plain === undefined) {
      out.pushBytes(pages, start, reader.position);
      continue;
    }
    const block = compressLz4(plain);
    out.pushBytes(encodeThrift({ ...header, [PAGE.size]: levels + 8 + block.length, [PAGE.checksum]: undefined }));
    out.pushBytes(body, 0, levels);
    for (const size of [plain.length, block.length]) out.pushUint32BigEndian(size);
    out.pushBytes(block);
  }
  return out.take();
}

/** Gives `undefined` for one block, and for the other framings that writers have used under this codec's name. */
async function joinBlocks(stored: Buffer, plainSize: number): Promise<Uint8Array | undefined> {
  if (stored.length < 8 || stored.readUInt32BE(4) >= stored.length - 8) return undefined;
  const plain = await decompressWhole("lz4", stored, Math.min(plainSize, MAX_BLOCK_BYTES)).catch(() => undefined);
  return plain?.length === plainSize ? plain : undefined;
}
