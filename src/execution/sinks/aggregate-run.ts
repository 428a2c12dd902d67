import { builderFor } from "../../columnar/builders.js";
import { concatBatches } from "../../columnar/concat.js";
import { sliceVector } from "../../columnar/slice.js";
import { giveBack } from "../../columnar/spares.js";
import { type Batch, numberVector, type Vector } from "../../columnar/vector.js";
import type { Accumulation } from "../../compile/library.js";
import { isTrue, type Value } from "../../compile/value.js";
import { isFloating } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import type { AggregateCall, Expression } from "../../plan/expression.js";
import { type AggregateSink, hasIntegerKey, partitioningOf } from "../job.js";
import { emitSearch, KeyTable } from "../loop/key-table.js";
import { emitKeyWords, type KeyColumn, keyWidth } from "../loop/key-words.js";
import { Loop } from "../loop/loop.js";
import { partitionedResult } from "./collect-run.js";
import { Collector, emitPush } from "./collector.js";
import { GroupShortcuts } from "./group-shortcuts.js";
import { GroupStates } from "./group-states.js";
import { GroupingTrial } from "./grouping-trial.js";
import { SameRows } from "./same-rows.js";
import type { SinkRun, TaskResult } from "./sink-run.js";
import { StringGroups } from "./string-groups.js";

const keyColumnOf = ({ type, nullable }: Expression): KeyColumn => ({ type, hasNulls: nullable });
const isText = ({ type }: Expression): boolean => ["string", "binary"].includes(representationOf(type));
const argumentsOf = ({ args, filtered }: AggregateCall): readonly Expression[] => (filtered ? args.slice(0, -1) : args);

/** A table starts with room for at most this many groups. */
const MAX_EXPECTED_GROUPS = 2 ** 18 - 1;

/** Keys with text stay in the batches that they came in, if those have this many rows. To join them is a long copy. */
const MIN_BATCH_ROWS = 4096;

/** A hash aggregate. Groups are numbered as they are met, and each one's key is kept from its first row. */
export class AggregateRun implements SinkRun {
  private readonly keys: readonly Expression[];
  private readonly calls: readonly AggregateCall[];
  private readonly table: KeyTable;
  /** For each DISTINCT call, the groups and arguments that it has seen. */
  private readonly seen: readonly (KeyTable | undefined)[];
  private readonly shortcuts: GroupShortcuts;
  private readonly sameRows: SameRows | undefined;
  private readonly states: GroupStates;
  private readonly collector: Collector;
  private readonly trial: GroupingTrial | undefined;
  private readonly stringGroups: StringGroups | undefined;
  private readonly keyBatches: Batch[] = [];

  constructor(
    private readonly sink: AggregateSink,
    private readonly settings: Settings,
    /** About how many rows the task has. */
    rows: number,
  ) {
    this.keys = sink.keys.map(({ expression }) => expression);
    this.calls = sink.aggregates.map(({ expression }) => expression);
    const isDirect = hasIntegerKey(sink);
    const mayNotPay = !isDirect && this.keys.length > 0 && (sink.estimatedGroups ?? 0) > rows;
    this.trial = mayNotPay ? new GroupingTrial(rows, settings) : undefined;
    // A final task has few rows for each group.
    const groups = sink.mode === "final" && !isDirect && this.keys.length > 0 ? Math.min(rows, MAX_EXPECTED_GROUPS) : 0;
    if (this.keys.length === 1 && isText(this.keys[0]) && !mayNotPay)
      this.stringGroups = new StringGroups(this.keys[0].type, groups);
    this.table = new KeyTable({
      width: keyWidth(this.keys.map(keyColumnOf)),
      keys: this.stringGroups ? 0 : Math.max(256, groups / 2),
      expectedStrings: groups,
    });
    this.seen = this.calls.map((call) =>
      call.distinct ? new KeyTable({ width: 1 + keyWidth(argumentsOf(call).map(keyColumnOf)), keys: 256 }) : undefined,
    );
    this.shortcuts = new GroupShortcuts(isDirect ? rows : 0);
    this.sameRows = this.keys.length > 1 && this.keys.some(isText) ? new SameRows(this.keys) : undefined;
    this.states = new GroupStates(this.calls);
    this.collector = new Collector(this.keys);
  }

  get batchRows(): number | undefined {
    return this.trial?.batchRows;
  }

  emitRow(loop: Loop): void {
    const group = this.keys.length === 0 ? "0" : loop.variable("group", "-1");
    const accumulations = this.keys.length === 0 ? this.states.bindSingle(loop) : this.emitFindGroup(loop, group);
    for (const [i, call] of this.calls.entries()) {
      const update = (): void => this.emitUpdate(loop, call, accumulations[i], this.seen[i], group);
      if (call.filtered) loop.block(`if (${isTrue(loop.evaluate(call.args[call.args.length - 1]))})`, update);
      else update();
    }
  }

  afterBatch(input: Batch): boolean {
    this.trial?.afterBatch(input.length, this.states.count);
    this.sameRows?.afterBatch();
    const keys = this.collector.flush(input);
    if (keys !== undefined) this.keyBatches.push(keys);
    return false;
  }

  finish(): TaskResult {
    const length = this.keys.length === 0 ? 1 : this.states.count;
    if (length === 0) return { batches: [] };
    for (const spent of [this.table, ...this.seen, this.shortcuts, this.collector]) spent?.release();
    const results = this.results(length);
    giveBack(this.states.numbers);
    if (this.keys.length === 0) return { batches: [{ length, columns: results }] };
    const keyBatches = this.stringGroups ? [{ length, columns: [this.stringGroups.finish()] }] : this.keyBatches;
    const isBulky = this.keys.some(isText) && length >= MIN_BATCH_ROWS * keyBatches.length;
    let end = 0;
    const batches = (isBulky ? keyBatches : [concatBatches(keyBatches)]).map(({ length, columns }) => {
      const keys = columns.map((vector, i) => (isFloating(this.keys[i].type) ? withoutNegativeZero(vector) : vector));
      end += length;
      return { length, columns: [...keys, ...results.map((vector) => sliceVector(vector, end - length, end))] };
    });
    return partitionedResult(batches, partitioningOf(this.sink));
  }

  private emitFindGroup(loop: Loop, group: string): readonly Accumulation[] {
    const { accumulations, emitNewGroup } = this.states.bind(loop, group);
    const values = this.keys.map((key) => loop.evaluate(key));
    if (this.stringGroups !== undefined) {
      this.stringGroups.emitFind(loop, values[0], group);
      loop.block(`if (${group} === ${loop.bind(this.states)}.count)`, emitNewGroup);
      return accumulations;
    }
    const add = (): void => {
      emitNewGroup();
      this.collector.emitKeep(loop, { isChoosy: true });
    };
    const search = (): void => {
      const slot = emitSearch(loop, this.table, this.emitWords(loop, this.table, this.keys, values));
      loop.line(`${group} = ${slot.found};`);
      loop.block(`if (${group} < 0)`, () => {
        add();
        slot.add(group);
      });
    };
    const find = (): void => this.shortcuts.emit(loop, values, { group, search, add });
    const findOrAdd = (): void => (this.trial ? this.trial.emit(loop, find, add) : find());
    if (this.sameRows === undefined) findOrAdd();
    else this.sameRows.emit(loop, group, findOrAdd);
    return accumulations;
  }

  private emitUpdate(
    loop: Loop,
    call: AggregateCall,
    accumulation: Accumulation,
    seen: KeyTable | undefined,
    group: string,
  ): void {
    const args = argumentsOf(call);
    const values = args.map((arg) => loop.evaluate(arg));
    if (seen === undefined) {
      accumulation.update(loop, values);
      return;
    }
    const { found, add } = emitSearch(loop, seen, [group, ...this.emitWords(loop, seen, args, values)]);
    loop.block(`if (${found} < 0)`, () => {
      add("0");
      accumulation.update(loop, values);
    });
  }

  private emitWords(loop: Loop, table: KeyTable, keys: readonly Expression[], values: readonly Value[]): string[] {
    return keys.flatMap((key, i) => emitKeyWords(loop, keyColumnOf(key), values[i], table.strings, true));
  }

  /** Runs a loop over the groups that turns their states into values. */
  private results(length: number): Vector[] {
    const builders = this.calls.map(({ type }) => builderFor(type, length));
    const loop = new Loop(this.settings);
    const groups = { length, columns: [] };
    loop.overRows([], groups, () => {
      const accumulations =
        this.keys.length === 0 ? this.states.bindSingle(loop) : this.states.bind(loop, "i").accumulations;
      for (const [i, accumulation] of accumulations.entries()) {
        emitPush(loop, loop.bind(builders[i], "builder"), accumulation.finish(loop, this.sink.mode === "final"));
      }
    });
    loop.runOver(groups);
    return builders.map((builder) => builder.finish());
  }
}

/** As in Spark, the group of 0 and -0 has the key 0. */
function withoutNegativeZero(vector: Vector): Vector {
  return vector.layout === "number"
    ? numberVector(
        vector.values.map((value) => value + 0),
        vector.nulls,
      )
    : vector;
}
