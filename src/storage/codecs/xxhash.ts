import type { XXHashAPI } from "xxhash-wasm";

let loading: Promise<XXHashAPI> | undefined;

/** The hashes that LZ4 and zstd frames have for checksums. */
export function loadXxhash(): Promise<XXHashAPI> {
  loading ??= import("xxhash-wasm").then((module) => module.default());
  return loading;
}
