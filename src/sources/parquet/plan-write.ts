import { childTypes, containsKind, type DataType, structType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Options, WriteRequest } from "../format.js";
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
  ["lz4", { name: "LZ4", extension: ".lz4hadoop" }],
  ["lz4_raw", { name: "LZ4_RAW", extension: ".lz4raw" }],
  ["zstd", { name: "ZSTD", extension: ".zstd" }],
]);

export function codecOf(options: Options): Codec {
  const name = options.compression ?? options["parquet.compression"] ?? "snappy";
  const codec = CODECS.get(name.toLowerCase());
  if (codec !== undefined) return codec;
  throw new FiresteelError(
    "CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION",
    `Parquet cannot be compressed with "${name}". Use one of ${[...CODECS.keys()].join(", ")}.`,
  );
}

export function planWrite({ schema, options }: WriteRequest): { readonly extension: string } {
  for (const { name, type } of schema) {
    if (!(["void", "interval", "object"] as const).some((kind) => containsKind(type, kind))) continue;
    throw new FiresteelError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      `Parquet cannot store \`${name}\`, which is ${typeSql(type)}. Cast it to another type, or drop it.`,
    );
  }
  checkFieldNames(structType(schema));
  return { extension: `${codecOf(options).extension}.parquet` };
}

function checkFieldNames(type: DataType): void {
  if (type.kind === "struct" && type.fields.length === 0) {
    throw new FiresteelError(
      "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE",
      "Parquet cannot store a table without columns or a struct without fields. Add one.",
    );
  }
  const seen = new Set<string>();
  for (const { name } of type.kind === "struct" ? type.fields : []) {
    if (seen.has(name.toLowerCase())) {
      throw new FiresteelError("COLUMN_ALREADY_EXISTS", `Parquet cannot store \`${name}\` twice. Rename or drop one.`);
    }
    seen.add(name.toLowerCase());
  }
  for (const child of childTypes(type)) checkFieldNames(child);
}
