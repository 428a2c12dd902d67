import { inspect } from "node:util";
import type { Table } from "apache-arrow";
import { explainingOverflow } from "../analyzer/limits.js";
import { readDatum } from "../columnar/read.js";
import { sliceBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import { CallSite, withPlace } from "../core/call-site.js";
import { type Field, typeName } from "../core/data-types.js";
import { FiresteelError, invalidArgument, refusePromise } from "../core/errors.js";
import { batchDecoderFor } from "../encoders/decode.js";
import { executePlan } from "../execution/execute.js";
import { toArray } from "../execution/job-runner.js";
import { resolveCall } from "../functions/registry.js";
import { optimize } from "../optimizer/optimize.js";
import { named } from "../plan/build-expression.js";
import { aggregate, limit } from "../plan/build-plan.js";
import type { AggregateCall } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { DataFrameWriter } from "./data-frame-writer.js";
import { type ExplainMode, explainQuery } from "./explain.js";
import { withinHeap, withinMemory } from "./heap-guard.js";
import { StructType } from "./schema.js";
import type { SessionState } from "./session-state.js";
import { showString } from "./show.js";
import { type ActionOptions, type StartedQuery, startQuery } from "./start-query.js";
import { reporting, watchQuery } from "./watch-query.js";

/** The plans behind a Dataset. */
export interface QueryExecution {
  /** The text that `explain(mode)` prints. */
  explainString(mode?: ExplainMode, options?: ActionOptions): Promise<string>;
}

export function checkRowCount(method: string, rows: number): number {
  if (Number.isSafeInteger(rows) && rows >= 0) return rows;
  refusePromise(rows, `The count of ${method}()`);
  throw invalidArgument(`${method}() takes a whole number of rows from 0 up, not ${inspect(rows)}.`);
}

function batchesOf(plan: LogicalPlan, { action, remote }: StartedQuery): AsyncGenerator<Batch> {
  return remote?.batches(plan) ?? executePlan(optimize(plan, action.settings), action);
}

/** The methods of a Dataset that run its query. */
export abstract class DatasetActions<T> implements AsyncIterable<T> {
  /** @internal */
  constructor(
    /** @internal */
    readonly state: SessionState,
    /** @internal */
    readonly plan: ParsedPlan,
  ) {}

  /** @internal */
  [inspect.custom](): string {
    return "Dataset (not run: to see its rows, await its show() or collect())";
  }

  /** All of the rows. For more than fit in memory, use `for await`. */
  collect(options?: ActionOptions): Promise<T[]> {
    return this.act(options, (query) => this.rowsOf(query.plan, query));
  }

  /** The first `count` rows, reading no more of the input than it must. */
  take(count: number, options?: ActionOptions): Promise<T[]> {
    return this.act(options, (query) => this.rowsOf(limit(query.plan, checkRowCount("take", count)), query));
  }

  /** The first row. It is an error if there is none; `take(1)` gives an empty array then. */
  first(options?: ActionOptions): Promise<T> {
    return this.act(options, async (query) => {
      const rows = await this.rowsOf(limit(query.plan, 1), query);
      if (rows.length > 0) return rows[0];
      throw new FiresteelError(
        "FIRESTEEL_NO_ROWS",
        "first() found no rows. take(1) gives an empty array in that case.",
      );
    });
  }

  /** `first()`, or with a count `take(count)`. */
  head(options?: ActionOptions): Promise<T>;
  head(count: number, options?: ActionOptions): Promise<T[]>;
  head(first?: number | ActionOptions, options?: ActionOptions): Promise<T | T[]> {
    return typeof first === "number" ? this.take(first, options) : this.first(first);
  }

  /** The last `count` rows. */
  tail(count: number, options?: ActionOptions): Promise<T[]> {
    return this.act(options, async (query) => {
      const kept: Batch[] = [];
      let excess = -checkRowCount("tail", count);
      for await (const batch of batchesOf(query.plan, query)) {
        kept.push(batch);
        excess += batch.length;
        while (kept.length > 0 && excess >= kept[0].length) excess -= (kept.shift() as Batch).length;
      }
      if (excess > 0) kept[0] = sliceBatch(kept[0], excess, kept[0].length);
      const decode = batchDecoderFor(query.shape, query.plan.output);
      return kept.flatMap((batch) => decode(batch)) as T[];
    });
  }

  /** The number of rows. */
  count(options?: ActionOptions): Promise<number> {
    return this.act(options, async (query) => {
      const count = named("count", resolveCall("count", [], query.action.settings) as AggregateCall);
      const [batch] = await toArray(batchesOf(aggregate(query.plan, [], [count]), query));
      return readDatum(batch.columns[0], 0) as number;
    });
  }

  /** Whether there are no rows. */
  isEmpty(options?: ActionOptions): Promise<boolean> {
    return this.act(options, async (query) => (await toArray(batchesOf(limit(query.plan, 1), query))).length === 0);
  }

  /** The rows one by one. The query runs only a little ahead of the loop, and stops when the loop is left. */
  toLocalIterator(options?: ActionOptions): AsyncGenerator<T> {
    const site = new CallSite();
    const watched = watchQuery(this.state, this.plan, site, options?.signal);
    const started = startQuery(this.state, this.plan, options, watched);
    // If nobody iterates, nobody is there to be told of a failure.
    started.catch(() => undefined);
    return (async function* (): AsyncGenerator<T> {
      watched?.begin();
      try {
        const query = await started;
        const decode = batchDecoderFor(query.shape, query.plan.output);
        for await (const batch of batchesOf(query.plan, query)) {
          for (const row of decode(batch)) {
            query.action.signal?.throwIfAborted();
            yield row as T;
          }
        }
      } catch (thrown) {
        const error = withPlace(explainingOverflow(thrown), site.place);
        watched?.end({ error });
        throw error;
      } finally {
        watched?.end();
      }
    })();
  }

  /** The same as `toLocalIterator()`, for `for await`. */
  [Symbol.asyncIterator](): AsyncGenerator<T> {
    return this.toLocalIterator();
  }

  /**
   * Prints the first rows as a table, or with `vertical` as a block each. `truncate` is the most characters that a
   * cell may have: `true` is 20, and `false` is no limit.
   */
  show(rows?: number, truncate?: boolean | number, vertical?: boolean, options?: ActionOptions): Promise<void>;
  show(truncate: boolean): Promise<void>;
  show(
    first: number | boolean = 20,
    second: boolean | number = true,
    vertical = false,
    options?: ActionOptions,
  ): Promise<void> {
    const [rows, width] = typeof first === "boolean" ? [20, first] : [first, second];
    return this.act(options, async (query) => {
      if (Number.isNaN(Number(width))) {
        throw invalidArgument(`show() takes true, false or a width, as in show(10, false), not ${inspect(width)}.`);
      }
      const batches = await toArray(batchesOf(limit(query.plan, checkRowCount("show", rows) + 1), query));
      const { timeZone } = query.action.settings;
      const truncate = width === true ? 20 : Number(width);
      console.log(showString(query.plan.output, batches, { rows, truncate, vertical, timeZone }));
    });
  }

  /** All of the rows as an Arrow table. */
  toArrow(options?: ActionOptions): Promise<Table> {
    return this.act(options, async (query) => {
      const { toTable } = await import("../columnar/arrow/to-table.js");
      return toTable(query.plan.output, withinMemory(batchesOf(query.plan, query), "toArrow"));
    });
  }

  /**
   * Runs the query for a reader of batches.
   * @internal
   */
  readBatches<R>(
    read: (columns: readonly Field[], batches: AsyncIterable<Batch>) => Promise<R>,
    options?: ActionOptions,
  ): Promise<R> {
    return this.act(options, (query) => read(query.plan.output, batchesOf(query.plan, query)));
  }

  /** The columns' names, types and nullability. */
  schema(options?: ActionOptions): Promise<StructType> {
    return this.act(options, async ({ plan }) => new StructType(plan.output));
  }

  /** Each column's name, and its type as in `"decimal(10,2)"`. */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    return (await this.schema(options)).fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** The columns' names. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fieldNames;
  }

  /** Prints the schema as a tree. */
  async printSchema(options?: ActionOptions): Promise<void> {
    console.log((await this.schema(options)).treeString());
  }

  /** Prints how the query will run. `true` is `"extended"`. */
  async explain(mode: ExplainMode | boolean = "simple", options?: ActionOptions): Promise<void> {
    const name = mode === true ? "extended" : mode === false ? "simple" : mode;
    console.log(await this.queryExecution.explainString(name, options));
  }

  /** The plans behind this Dataset. */
  get queryExecution(): QueryExecution {
    return {
      explainString: (mode = "simple", options) => this.act(options, (query) => explainQuery(this.plan, query, mode)),
    };
  }

  /** Saves the rows to files or to a table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.state, this.plan, (options, run) => this.act(options, run));
  }

  /**
   * Starts the query and runs `run` on it. An error that has no place of its own gets the action's.
   * @internal
   */
  protected async act<R>(options: ActionOptions | undefined, run: (query: StartedQuery) => Promise<R>): Promise<R> {
    const site = new CallSite();
    const watched = watchQuery(this.state, this.plan, site, options?.signal);
    return reporting(watched, async () => {
      try {
        return await run(await startQuery(this.state, this.plan, options, watched));
      } catch (error) {
        throw withPlace(explainingOverflow(error), site.place);
      }
    });
  }

  private async rowsOf(plan: LogicalPlan, query: StartedQuery): Promise<T[]> {
    const decode = batchDecoderFor(query.shape, plan.output);
    const rows: unknown[] = [];
    for await (const batch of withinHeap(batchesOf(plan, query))) {
      for (const row of decode(batch)) rows.push(row);
      await query.action.checkpoint();
    }
    return rows as T[];
  }
}
