import { basename, dirname } from "node:path";
import { concatBatches } from "../../columnar/concat.js";
import { readDatums } from "../../columnar/read.js";
import { takeBatch } from "../../columnar/take.js";
import type { Batch } from "../../columnar/vector.js";
import { datumKey } from "../../core/datum.js";
import { createFolder } from "../../storage/output-file.js";
import type { FileFormat, PartWriter, WriteRequest } from "../format.js";
import { partitionNamer } from "./folder-names.js";
import { nthPart, RollingWriter } from "./rolling-writer.js";

/** About how many values are held before they are written. */
const MAX_HELD_VALUES = 16_000_000;
const BATCH_ROWS = 65_536;

/** The rows that share a partition and a bucket. */
interface Group {
  readonly folder: string;
  readonly bucket: number | undefined;
  readonly held: Batch[];
  files: number;
}

/**
 * Writes rows that end in the request's partition columns and bucket, to files named like `path` in the partitions'
 * folders beside it. Rows are gathered by group first, so that one file is open at a time however many there are.
 */
export class PartitionedWriter implements PartWriter {
  private readonly groups = new Map<string, Group>();
  private readonly nameOf: ReturnType<typeof partitionNamer>;
  private heldValues = 0;
  private open: PartWriter | undefined;

  constructor(
    private readonly format: FileFormat,
    private readonly path: string,
    private readonly request: WriteRequest,
  ) {
    this.nameOf = partitionNamer(request.partitionColumns ?? [], request.settings.timeZone);
  }

  async write({ length, columns }: Batch): Promise<void> {
    const width = this.request.schema.length;
    const stored = { length, columns: columns.slice(0, width) };
    const keys = columns.slice(width).map(readDatums);
    const rowsByKey = new Map<unknown, number[]>();
    for (let row = 0; row < length; row++) {
      const isPlain = keys.length === 1 && typeof keys[0][row] !== "object";
      const key = isPlain ? keys[0][row] : `\ud800${datumKey(keys.map((column) => column[row]))}`;
      if (rowsByKey.get(key)?.push(row) === undefined) rowsByKey.set(key, [row]);
    }
    for (const rows of rowsByKey.values()) {
      const values = keys.map((column) => column[rows[0]]);
      const bucket = this.request.hasBuckets ? (values.pop() as number) : undefined;
      const folder = `${dirname(this.path)}${values.length > 0 ? "/" : ""}${this.nameOf(values)}`;
      const group = this.groups.get(`${folder}/${bucket}`) ?? { folder, bucket, held: [], files: 0 };
      this.groups.set(`${folder}/${bucket}`, group);
      group.held.push(takeBatch(stored, Int32Array.from(rows)));
    }
    this.heldValues += length * width;
    if (this.heldValues >= MAX_HELD_VALUES) await this.close();
  }

  async close(): Promise<void> {
    const { format, request } = this;
    for (const group of this.groups.values()) {
      if (group.held.length === 0) continue;
      await createFolder(group.folder);
      const nextPath = (): string => `${group.folder}/${nthPart(basename(this.path), group.files++, group.bucket)}`;
      this.open = new RollingWriter(() => format.createWriter(nextPath(), request), request.maxRowsPerFile);
      while (group.held.length > 0) await this.open.write(nextBatch(group.held));
      await this.open.close();
    }
    this.heldValues = 0;
  }

  async abort(): Promise<void> {
    await this.open?.abort();
  }
}

/** Takes the first of `pieces`, joined with those after it if it is small. */
function nextBatch(pieces: Batch[]): Batch {
  let count = 0;
  for (let rows = 0; count < pieces.length && rows < BATCH_ROWS; count++) rows += pieces[count].length;
  return concatBatches(pieces.splice(0, count));
}
