import type { Field } from "../../core/data-types.js";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { OverLimit } from "../../storage/codecs/limits.js";
import { type InputFile, openInput } from "../../storage/input-file.js";
import type { Scan } from "../format.js";

/** How deep types may nest, and how many a file may declare. */
const [MAX_DEPTH, MAX_TYPES] = [100, 200_000];
/** The most elements that one column's arrays or maps may hold in one batch. */
const MAX_ITEMS = 2 ** 26;

/** Gives a function to call for each type that a parser meets in a file's schema. */
export function typeCounter(): (depth: number) => void {
  let count = 0;
  return (depth) => {
    if (depth > MAX_DEPTH) throw new OverLimit(`its types nest deeper than the limit of ${MAX_DEPTH} levels`);
    if (++count > MAX_TYPES) throw new OverLimit("its schema is larger than the limit of 200,000 types");
  };
}

export function checkItems(count: number): void {
  if (count > MAX_ITEMS) throw new OverLimit("a batch is larger than the limit of 2^26 values in one column");
}

export function wantedFields({ schema, columns }: Scan): Field[] {
  return columns.map((position) => schema[position]);
}

/** In order, with a few files open at a time. */
export async function mapFiles<File, T>(files: readonly File[], read: (file: File) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < files.length) {
    results.push(...(await Promise.all(files.slice(results.length, results.length + 16).map((file) => read(file)))));
  }
  return results;
}

export function overLimit(path: string, cause: OverLimit): FiresteelError {
  const detail = `Cannot read ${path}: ${cause.message}. If the file is not damaged, write it again in smaller pieces.`;
  return new FiresteelError("FIRESTEEL_RECORD_TOO_LARGE", detail, { cause });
}

/** Opens files of one format. Whatever its parsers throw becomes an error that names the file. */
export class FileOpener {
  constructor(private readonly format: string) {}

  async read<T>(path: string, parse: (input: InputFile) => Promise<T>): Promise<T> {
    const input = await openInput(path);
    try {
      return await parse(input);
    } catch (cause) {
      throw this.explain(path, cause);
    } finally {
      await input.close();
    }
  }

  /** `version` is that of the file when the scan was planned. */
  async *stream<T>(
    { path, version }: { readonly path: string; readonly version: string },
    parse: (input: InputFile) => AsyncIterable<T>,
  ): AsyncGenerator<T> {
    const input = await openInput(path);
    try {
      if (input.version !== version) {
        throw new FiresteelError("FAILED_READ_FILE.NO_HINT", `${path} changed while it was being read. Read it again.`);
      }
      yield* parse(input);
    } catch (cause) {
      throw this.explain(path, cause);
    } finally {
      await input.close();
    }
  }

  private explain(path: string, cause: unknown): FiresteelError {
    if (cause instanceof FiresteelError) return cause;
    if (cause instanceof OverLimit) return overLimit(path, cause);
    // These come from metadata that lacks a field, or points outside itself.
    const reason =
      cause instanceof TypeError || cause instanceof RangeError ? "its metadata is malformed" : messageOf(cause);
    const detail = `Cannot read ${path}: ${reason}. The file is damaged or is not ${this.format}.`;
    return new FiresteelError("FAILED_READ_FILE.NO_HINT", `${detail} Replace it, or leave it out.`, { cause });
  }
}
