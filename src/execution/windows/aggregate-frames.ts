import { builderFor } from "../../columnar/builders.js";
import { takeVector } from "../../columnar/take.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { datumOrNull, type Value } from "../../compile/value.js";
import { containsKind } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { library } from "../../functions/registry.js";
import type { Runs } from "../../functions/windows/operation.js";
import { named } from "../../plan/build-expression.js";
import type { AggregateCall, Attribute, Lambda } from "../../plan/expression.js";
import { Loop } from "../loop/loop.js";
import { emitPush } from "../sinks/collector.js";
import { FrameState } from "./frame-state.js";

/** While frames average no more rows than this, each is added up from its start, which rounds floats as Spark does. */
const MAX_RESTARTED_ROWS = 32;

/** What the code for one frame can use. */
interface FrameLoop {
  readonly loop: Loop;
  /** Variables with the frame's edges. */
  readonly start: string;
  readonly end: string;
  /** Adds the row whose number is in the variable `row`. */
  addRow(state: FrameState, row: string): void;
  /** Makes the state's result that of the frame. */
  give(state: FrameState): void;
}

/** The aggregate of each row's frame. `batch` holds `columns`, which are all that `call` reads. */
export function aggregateFrames(
  { call, finish }: { readonly call: AggregateCall; readonly finish?: Lambda },
  { columns, batch }: { readonly columns: readonly Attribute[]; readonly batch: Batch },
  frames: Runs,
  settings: Settings,
): Vector {
  const { starts, ends, numbers } = distinctFrames(frames);
  const builder = builderFor((finish ?? call).type, starts.length);
  const loop = new Loop(settings);
  const [allStarts, allEnds] = [loop.bind(starts, "starts"), loop.bind(ends, "ends")];
  loop.block(`for (let frame = 0; frame < ${allStarts}.length; frame++)`, () => {
    const frame: FrameLoop = {
      loop,
      start: loop.constant("start", `${allStarts}[frame]`),
      end: loop.constant("end", `${allEnds}[frame]`),
      addRow: (state, row) =>
        loop.block("", () => {
          loop.defineColumns(columns, { row }, batch.columns);
          state.emitAddRow();
        }),
      give: (state) =>
        state.withResult(true, (result) => {
          if (finish !== undefined) loop.define(finish.parameters[0], () => result);
          emitPush(loop, loop.bind(builder, "builder"), finish === undefined ? result : loop.evaluate(finish.args[0]));
        }),
    };
    // Partial results that are lists would take memory in the square of the frame's width.
    const canMerge = !call.distinct && !containsKind(call.type, "array");
    const slidesFar = canMerge && rowsAddedByRestarting(starts, ends) > MAX_RESTARTED_ROWS * batch.length;
    const partial = { ...named("partial", call).attribute, nullable: true };
    const merge = slidesFar ? library.accumulator(call.name).merge?.(call, partial) : undefined;
    if (merge === undefined) emitRestarting(frame, call);
    else emitSliding(frame, call, merge, partial);
  });
  loop.compileWhole()(batch);
  return starts.length === batch.length ? builder.finish() : takeVector(builder.finish(), numbers);
}

/** The frames that differ, and the number of each row's frame among them. */
function distinctFrames(frames: Runs): Runs & { readonly numbers: Int32Array } {
  const { length } = frames.starts;
  const [starts, ends, numbers] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
  let count = 0;
  for (let i = 0; i < length; i++) {
    const start = frames.starts[i];
    const end = Math.max(start, frames.ends[i]);
    if (count === 0 || start !== starts[count - 1] || end !== ends[count - 1]) {
      starts[count] = start;
      ends[count++] = end;
    }
    numbers[i] = count - 1;
  }
  return { starts: starts.subarray(0, count), ends: ends.subarray(0, count), numbers };
}

function rowsAddedByRestarting(starts: Int32Array, ends: Int32Array): number {
  let rows = 0;
  for (let i = 1; i < starts.length; i++) rows += ends[i] - (starts[i] === starts[i - 1] ? ends[i - 1] : starts[i]);
  return rows;
}

/** A frame that starts where the last one did adds only its new rows. Any other begins again. */
function emitRestarting({ loop, start, end, addRow, give }: FrameLoop, call: AggregateCall): void {
  const state = new FrameState(loop, call);
  const [from, next] = [loop.hoist("from", "0", "let"), loop.hoist("next", "0", "let")];
  loop.block(`if (${start} !== ${from})`, () => {
    state.emitReset();
    loop.line(`${from} = ${next} = ${start};`);
  });
  loop.block(`for (; ${next} < ${end}; ${next}++)`, () => addRow(state, next));
  give(state);
}

/**
 * A frame is cut at a pivot. The partial results from each row up to the pivot are stored, and the rows after it are
 * added as they come. When a frame starts past the pivot, its end becomes the pivot. So each row is added twice at most.
 */
function emitSliding(
  { loop, start, end, addRow, give }: FrameLoop,
  call: AggregateCall,
  merge: AggregateCall,
  partial: Attribute,
): void {
  const [rows, merged] = [new FrameState(loop, call), new FrameState(loop, merge)];
  const [pivot, next] = [loop.hoist("pivot", "0", "let"), loop.hoist("next", "0", "let")];
  const stored = loop.hoist("upToPivot", "[]");
  const mergeValue = (value: Value): void => {
    loop.define(partial, () => value);
    merged.emitAddRow();
  };
  const mergeStored = (row: string): void =>
    loop.block(`if (${row} < ${pivot})`, () =>
      mergeValue(loop.fromDatum(call.type, `${stored}[${pivot} - 1 - (${row})]`, true)),
    );
  const mergeRows = (): void => rows.withResult(false, mergeValue);
  loop.block(`if (${start} >= ${pivot})`, () => {
    loop.line(`${pivot} = ${next} = ${end};`);
    loop.block(`for (let row = ${end} - 1; row >= ${start}; row--)`, () => {
      rows.emitReset();
      merged.emitReset();
      addRow(rows, "row");
      mergeRows();
      mergeStored("row + 1");
      merged.withResult(false, (result) => loop.line(`${stored}[${pivot} - 1 - row] = ${datumOrNull(result)};`));
    });
    rows.emitReset();
  });
  loop.block(`for (; ${next} < ${end}; ${next}++)`, () => addRow(rows, next));
  merged.emitReset();
  mergeStored(start);
  mergeRows();
  give(merged);
}
