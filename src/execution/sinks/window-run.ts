import { vectorOf } from "../../columnar/builders.js";
import { concatBatches } from "../../columnar/concat.js";
import { rowNumbers, sortedRows } from "../../columnar/sort.js";
import { takeVector } from "../../columnar/take.js";
import type { Batch, NumberVector, Vector } from "../../columnar/vector.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { WINDOW_OPERATIONS } from "../../functions/windows/index.js";
import type { Runs, SortedRows } from "../../functions/windows/operation.js";
import type { Attribute, Expression, FrameEdge, WindowCall } from "../../plan/expression.js";
import { partsOfWindowCall } from "../../plan/windows.js";
import type { WindowSink } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { aggregateFrames } from "../windows/aggregate-frames.js";
import { frameEdges, runsOfEqualRows } from "../windows/runs.js";
import { Collector } from "./collector.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

function addTo(counts: NumberVector["values"], amount: number): void {
  if (amount + counts.length >= 2 ** 31) {
    throw new FiresteelError(
      "ARITHMETIC_OVERFLOW",
      "A row's number is too large for an INT. Add PARTITION BY to the window.",
    );
  }
  for (let i = 0; i < counts.length; i++) counts[i] += amount;
}

/** Gathers whole partitions, sorts them, and then computes each call as a column. */
export class WindowRun implements SinkRun {
  private readonly collector: Collector;
  private readonly batches: Batch[] = [];

  constructor(
    private readonly sink: WindowSink,
    private readonly settings: Settings,
    private readonly rowsBefore: number,
  ) {
    this.collector = new Collector(sink.columns);
  }

  emitRow(loop: Loop): void {
    this.collector.emitKeep(loop);
  }

  afterBatch(input: Batch): boolean {
    const batch = this.collector.flush(input);
    if (batch !== undefined) this.batches.push(batch);
    return false;
  }

  finish(): TaskResult {
    if (this.batches.length === 0) return { batches: [] };
    const { columns, passed, calls } = this.sink;
    const { length, columns: vectors } = concatBatches(this.batches.splice(0));
    const byId = new Map(columns.map(({ id }, i) => [id, vectors[i]]));
    const stored = (e: Expression): Vector =>
      e.kind === "Literal"
        ? takeVector(vectorOf(e.type, [e.value]), new Int32Array(length))
        : (byId.get((e as Attribute).id) as Vector);
    const { partitionKeys, order } = partsOfWindowCall(calls[0]);
    const keys = [
      ...partitionKeys.map((expression) => ({ expression, descending: false, nullsFirst: true })),
      ...order,
    ];
    const rows = sortedRows(
      keys.map((key) => ({ ...key, vector: stored(key.expression) })),
      length,
    );
    const inOrder = new Map<Expression, Vector>();
    const sorted = (e: Expression): Vector =>
      inOrder.get(e) ?? (inOrder.set(e, takeVector(stored(e), rows)).get(e) as Vector);
    let peers: Runs | undefined;
    const layout = {
      length,
      partitions: runsOfEqualRows(partitionKeys.map(sorted), length),
      peers: (): Runs => {
        peers ??= runsOfEqualRows(
          keys.map(({ expression }) => sorted(expression)),
          length,
        );
        return peers;
      },
    };
    const results = calls.map((call) => this.compute(call, layout, sorted));
    if (this.rowsBefore > 0) for (const result of results) addTo((result as NumberVector).values, this.rowsBefore);
    const counting = rowNumbers(length);
    const batches: Batch[] = [];
    for (let start = 0; start < length; start += this.settings.morselRows) {
      const end = Math.min(length, start + this.settings.morselRows);
      const taken = [
        ...passed.map((column) => takeVector(stored(column), rows.subarray(start, end))),
        ...results.map((result) => takeVector(result, counting.subarray(start, end))),
      ];
      batches.push({ length: end - start, columns: taken });
    }
    return { batches };
  }

  private compute(windowed: WindowCall, layout: Omit<SortedRows, "frames">, sorted: (e: Expression) => Vector): Vector {
    const { call, order, start, end, limits, finish } = partsOfWindowCall(windowed);
    const edges = (side: keyof Runs, edge: FrameEdge, limit: Expression): Int32Array =>
      frameEdges(
        layout,
        side,
        edge === "limit" ? { ...order[0], key: sorted(order[0].expression), limits: sorted(limit) } : edge,
      );
    const frames = (): Runs => ({
      starts: edges("starts", start, limits[0]),
      ends: edges("ends", end, limits[limits.length - 1]),
    });
    const operation = WINDOW_OPERATIONS.get(call.name);
    if (operation !== undefined) return operation({ ...layout, frames }, call.args.map(sorted), call.data as never);
    const columns = call.args.filter((arg) => arg.kind === "Attribute");
    const batch = { length: layout.length, columns: columns.map(sorted) };
    return aggregateFrames({ call, finish }, { columns, batch }, frames(), this.settings);
  }
}
