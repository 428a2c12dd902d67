import { OptionReader } from "../../text/options.js";
import type { WriteRequest } from "../format.js";
import { checkStorable, chooseCodec } from "../stored/writing.js";

type Codec = "none" | "lz4" | "zstd";

const CODECS = new Map<string, Codec>([
  ["none", "none"],
  ["uncompressed", "none"],
  ["lz4", "lz4"],
  ["zstd", "zstd"],
]);

export function planArrowWrite({ schema, options }: WriteRequest): {
  codec: Codec;
  isStream: boolean;
  extension: string;
} {
  checkStorable("Arrow", schema);
  const isStream = new OptionReader(options).flag("stream") ?? false;
  return {
    codec: chooseCodec("Arrow", CODECS, options.compression ?? "none"),
    isStream,
    extension: isStream ? ".arrows" : ".arrow",
  };
}
