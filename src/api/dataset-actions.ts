import { inspect } from "node:util";
import { readDatum, readDatums } from "../columnar/read.js";
import type { Batch } from "../columnar/vector.js";
import { CallSite, withPlace } from "../core/call-site.js";
import { containsKind, type StructType, structType } from "../core/data-types.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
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
import { formatSchemaTree } from "../text/schema-tree.js";
import { formatTable } from "../text/table.js";
import { valueFormatter } from "../text/values.js";
import { DataFrameWriter } from "./data-frame-writer.js";
import { type ExplainMode, explainQuery } from "./explain.js";
import type { SessionState } from "./session-state.js";
import { type ActionOptions, type StartedQuery, startQuery } from "./start-query.js";

/** The plans behind a Dataset. */
export interface QueryExecution {
  /** The text that `explain(mode)` prints. */
  explainString(mode?: ExplainMode, options?: ActionOptions): Promise<string>;
}

export function checkRowCount(method: string, rows: number): number {
  if (Number.isSafeInteger(rows) && rows >= 0) return rows;
  throw invalidArgument(`${method}() takes a whole number of rows from 0 up, not ${inspect(rows)}.`);
}

function batchesOf(plan: LogicalPlan, { action }: StartedQuery): AsyncGenerator<Batch> {
  return executePlan(optimize(plan, action.settings), action);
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
    const started = startQuery(this.state, this.plan, options);
    // If nobody iterates, nobody is there to be told of a failure.
    started.catch(() => undefined);
    return (async function* (): AsyncGenerator<T> {
      try {
        const query = await started;
        const decode = batchDecoderFor(query.shape, query.plan.output);
        for await (const batch of batchesOf(query.plan, query)) {
          for (const row of decode(batch)) {
            options?.signal?.throwIfAborted();
            yield row as T;
          }
        }
      } catch (error) {
        throw withPlace(error, site.place);
      }
    })();
  }

  /** The same as `toLocalIterator()`, for `for await`. */
  [Symbol.asyncIterator](): AsyncGenerator<T> {
    return this.toLocalIterator();
  }

  /**
   * Prints the first rows as a table. `truncate` is the most characters that a cell may have: `true` is 20, and
   * `false` is no limit.
   */
  show(rows?: number, truncate?: boolean | number, options?: ActionOptions): Promise<void>;
  show(truncate: boolean): Promise<void>;
  show(first: number | boolean = 20, second: boolean | number = true, options?: ActionOptions): Promise<void> {
    const [count, truncate] = typeof first === "boolean" ? [20, first] : [first, second];
    return this.act(options, async (query) => {
      const { output } = query.plan;
      const formats = output.map(({ type }) =>
        containsKind(type, "object")
          ? (value: unknown): string => inspect(value, { breakLength: Number.POSITIVE_INFINITY })
          : valueFormatter(type, query.action.settings.timeZone, "show"),
      );
      const cells: string[][] = [];
      for await (const batch of batchesOf(limit(query.plan, checkRowCount("show", count) + 1), query)) {
        const columns = batch.columns.map(readDatums);
        for (let row = 0; row < batch.length; row++) {
          cells.push(columns.map((column, i) => (column[row] === null ? "NULL" : formats[i](column[row]))));
        }
      }
      const width = truncate === true ? 20 : Number(truncate);
      const table = formatTable(
        output.map(({ name }) => name),
        cells.slice(0, count),
        width,
      );
      console.log(
        `${table}\n${cells.length > count ? `only showing top ${count} ${count === 1 ? "row" : "rows"}\n` : ""}`,
      );
    });
  }

  /** The columns' names, types and nullability. */
  schema(options?: ActionOptions): Promise<StructType> {
    return this.act(options, async ({ plan }) =>
      structType(plan.output.map(({ name, type, nullable }) => ({ name, type, nullable }))),
    );
  }

  /** The columns' names. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fields.map(({ name }) => name);
  }

  /** Prints the schema as a tree. */
  async printSchema(options?: ActionOptions): Promise<void> {
    console.log(`${formatSchemaTree((await this.schema(options)).fields)}\n`);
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

  /** Saves the rows to files. */
  get write(): DataFrameWriter {
    return new DataFrameWriter((options, run) => this.act(options, run));
  }

  /**
   * Starts the query and runs `run` on it. An error that has no place of its own gets the action's.
   * @internal
   */
  protected async act<R>(options: ActionOptions | undefined, run: (query: StartedQuery) => Promise<R>): Promise<R> {
    const site = new CallSite();
    try {
      return await run(await startQuery(this.state, this.plan, options));
    } catch (error) {
      throw withPlace(error, site.place);
    }
  }

  private async rowsOf(plan: LogicalPlan, query: StartedQuery): Promise<T[]> {
    const decode = batchDecoderFor(query.shape, plan.output);
    const rows: unknown[] = [];
    for await (const batch of batchesOf(plan, query)) {
      for (const row of decode(batch)) rows.push(row);
      await query.action.checkpoint();
    }
    return rows as T[];
  }
}
