import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { threadId } from "node:worker_threads";
import type { Transformed } from "./build-step.js";
import { type Fingerprints, hashOf } from "./fingerprints.js";
import { isSourceFile, packageRootOf } from "./packages.js";

export interface CacheEntry {
  /** Absent if the file needs no change. */
  readonly output?: Transformed;
  /** Whether the file has a top-level `await`, in an entry that only answers that. */
  readonly awaits?: boolean;
  /** The fingerprints of the other files that the output depends on, by path. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** Keeps the last output for each file. A cache that cannot be read or written is only slower. */
export class OutputCache {
  private readonly folder: string | undefined;
  private readonly version = buildStepVersion();

  /** `variant` tells apart the settings that give one file different outputs. */
  constructor(
    root: string,
    private readonly variant: string,
    private readonly fingerprints: Fingerprints,
  ) {
    this.folder = cacheFolder(root);
  }

  get(path: string, source: string): CacheEntry | undefined {
    if (this.folder === undefined) return undefined;
    try {
      const entry = JSON.parse(readFileSync(this.fileFor(this.folder, path), "utf8")) as CacheEntry & { key: string };
      const fresh = (input: string): boolean => this.fingerprints.of(input) === entry.inputs[input];
      return entry.key === hashOf(this.version + source) && Object.keys(entry.inputs).every(fresh) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  set(path: string, source: string, entry: CacheEntry): void {
    if (this.folder === undefined) return;
    const file = this.fileFor(this.folder, path);
    const draft = `${file}.${process.pid}.${threadId}`;
    try {
      writeFileSync(draft, JSON.stringify({ key: hashOf(this.version + source), ...entry }));
      renameSync(draft, file);
    } catch {
      // The next run compiles the file again.
    }
  }

  private fileFor(folder: string, path: string): string {
    return join(folder, `${hashOf(this.variant + path)}.json`);
  }
}

/** The cache holds code that will run, so a folder in the shared temp folder must be this user's alone. */
function cacheFolder(root: string): string | undefined {
  const user = process.getuid?.();
  const installed = join(root, "node_modules");
  const shared = !existsSync(installed);
  const folder = shared ? join(tmpdir(), `firesteel-cache-${user ?? "user"}`) : join(installed, ".cache", "firesteel");
  try {
    mkdirSync(folder, { recursive: true, mode: shared ? 0o700 : undefined });
    return shared && user !== undefined && statSync(folder).uid !== user ? undefined : folder;
  } catch {
    return undefined;
  }
}

/** Changes with firesteel's package.json, and with the build step's own code in a checkout. */
function buildStepVersion(): string {
  const folder = fileURLToPath(new URL(".", import.meta.url));
  const code = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(isSourceFile).sort();
  const manifest = join(packageRootOf(folder) ?? folder, "package.json");
  return hashOf([manifest, ...code.map((name) => join(folder, name))].map((file) => readFileSync(file, "utf8")).join());
}
