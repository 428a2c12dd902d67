/**
 * Runs the chunks that `scripts/bundle.ts` writes into this folder. Each is a script, where a module would not do,
 * because only for a script can Node 20 keep V8's compiled code between runs.
 */
import type { Script } from "node:vm";

// An import of a built-in module also loads all that it would load lazily.
const { isAscii } = process.getBuiltinModule("node:buffer");
const fs = process.getBuiltinModule("node:fs");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const vm = process.getBuiltinModule("node:vm");

/** A cache holds the functions that have run. Each of the first few runs adds its own. */
const LEARNING_RUNS = 4;

const FOLDER = fileURLToPath(new URL(".", import.meta.url));
const CACHE = `${FOLDER}cache/${process.arch}-${process.versions.v8}`;

const modules = new Map<string, object>();
const learning: { readonly script: Script; readonly path: string; readonly runs: number }[] = [];

/** What a chunk is called with. */
const host = {
  url: import.meta.url,
  /** A built-in module, a chunk, or a package that `load` has imported. */
  get(name: string): object {
    if (!modules.has(name)) modules.set(name, process.getBuiltinModule(name) ?? runChunk(name));
    return modules.get(name) as object;
  },
  import: (specifier: string): Promise<object> => import(specifier),
  async load(chunk: string, packages: readonly string[]): Promise<object> {
    await Promise.all(packages.map(async (name) => modules.set(name, await import(name))));
    return host.get(chunk);
  },
  /** zod takes longer to load than all of the engine, and only row types need it. */
  z: new Proxy({}, { get: (_, name) => Reflect.get(zod(), name) }),
};

/** The exports of a chunk that needs no package. */
export const chunk: (name: string) => object = host.get;

let loadedZod: object | undefined;

function zod(): object {
  if (loadedZod !== undefined) return loadedZod;
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  try {
    loadedZod = require("./zod.js").z as object;
  } catch {
    // An import of zod is under way, or this Node cannot require a module. Schemas of the two copies mix freely.
    loadedZod = require("zod").z as object;
  }
  return loadedZod;
}

/** One character beyond ASCII, as esbuild leaves in a RegExp or a raw string, makes a chunk several times slower to read. */
const textOf = (bytes: Buffer): string => bytes.toString(isAscii(bytes) ? "latin1" : "utf8");

function runChunk(name: string): object {
  const filename = FOLDER + name;
  const path = `${CACHE}/${name}`;
  const stored = fs.existsSync(path) ? attempt(() => fs.readFileSync(path)) : undefined;
  // The last byte counts the runs. V8 checks its own version and flags, and a chunk's name changes with its code.
  const script = new vm.Script(textOf(fs.readFileSync(filename)), { filename, cachedData: stored?.subarray(0, -1) });
  const runs = script.cachedDataRejected === false ? (stored?.at(-1) ?? 0) : 0;
  if (runs < LEARNING_RUNS && learning.push({ script, path, runs }) === 1) process.once("exit", saveCaches);
  return script.runInThisContext()(host);
}

/** The cache is code, so it lies beside the code, where only those who can change that can change it. */
function saveCaches(): void {
  attempt(() => {
    fs.mkdirSync(CACHE, { recursive: true });
    for (const { script, path, runs } of learning) {
      const draft = `${path}.${process.pid}-${process.hrtime.bigint()}`;
      try {
        fs.writeFileSync(draft, Buffer.concat([script.createCachedData(), Buffer.of(runs + 1)]));
        fs.renameSync(draft, path);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    }
  });
}

/** A cache that cannot be read or written is only slower. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
