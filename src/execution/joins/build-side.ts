import { takeBatch } from "../../columnar/take.js";
import type { Attribute } from "../../plan/expression.js";
import type { Exchange } from "../exchange/exchange.js";
import type { BuildSink, JoinKey, PartitionSink } from "../job.js";
import type { JoinTable } from "../loop/join-table.js";
import type { StageRecord } from "../metrics/recorder.js";
import { batchMorsel, rowsMarked } from "../morsels.js";
import { partitionBytes } from "../spill/budget.js";
import { batchOf, type Piece, rowsOf, weightOf } from "../spill/spool.js";
import type { Morsel } from "../task.js";
import type { TablePart } from "./local-table.js";

/** Both sides of a join are dealt out with this seed. It is not that of any other exchange, whose order rows may be in. */
const JOIN_SEED = 2;

const MIN_PARTITIONS = 16;

/** How both sides of a join are dealt out. */
export interface Dealing extends Pick<PartitionSink, "count" | "by"> {
  keysFor(keys: readonly JoinKey[]): PartitionSink["keys"];
}

/** A partitioned side. */
export interface SideParts {
  readonly dealing: Dealing;
  /** For each partition, its rows: in one part, or in several if they are too many and the join allows it. */
  readonly parts: readonly (readonly TablePart[])[];
  /** About how many rows the join makes of one. */
  readonly fanOut: number;
}

/** The rows of a join's build side. They become one table that all threads share, or partitions that each task indexes. */
export class BuildSide {
  readonly rows: number;
  readonly weight: number;
  private built: Promise<JoinTable> | undefined;
  private dealt: Promise<SideParts> | undefined;

  constructor(
    readonly sink: BuildSink,
    /** Empty once it has a table or parts. */
    readonly pieces: Piece[],
    readonly isPartitioned: boolean,
    private readonly exchange: Exchange,
    private readonly index: (morsels: readonly Morsel[]) => Promise<JoinTable>,
  ) {
    this.rows = rowsOf(pieces);
    this.weight = weightOf(pieces);
  }

  table(): Promise<JoinTable> {
    this.built ??= this.index(this.pieces.splice(0)).finally(() => this.close());
    return this.built;
  }

  /** With `maySplit`, a partition that a skewed key has made too large comes in several parts. */
  parts(maySplit: boolean, dealing?: Dealing): Promise<SideParts> {
    this.dealt ??= this.deal(maySplit, dealing ?? this.byHash());
    return this.dealt;
  }

  /** Whether it can still be dealt into `count` partitions, and a task could then hold one. */
  suits(count: number): boolean {
    return this.dealt === undefined && this.exchange.countFor(this.pieces, 4 * this.partBytes) <= count;
  }

  /** The first `columns` of the rows of a partitioned side that a probe has matched, or that none has. */
  async *marked(columns: readonly Attribute[], isMatched: boolean): AsyncGenerator<Morsel> {
    for (const { morsels, matched } of (await this.parts(false)).parts.flat()) {
      let start = 0;
      for (const piece of morsels) {
        const rows = rowsMarked((matched as Uint8Array).subarray(start), 0, piece.rows, Number(isMatched));
        start += piece.rows;
        if (rows.length === 0) continue;
        yield batchMorsel(
          takeBatch({ length: piece.rows, columns: batchOf(piece).columns.slice(0, columns.length) }, rows),
        );
      }
    }
  }

  get record(): StageRecord | undefined {
    return this.exchange.record;
  }

  /** Tells whoever is watching how the join has come to run. */
  note(method: string): void {
    if (this.record !== undefined) this.record.method = method;
  }

  close(): void {
    this.exchange.close();
  }

  private get partBytes(): number {
    return partitionBytes(this.exchange.action.settings);
  }

  /** A table is made again for each task that probes it, so it should be well below a task's size. */
  private byHash(): Dealing {
    const bytes = Math.min(this.partBytes / 2, this.weight / MIN_PARTITIONS);
    const count = this.sink.keys.length === 0 ? 1 : this.exchange.countFor(this.pieces, bytes);
    return { count, by: { seed: JOIN_SEED }, keysFor: (keys) => keys };
  }

  private async deal(maySplit: boolean, dealing: Dealing): Promise<SideParts> {
    const { exchange, sink, pieces } = this;
    const { count, by } = dealing;
    const how = { keys: dealing.keysFor(sink.keys), count, by };
    const partitions =
      count === 1 ? [pieces.splice(0)] : await exchange.scatter(exchange.groups(pieces), sink.columns, how);
    const parts = partitions.map((partition) =>
      (maySplit && partition.length > 0 ? exchange.groups(partition, 4 * this.partBytes) : [partition]).map(
        (morsels) => ({
          morsels,
          matched: sink.tracksMatches ? new Uint8Array(new SharedArrayBuffer(rowsOf(morsels))) : undefined,
        }),
      ),
    );
    const largest = parts.flat().reduce((a, b) => (rowsOf(b.morsels) > rowsOf(a.morsels) ? b : a));
    return { dealing, parts, fanOut: (await this.index(largest.morsels)).fanOut };
  }
}
