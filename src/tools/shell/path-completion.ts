import { readdir } from "node:fs/promises";
import type { CompleterResult } from "node:readline";

/** The local files and folders whose path starts with `typed`. */
export async function completePath(typed: string): Promise<CompleterResult> {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const start = typed.slice(folder.length);
  const entries = await readdir(folder || ".", { withFileTypes: true }).catch(() => []);
  const names = entries
    .filter(({ name }) => name.startsWith(start) && (start !== "" || !name.startsWith(".")) && !/\p{Cc}/u.test(name))
    .map((entry) => entry.name + (entry.isDirectory() ? "/" : ""));
  return [names, start];
}
