import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TypedArray } from "../../columnar/buffers.js";
import { rowNumbers } from "../../columnar/sort.js";
import { takeVector } from "../../columnar/take.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { FiresteelError, messageOf } from "../../core/errors.js";

const ARRAYS = [Uint8Array, Int32Array, Float64Array, BigInt64Array];

/** Where an array lies in the file. */
interface Extent {
  readonly array: number;
  readonly position: number;
  readonly count: number;
}

/** A vector with an extent in place of each array. */
type Outline = Readonly<Record<string, unknown>>;

/** A batch in a spill file, which any thread of the process can read. */
export interface SpilledBatch {
  readonly descriptor: number;
  readonly length: number;
  readonly columns: readonly Outline[];
}

/**
 * A file of raw arrays that loses its name before anything is written to it. So nobody else can open it, and the
 * system removes it when it is closed or the process ends, however that happens.
 */
export class SpillFile {
  size = 0;
  private readonly folder: string;
  private readonly descriptor: number;

  /** With no `folder`, it is the system's for temporary files. */
  constructor(folder: string) {
    this.folder = folder || tmpdir();
    const path = join(this.folder, `firesteel-${randomUUID()}.spill`);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
    } catch (cause) {
      throw this.failure(cause);
    }
  }

  write({ length, columns }: Batch): SpilledBatch {
    try {
      return { descriptor: this.descriptor, length, columns: columns.map((column) => this.outline(column)) };
    } catch (cause) {
      throw this.failure(cause);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private outline(vector: Vector): Outline {
    return mapParts(
      trimmed(vector),
      (child) => this.outline(child),
      (array: TypedArray) => this.append(array),
    );
  }

  private append(array: TypedArray): Extent {
    const extent = {
      array: ARRAYS.findIndex((kind) => array instanceof kind),
      position: this.size,
      count: array.length,
    };
    for (let done = 0; done < array.byteLength; ) {
      done += writeSync(this.descriptor, array, done, array.byteLength - done, this.size + done);
    }
    this.size += array.byteLength;
    return extent;
  }

  private failure(cause: unknown): FiresteelError {
    return new FiresteelError(
      "FIRESTEEL_SPILL_FAILED",
      `The query needs more than firesteel.memory.limit, and cannot spill to ${this.folder} (${messageOf(cause)}). Set spark.local.dir to a folder with room, or raise the limit.`,
      { cause },
    );
  }
}

export function readSpilled({ descriptor, length, columns }: SpilledBatch): Batch {
  const readArray = ({ array, position, count }: Extent): TypedArray => {
    const target = new ARRAYS[array](count);
    for (let done = 0; done < target.byteLength; ) {
      const read = readSync(descriptor, target, done, target.byteLength - done, position + done);
      if (read === 0)
        throw new FiresteelError("FIRESTEEL_SPILL_FAILED", "A spill file was cut short. Run the query again.");
      done += read;
    }
    return target;
  };
  const readVector = (outline: Outline): Vector => mapParts(outline, readVector, readArray) as unknown as Vector;
  return { length, columns: columns.map(readVector) };
}

/** A copy of a vector or an outline, with each vector within it and each array replaced. */
function mapParts<V extends object, A>(
  node: V,
  mapVector: (child: V) => unknown,
  mapArray: (array: A) => unknown,
): Outline {
  const entries = Object.entries(node).map(([key, part]) => {
    if (key === "children") return [key, part.map(mapVector)];
    if (key === "items" || key === "dictionary") return [key, mapVector(part)];
    return [key, typeof part === "object" && part !== null ? mapArray(part) : part];
  });
  return Object.fromEntries(entries);
}

/** The vector without the bytes, items or entries that a slice of a longer one carries along. */
function trimmed(vector: Vector): Vector {
  const isLoose =
    vector.layout === "dictionary"
      ? vector.dictionary.length > vector.length
      : vector.layout === "bytes"
        ? vector.bytes.length > 2 * (vector.offsets[vector.length] - vector.offsets[0])
        : vector.layout === "list" && vector.items.length > vector.offsets[vector.length] - vector.offsets[0];
  return isLoose ? takeVector(vector, rowNumbers(vector.length)) : vector;
}
