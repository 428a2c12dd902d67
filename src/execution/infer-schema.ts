import type { Field } from "../core/data-types.js";
import type { FileSet } from "../plan/scan.js";
import { loadFormat } from "../sources/registry.js";
import type { Action } from "./action.js";
import { toArray } from "./job-runner.js";
import { inParallel } from "./threads/in-parallel.js";

/** About how many bytes of a text file make a row's worth of work. */
const BYTES_PER_ROW = 50;

/** Asks a format for the files' schema, and lends it the threads if they are large. */
export async function inferSchema(formatName: string, files: FileSet, action: Action): Promise<Field[]> {
  const { settings, warn } = action;
  const format = await loadFormat(formatName);
  const bytes = files.files.reduce((total, { size }) => total + size, 0);
  const inferParts = async (parts: readonly unknown[]): Promise<unknown[]> => {
    if (settings.threads > 1 && parts.length > 1 && bytes >= settings.parallelRows * BYTES_PER_ROW) {
      const requests = parts.map((part) => ({ kind: "infer", format: formatName, part }) as const);
      return toArray(inParallel(requests, action, { warn, countBytes: () => undefined }));
    }
    const results: unknown[] = [];
    for (const part of parts) {
      await action.checkpoint();
      results.push(await format.inferPart?.(part));
    }
    return results;
  };
  return format.inferSchema(files, { inferParts, warn });
}
