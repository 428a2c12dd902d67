import { plainSize, storedSize } from "../../columnar/size.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import type { Settings } from "../../core/settings.js";
import type { Morsel } from "../task.js";
import { type Purpose, ROW_OVERHEAD, reserve, unreserve } from "./budget.js";
import { readSpilled, SpillFile } from "./spill-file.js";

/** A batch in memory or in a file, and the memory that a sort or a hash table of it would need. */
export type Piece = Extract<Morsel, { kind: "batch" | "spilled" }> & { readonly weight: number };

export function weightOf(pieces: readonly Piece[]): number {
  return pieces.reduce((total, { weight }) => total + weight, 0);
}

export function rowsOf(morsels: readonly Morsel[]): number {
  return morsels.reduce((total, { rows }) => total + rows, 0);
}

export function batchOf(piece: Piece): Batch {
  return piece.kind === "batch" ? piece.batch : readSpilled(piece.spilled);
}

interface Holdings {
  readonly purpose: Purpose;
  reserved: number;
  file?: SpillFile;
}

function giveUp(holdings: Holdings): void {
  unreserve(holdings.purpose, holdings.reserved);
  holdings.reserved = 0;
  holdings.file?.close();
  holdings.file = undefined;
}

/** For a cache that nothing refers to, and an iterator that was left half-way. */
const abandoned = new FinalizationRegistry(giveUp);

/** Keeps batches for later: in memory while the budget has room, and then in a file. */
export class Spool {
  private readonly holdings: Holdings;

  constructor(
    private readonly settings: Settings,
    purpose: Purpose,
    private readonly tally?: { spilledBytes: number },
  ) {
    this.holdings = { purpose, reserved: 0 };
  }

  get diskBytes(): number {
    return this.holdings.file?.size ?? 0;
  }

  keep(batch: Batch): Piece {
    const { holdings, settings, tally } = this;
    if (holdings.reserved === 0 && holdings.file === undefined) abandoned.register(this, holdings, this);
    const rows = batch.length;
    const weight = plainSize(batch) + ROW_OVERHEAD * rows;
    const bytes = storedSize(batch);
    if (reserve(holdings.purpose, bytes, settings)) holdings.reserved += bytes;
    else if (!batch.columns.some(holdsObjects)) {
      holdings.file ??= new SpillFile(settings.localFolder);
      const before = holdings.file.size;
      const spilled = holdings.file.write(batch);
      if (tally !== undefined) tally.spilledBytes += holdings.file.size - before;
      return { kind: "spilled", rows, weight, spilled };
    }
    return { kind: "batch", rows, weight, batch };
  }

  /** Stops counting what it has in memory. Its pieces can still be read. */
  unreserve(): void {
    unreserve(this.holdings.purpose, this.holdings.reserved);
    this.holdings.reserved = 0;
  }

  /** No task may be reading one of its pieces, or do so later. */
  close(): void {
    abandoned.unregister(this);
    giveUp(this.holdings);
  }
}

function holdsObjects(vector: Vector): boolean {
  if (vector.layout === "list") return holdsObjects(vector.items);
  return vector.layout === "struct" ? vector.children.some(holdsObjects) : vector.layout === "object";
}
