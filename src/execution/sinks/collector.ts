import { builderFor } from "../../columnar/builders.js";
import { sliceVector } from "../../columnar/slice.js";
import { giveBack, keep, regrown } from "../../columnar/spares.js";
import { takeVector } from "../../columnar/take.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import type { VectorBuilder } from "../../columnar/vector-builder.js";
import type { Value } from "../../compile/value.js";
import type { Expression } from "../../plan/expression.js";
import type { Loop, Origin, RowSource } from "../loop/loop.js";

/** The row numbers that a loop has kept from one source. */
class Selection {
  rows: Int32Array = new Int32Array(256);

  constructor(readonly source: RowSource) {}

  grow(): Int32Array {
    this.rows = regrown(this.rows, 0);
    return this.rows;
  }

  release(): void {
    giveBack(this.rows);
    this.rows = new Int32Array(256);
  }
}

/** A collector's variables in one loop. */
interface Variables {
  readonly loop: Loop;
  readonly self: string;
  readonly count: string;
  readonly selected: readonly string[];
}

/**
 * Turns the rows that a loop keeps into a batch. For a column that comes through unchanged the loop notes only the
 * row number, and the values are gathered afterwards. If every row was kept, the column is not even copied.
 */
export class Collector {
  /** Set by the loop: the rows that it kept from the last batch. */
  count = 0;
  /** Read by the loop: a builder for each computed column. */
  builders: (VectorBuilder | undefined)[] = [];
  private origins: readonly (Origin | undefined)[] = [];
  private selections: readonly Selection[] = [];
  private declared: Variables | undefined;

  constructor(private readonly columns: readonly Expression[]) {}

  /** Writes the code that keeps the current row, and gives the variable that counts the rows kept. `isChoosy` if the sink does not run it for each row. */
  emitKeep(loop: Loop, { isChoosy = false } = {}): string {
    const { self, count, selected } =
      this.declared?.loop === loop ? this.declared : this.declare(loop, !isChoosy && !loop.dropsRows);
    for (const [i, column] of this.columns.entries()) {
      if (this.origins[i] === undefined)
        emitPush(loop, loop.hoist("builder", `${self}.builders[${i}]`), loop.evaluate(column));
      else if (column.kind === "Check") loop.evaluate(column);
    }
    for (const [i, selection] of this.selections.entries()) {
      loop.line(`if (${count} === ${selected[i]}.length) ${selected[i]} = ${loop.bind(selection)}.grow();`);
      loop.line(`${selected[i]}[${count}] = ${selection.source.row};`);
    }
    loop.line(`${count}++;`);
    return count;
  }

  /** The rows that the loop kept from `input`, if it kept any. */
  flush(input: Batch): Batch | undefined {
    const length = this.count;
    if (length === 0) return undefined;
    const kept = new Map(this.selections.map(({ source, rows }) => [source, rows.subarray(0, length)]));
    const own = [...kept].find(([source]) => source.batch === undefined)?.[1];
    const isWhole = own !== undefined && length === input.length && isCounting(own);
    const columns = this.origins.map((origin, i): Vector => {
      if (origin === undefined) return (this.builders[i] as VectorBuilder).finish();
      const vector = (origin.source.batch ?? input).columns[origin.column];
      const rows = kept.get(origin.source);
      if (rows === undefined) return keep(length === input.length ? vector : sliceVector(vector, 0, length));
      return isWhole && rows === own ? keep(vector) : takeVector(vector, rows);
    });
    this.count = 0;
    this.renewBuilders(length);
    return { length, columns };
  }

  /** Gives back what it has borrowed. */
  release(): void {
    for (const selection of this.selections) selection.release();
  }

  private declare(loop: Loop, keepsAll: boolean): Variables {
    this.origins = this.columns.map((column) => loop.originOf(column));
    const sources = new Set(keepsAll ? [] : this.origins.flatMap((origin) => origin?.source ?? []));
    this.selections = [...sources].map((source) => new Selection(source));
    this.renewBuilders(16);
    const self = loop.bind(this, "output");
    const count = loop.hoist("kept", `${self}.count | 0`, "let");
    loop.afterRows(`${self}.count = ${count};`);
    const selected = this.selections.map((each) =>
      loop.hoist("selected", `${loop.bind(each, "selection")}.rows`, "let"),
    );
    this.declared = { loop, self, count, selected };
    return this.declared;
  }

  private renewBuilders(capacity: number): void {
    this.builders = this.columns.map(({ type }, i) => (this.origins[i] ? undefined : builderFor(type, capacity)));
  }
}

function isCounting(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}

/** Writes the code that appends a value to the builder in the variable `builder`. */
export function emitPush(loop: Loop, builder: string, value: Value): void {
  const push = (): string => {
    const { bytes } = value;
    if (bytes === undefined) return `${builder}.push(${value.datum});`;
    return `${builder}.pushBytes(${bytes.array}, ${bytes.start}, ${bytes.end});`;
  };
  if (value.isNull === "false") loop.line(push());
  else if (value.isNull === "true") loop.line(`${builder}.pushNull();`);
  else loop.line(`if (${value.isNull}) ${builder}.pushNull(); else ${push()}`);
}
