import type { Options, WriteRequest } from "../format.js";
import { checkStorable, chooseCodec } from "../stored/writing.js";
import type { Wasm } from "./wasm.js";

interface Codec {
  readonly name: keyof Wasm["Compression"];
  /** As Spark names its files. */
  readonly extension: string;
}

const CODECS = new Map<string, Codec>([
  ["none", { name: "UNCOMPRESSED", extension: "" }],
  ["uncompressed", { name: "UNCOMPRESSED", extension: "" }],
  ["snappy", { name: "SNAPPY", extension: ".snappy" }],
  ["gzip", { name: "GZIP", extension: ".gz" }],
  ["brotli", { name: "BROTLI", extension: ".br" }],
  // Spark cannot read large pages as the encoder frames them for the older LZ4.
  ["lz4", { name: "LZ4_RAW", extension: ".lz4raw" }],
  ["lz4_raw", { name: "LZ4_RAW", extension: ".lz4raw" }],
  ["zstd", { name: "ZSTD", extension: ".zstd" }],
]);

export function codecOf(options: Options): Codec {
  return chooseCodec("Parquet", CODECS, options.compression ?? options["parquet.compression"] ?? "snappy");
}

export function planWrite({ schema, options }: WriteRequest): { readonly extension: string } {
  checkStorable("Parquet", schema);
  return { extension: `${codecOf(options).extension}.parquet` };
}
