import { vectorOf } from "../../columnar/builders.js";
import { type Field, structType, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { InputFile } from "../../storage/input-file.js";
import { OptionReader } from "../../text/options.js";
import type { DataFile, FileFormat, Split } from "../format.js";
import { projectionOf } from "../stored/conform.js";
import { FileOpener, wantedFields } from "../stored/reading.js";

const SPLIT_BYTES = 4 * 2 ** 20;
const SPLIT_FILES = 256;
const MAX_FILE_BYTES = 2 ** 30;

export interface WholeFile {
  readonly path: string;
  readonly input: InputFile;
  readonly options: OptionReader;
  /** The positions of the columns that are read. The others may be left NULL. */
  readonly positions: readonly number[];
  content(): Promise<Uint8Array>;
}

/** A read-only format in which each file is one row of `schema`, or none if `rowOf` gives none. */
export function wholeFileFormat(
  name: string,
  schema: readonly Field[],
  rowOf: (file: WholeFile) => Promise<readonly Datum[] | undefined>,
): FileFormat<readonly string[]> {
  const opener = new FileOpener(name);
  function refuseWrite(): never {
    throw new FiresteelError(
      "UNSUPPORTED_DATA_SOURCE_WRITE",
      `The ${name} format can only be read. Write Parquet instead.`,
    );
  }
  return {
    takesSchemaFromRowType: false,
    inferSchema: async () => [...schema],

    async planScan(scan) {
      const unknown = scan.schema.find(
        (column) => !schema.some((own) => own.name.toLowerCase() === column.name.toLowerCase()),
      );
      if (unknown === undefined) return { rows: scan.files.length, splits: splitsOf(scan.files) };
      const detail = `The ${name} format has no \`${unknown.name}\`. Leave schema() out: it is ${typeSql(structType(schema))}.`;
      throw new FiresteelError("DATA_SOURCE_TABLE_SCHEMA_MISMATCH", detail);
    },

    async *read(scan, paths, monitor) {
      const { positions, apply } = projectionOf(schema, wantedFields(scan), paths[0]);
      const options = new OptionReader(scan.options);
      for (const path of paths) {
        const row = await opener.read(path, (input) => {
          function content(): Promise<Uint8Array> {
            monitor.countBytes(input.size);
            if (input.size <= MAX_FILE_BYTES) return input.read(0, input.size);
            const detail = `${path} is over 1 GiB, which is the most that one value holds. Leave the file out.`;
            throw new FiresteelError("FIRESTEEL_RECORD_TOO_LARGE", detail);
          }
          return rowOf({ path, input, options, positions, content });
        });
        if (row !== undefined)
          yield {
            length: 1,
            columns: apply(
              positions.map((i) => vectorOf(schema[i].type, [row[i]])),
              1,
            ),
          };
      }
    },

    planWrite: refuseWrite,
    createWriter: refuseWrite,
  };
}

/** Like Spark, it leaves empty files out. */
function splitsOf(files: readonly DataFile[]): Split<readonly string[]>[] {
  const groups: string[][] = [];
  let bytes = SPLIT_BYTES;
  for (const { path, size, remote } of files.filter((file) => file.size > 0)) {
    if (bytes >= SPLIT_BYTES) {
      groups.push([]);
      bytes = 0;
    }
    groups[groups.length - 1].push(path);
    // A split carries the way to only one remote file.
    bytes += remote ? SPLIT_BYTES : Math.max(size, SPLIT_BYTES / SPLIT_FILES);
  }
  return groups.map((paths) => ({ rows: paths.length, path: paths[0], detail: paths }));
}

/** Spark gives a local path a scheme, which it spells as `prefix`. */
export function withScheme(path: string, prefix: "file:" | "file://"): string {
  return /^[a-z][a-z\d]+:\/\//i.test(path) ? path : prefix + path;
}
