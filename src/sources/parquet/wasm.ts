import type * as ParquetWasm from "parquet-wasm/node";
import { installedPackages } from "../../core/own-url.js";

export type Wasm = typeof ParquetWasm;

/** WebAssembly memory never shrinks, so an instance that has grown past this is let go. */
const MAX_IDLE_MEMORY = 512 * 2 ** 20;

let instance: Wasm | undefined;

/**
 * Runs `action` on this thread's parquet-wasm, which is loaded on first use. Nothing of it may outlive the call.
 * Only its synchronous functions are used: a trap in the others is an uncaught exception, and their promise hangs.
 */
export function withWasm<T>(action: (wasm: Wasm) => T): T {
  const wasm = instance ?? instantiate();
  // After a failure the heap may be inconsistent, so only success puts the instance back.
  instance = undefined;
  const result = action(wasm);
  if (memoryOf(wasm).byteLength <= MAX_IDLE_MEMORY) instance = wasm;
  return result;
}

/** Views of it go empty when the memory grows. */
export function memoryOf(wasm: Wasm): ArrayBuffer {
  return (wasm.wasmMemory() as unknown as { buffer: ArrayBuffer }).buffer;
}

/** The package makes its instance as it loads, so a fresh one takes a load that bypasses the cache. */
function instantiate(): Wasm {
  const require = installedPackages();
  const path = require.resolve("parquet-wasm/node");
  const users = require.cache[path];
  delete require.cache[path];
  try {
    return require(path);
  } finally {
    if (users === undefined) delete require.cache[path];
    else require.cache[path] = users;
  }
}
