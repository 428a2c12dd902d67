import { brotliCompressSync, brotliDecompressSync, constants, deflateRawSync, inflateRawSync } from "node:zlib";
import { hasErrno } from "../file-errors.js";
import { blockTooLarge } from "./limits.js";
import { compressLz4, decompressLz4 } from "./lz4.js";
import { compressLzo, decompressLzo } from "./lzo.js";
import { compressSnappy, decompressSnappy } from "./snappy.js";
import { loadZstd } from "./zstd.js";

/** Compression of bytes that are in memory whole, with no framing around them. */
export interface BlockCodec {
  compress(bytes: Uint8Array, level?: number): Uint8Array;
  /** Throws `OverLimit`, without making them, if there are over `limit` bytes; and a plain Error for damage. */
  decompress(bytes: Uint8Array, limit: number): Uint8Array;
}

export type BlockCodecName = "deflate" | "brotli" | "snappy" | "lz4" | "lzo" | "zstd";

export async function loadBlockCodec(name: BlockCodecName): Promise<BlockCodec> {
  switch (name) {
    case "deflate":
      return { compress: (bytes, level) => deflateRawSync(bytes, { level }), decompress: limited(inflateRawSync) };
    case "brotli": {
      const compress: BlockCodec["compress"] = (bytes, level = 4) =>
        brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: level } });
      return { compress, decompress: limited(brotliDecompressSync) };
    }
    case "snappy":
      return { compress: compressSnappy, decompress: decompressSnappy };
    case "lz4":
      return { compress: compressLz4, decompress: decompressLz4 };
    case "lzo":
      return { compress: compressLzo, decompress: decompressLzo };
    case "zstd":
      return loadZstd();
  }
}

function limited(
  run: (bytes: Uint8Array, options: { maxOutputLength: number }) => Uint8Array,
): BlockCodec["decompress"] {
  return (bytes, limit) => {
    try {
      return run(bytes, { maxOutputLength: limit });
    } catch (error) {
      throw hasErrno(error, "ERR_BUFFER_TOO_LARGE") ? blockTooLarge(limit) : error;
    }
  };
}
