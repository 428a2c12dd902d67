import type { Batch, Vector } from "../../columnar/vector.js";
import { Code } from "../../compile/code.js";
import type { Partition } from "../../compile/partition.js";
import type { Value } from "../../compile/value.js";
import type { Settings } from "../../core/settings.js";
import { library } from "../../functions/registry.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { unchecked } from "../../plan/expression-properties.js";
import type { TaskMeter } from "../metrics/task-meter.js";
import { readColumn } from "./read-column.js";

/** Columns that the loop reads at one row number: the input's, or those of a join's table. */
export interface RowSource {
  /** The variable that holds the row number. */
  readonly row: string;
  /** Absent for the loop's input, which is another batch on each call. */
  readonly batch?: Batch;
}

/** Where a value is stored, so that a sink can copy it later by its row number alone. */
export interface Origin {
  readonly source: RowSource;
  readonly column: number;
}

/** Runs a loop over some of the batch's rows, and gives the next, or the batch's length if none is to follow. */
export type RunSpan = (batch: Batch, from: number) => number;

/** An abort, or the rest of the program, waits for at most this many rows. */
const SPAN_ROWS = 8192;

/**
 * V8 compiles a function that is stuck in a long loop twice, and the first version is slower and is thrown away at the
 * loop's end. So a new loop is called on a few rows at a time, until it has surely been compiled as a whole.
 */
const WARMING_SPAN_ROWS = 256;
const WARMING_SPANS = 4096;

/** The code of one loop over a batch, which is the generated function's `input`. */
export class Loop extends Code {
  /** Set if somebody is watching, and the loop is to count each step's rows. */
  meter: TaskMeter | undefined;
  /** Whether a step so far may give a row of the input, or of a table, more than once. */
  repeatsRows = false;
  /** Whether a step so far may leave a row out. */
  dropsRows = false;
  private readonly origins = new Map<number, Origin>();
  private readonly epilogue: string[] = [];

  constructor(settings: Settings, partition?: Partition) {
    super(library, settings, partition);
  }

  /** Writes the whole function. `sample` has the layout of the batches that it will be given. */
  overRows(columns: readonly Attribute[], sample: Batch, writeRow: () => void): void {
    this.defineColumns(columns, { row: "i" }, sample.columns);
    this.line("let i = from | 0;");
    this.block("rows: for (const end = to | 0; i < end; i++)", writeRow);
    for (const line of this.epilogue) this.line(line);
    this.line("return i;");
  }

  /** The statement that leaves the batch's other rows out. */
  readonly stop = "break rows;";

  /** For a loop whose variables last from a batch's first row to its last. */
  compileWhole(): (batch: Batch) => void {
    const { run } = this.generate("from", "to");
    return (batch) => run(this.bound, batch, 0, batch.length);
  }

  /** For a loop that can leave off after any row and go on from there. */
  compileInSpans(): RunSpan {
    const [{ bound }, generated] = [this, this.generate("from", "to")];
    return (batch, from) => {
      const isWarm = generated.spans === WARMING_SPANS;
      if (!isWarm) generated.spans++;
      const to = Math.min(batch.length, from + (isWarm ? SPAN_ROWS : WARMING_SPAN_ROWS));
      return generated.run(bound, batch, from, to) === to ? to : batch.length;
    };
  }

  /** Runs such a loop over all of one batch. */
  runOver(batch: Batch): void {
    const runSpan = this.compileInSpans();
    for (let from = 0; from < batch.length; ) from = runSpan(batch, from);
  }

  /** Adds a statement to run after the last row. */
  afterRows(line: string): void {
    this.epilogue.push(line);
  }

  defineColumns(columns: readonly Attribute[], source: RowSource, vectors: readonly Vector[]): void {
    for (const [column, attribute] of columns.entries()) {
      const vector = (): string =>
        source.batch === undefined ? `input.columns[${column}]` : this.bind(vectors[column], "tableColumn");
      this.define(attribute, () => readColumn(this, attribute.type, vectors[column], vector(), source.row));
      this.origins.set(attribute.id, { source, column });
    }
  }

  /** Computes a column here. One that only renames another is not read until it is needed. */
  defineAs(attribute: Attribute, expression: Expression): void {
    const value: Value | undefined = expression.kind === "Attribute" ? undefined : this.evaluate(expression);
    const origin = this.originOf(expression);
    this.define(attribute, () => value ?? this.evaluate(expression));
    if (origin !== undefined) this.origins.set(attribute.id, origin);
  }

  /** Where the expression's value is stored, if it is a column that has come through unchanged. */
  originOf(expression: Expression): Origin | undefined {
    const column = unchecked(expression);
    return column.kind === "Attribute" ? this.origins.get(column.id) : undefined;
  }
}
