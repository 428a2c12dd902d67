import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { notImplemented } from "../../core/errors.js";
import { loadBlockCodec } from "../../storage/codecs/blocks.js";
import { MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import { createCompressor, decompressWhole } from "../../storage/codecs/streams.js";

type Transform = (block: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** From the values of the option `compression` to the names that a file's header uses. */
export const WRITTEN_CODECS: ReadonlyMap<string, string> = new Map([
  ["none", "null"],
  ["uncompressed", "null"],
  ["snappy", "snappy"],
  ["deflate", "deflate"],
  ["bzip2", "bzip2"],
  ["zstandard", "zstandard"],
  ["zstd", "zstandard"],
]);

export async function decompressorOf(codec: string, path: string): Promise<Transform> {
  if (codec === "null") return (block) => block;
  if (codec === "bzip2" || codec === "xz") return (block) => decompressWhole(codec, block, MAX_BLOCK_BYTES);
  if (codec !== "snappy" && codec !== "deflate" && codec !== "zstandard") {
    throw notImplemented(`the Avro codec ${JSON.stringify(codec)} of ${path}`);
  }
  const { decompress } = await loadBlockCodec(codec === "zstandard" ? "zstd" : codec);
  if (codec !== "snappy") return (block) => decompress(block, MAX_BLOCK_BYTES);
  return (block) => {
    const plain = decompress(block.subarray(0, -4), MAX_BLOCK_BYTES);
    if (checksumOf(plain).equals(block.subarray(-4))) return plain;
    throw new Error("a block fails its checksum");
  };
}

/** `codec` is one of `WRITTEN_CODECS`. */
export async function compressorOf(codec: string): Promise<Transform> {
  if (codec === "null") return (block) => block;
  if (codec === "bzip2") return async (block) => (await createCompressor(codec))(block, true);
  const { compress } = await loadBlockCodec(codec === "snappy" || codec === "deflate" ? codec : "zstd");
  return (block) => (codec === "snappy" ? Buffer.concat([compress(block), checksumOf(block)]) : compress(block));
}

function checksumOf(plain: Uint8Array): Buffer {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(crc32(plain));
  return checksum;
}
