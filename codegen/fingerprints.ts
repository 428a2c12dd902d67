import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { isInstalled } from "./packages.js";

export const MISSING = "missing";

export function hashOf(text: string): string {
  return createHash("sha1").update(text).digest("hex").slice(0, 24);
}

/** Short texts that change when a file does: by content for the project's files, by time and size for installed ones. */
export class Fingerprints {
  private readonly onDisk = new Map<string, string>();
  private readonly loaded = new WeakMap<object, string>();

  /** Each file is read once, until `forget`. */
  of(path: string): string {
    const fingerprint = this.onDisk.get(path) ?? read(path);
    this.onDisk.set(path, fingerprint);
    return fingerprint;
  }

  /** Of the text that the type checker saw, which the disk may no longer hold. */
  ofLoaded(file: { readonly fileName: string; readonly text: string }): string {
    const fingerprint =
      this.loaded.get(file) ?? (isInstalled(file.fileName) ? this.of(file.fileName) : hashOf(file.text));
    this.loaded.set(file, fingerprint);
    return fingerprint;
  }

  forget(): void {
    this.onDisk.clear();
  }
}

/** Compilers drop a byte order mark as they read. */
export function withoutByteOrderMark(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

function read(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return MISSING;
  return isInstalled(path)
    ? `${stats.mtimeMs}:${stats.size}`
    : hashOf(withoutByteOrderMark(readFileSync(path, "utf8")));
}
