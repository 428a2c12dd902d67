import { CallSite, withPlace } from "../core/call-site.js";
import { BIGINT } from "../core/data-types.js";
import { invalidArgument, refusePromise } from "../core/errors.js";
import type { Row } from "../core/row.js";
import type { Shape } from "../core/shape.js";
import { encodeRows } from "../encoders/encode.js";
import type { RowType } from "../encoders/row-type.js";
import { schemaOfShape } from "../encoders/shape-types.js";
import { templateText } from "../sql/template.js";
import { Catalog } from "./catalog.js";
import { Column, type Operand, operandOf } from "./column.js";
import { statementStep } from "./commands/run-statement.js";
import { type LocalData, localDataPlan } from "./create-data-frame.js";
import { DataFrameReader } from "./data-frame-reader.js";
import { type DataFrame, Dataset } from "./dataset.js";
import { ExecutionListenerManager } from "./listener-manager.js";
import { literalOf } from "./literals.js";
import { SparkContext } from "./rdd.js";
import { RemoteCatalog } from "./remote/remote-catalog.js";
import { remoteStatementStep } from "./remote/remote-statements.js";
import { shapeOfArgument } from "./row-shapes.js";
import { RuntimeConfig } from "./runtime-config.js";
import { SessionBuilder } from "./session-builder.js";
import { SessionState } from "./session-state.js";
import { SourceRegistry } from "./source-registry.js";
import type { SchemaOrDdl } from "./type-arguments.js";
import { UdfRegistration } from "./udf.js";
import { noteStatement } from "./watch-query.js";

/** The values of a statement's `:name` parameters, or of its `?` parameters in order. */
export type SqlParameters = Readonly<Record<string, Operand>> | readonly Operand[];

/** The entry point. A script exits by itself when its work is done; `stop()` is not needed. */
export class SparkSession {
  /** This session's settings. */
  readonly conf: RuntimeConfig;
  /** The databases, tables and views that it can see. */
  readonly catalog: Catalog;

  /** @internal */
  constructor(
    /** @internal */
    readonly state: SessionState,
  ) {
    if (!(state instanceof SessionState))
      throw invalidArgument("For a session, use SparkSession.builder().getOrCreate().");
    this.conf = new RuntimeConfig(state);
    this.catalog = state.remote === undefined ? new Catalog(state) : new RemoteCatalog(state);
  }

  /** Starts to configure a session. */
  static builder(): SessionBuilder {
    return new SessionBuilder((state) => new SparkSession(state));
  }

  /** Names functions for SQL. */
  get udf(): UdfRegistration {
    return new UdfRegistration(this.state);
  }

  /** Names sources for `format()` and `USING`. */
  get sources(): SourceRegistry {
    return new SourceRegistry(this.state);
  }

  /** Tells listeners of this session's queries, their progress and their metrics. */
  get listenerManager(): ExecutionListenerManager {
    return new ExecutionListenerManager(this.state);
  }

  /** Makes RDDs. */
  get sparkContext(): SparkContext {
    return new SparkContext(this);
  }

  /** Reads files. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.state);
  }

  /**
   * A Dataset of a copy of these rows. With the build step the row type can be left out, and comes from `T`.
   * With neither, the rows stay JavaScript objects that only lambdas can read.
   */
  createDataset<T>(rows: Iterable<T>): Dataset<T>;
  createDataset<T>(rows: NoInfer<readonly T[] | Iterable<T>>, rowType: RowType<T>): Dataset<T>;
  createDataset<T>(rows: Iterable<T>, rowType?: RowType<T>): Dataset<T> {
    const site = new CallSite();
    try {
      if (typeof rows !== "object" || typeof rows?.[Symbol.iterator] !== "function") {
        refusePromise(rows, "What createDataset() was given");
        throw invalidArgument("createDataset() takes an array or another iterable of rows.");
      }
      const shape: Shape = rowType === undefined ? { kind: "any", missing: "null" } : shapeOfArgument(rowType);
      const batches = encodeRows(Array.isArray(rows) ? rows : [...rows], shape, this.state.settings.morselRows);
      return new Dataset(this.state, { kind: "Rows", site, schema: schemaOfShape(shape), batches, shape });
    } catch (error) {
      throw withPlace(error, site.place);
    }
  }

  /**
   * A DataFrame of a copy of some objects, tuples or `Row`s, or of an Arrow table. `schema` gives the columns, or only
   * their names. What it leaves open comes from the values: whole numbers are INT or BIGINT, and a `Date` a TIMESTAMP.
   */
  createDataFrame(data: LocalData, schema?: SchemaOrDdl | readonly string[]): DataFrame {
    const site = new CallSite();
    try {
      return new Dataset(this.state, { ...localDataPlan(data, schema, this.state.settings.morselRows), site });
    } catch (error) {
      throw withPlace(error, site.place);
    }
  }

  /** A DataFrame with no rows and no columns. */
  get emptyDataFrame(): DataFrame {
    return this.range(0).select();
  }

  /** The integers from `start` (0 by default) up to but not including `end`, in a BIGINT column named `id`. */
  range(end: number): Dataset<number>;
  range(start: number, end: number, step?: number): Dataset<number>;
  range(first: number, second?: number, step = 1): Dataset<number> {
    const [start, end] = second === undefined ? [0, first] : [first, second];
    if (![start, end, step, end - start].every(Number.isSafeInteger) || step === 0) {
      throw invalidArgument(`range(${start}, ${end}, ${step}) needs integers within 2^53, and a step that is not 0.`);
    }
    const count = Math.max(0, Math.ceil((end - start) / step));
    const shape: Shape = { kind: "number", missing: "never", type: BIGINT };
    return new Dataset(this.state, { kind: "Range", site: new CallSite(), start: start + 0, step, count, shape });
  }

  /**
   * A SQL query over the tables and views as their names bind now, or a command, which starts at once. Parameters are bound as values,
   * never pasted into the text. Awaiting the result runs a command, or checks a query without running it.
   */
  sql(text: string, parameters?: SqlParameters): DataFrame & PromiseLike<DataFrame>;
  /** The same as a tagged template, each of whose values is bound as a parameter. */
  sql(template: TemplateStringsArray, ...values: Operand[]): DataFrame & PromiseLike<DataFrame>;
  sql(source: string | TemplateStringsArray, ...rest: unknown[]): DataFrame & PromiseLike<DataFrame> {
    const isTemplate = Array.isArray(source);
    const text = isTemplate ? templateText(source) : (source as string);
    const parameters = (isTemplate ? rest : (rest[0] ?? {})) as SqlParameters;
    const entries: [string | number, Operand][] = Array.isArray(parameters)
      ? [...parameters.entries()]
      : Object.entries(parameters);
    const values = entries.map(
      ([key, value]) => [key, value instanceof Column ? operandOf(value) : literalOf(value, `:${key}`)] as const,
    );
    const step = (this.state.remote === undefined ? statementStep : remoteStatementStep)(
      this.state,
      text,
      new Map(values),
    );
    const { plan, done } = this.state.planInOrder(step);
    noteStatement(plan, text);
    const analyzed = async (): Promise<DataFrame> => {
      await done;
      const result = new Dataset<Row>(this.state, plan);
      await result.schema();
      return result;
    };
    // biome-ignore lint/suspicious/noThenProperty: the result is meant to be awaited.
    const awaitable: PromiseLike<DataFrame> = { then: (onDone, onError) => analyzed().then(onDone, onError) };
    return Object.assign(new Dataset<Row>(this.state, plan), awaitable);
  }

  /** A table or view, as its name binds now. */
  table(name: string): DataFrame {
    return this.read.table(name);
  }

  /**
   * A session with its own temporary views, variables, current database and settings, which start as the builder gave
   * them. It shares this one's warehouse, `global_temp` views and caches.
   */
  newSession(): SparkSession {
    const state = new SessionState(this.state.shared);
    state.remote = this.state.remote?.another(state);
    for (const [key, value] of this.state.initialConf) state.initialize(key, value);
    return new SparkSession(state);
  }

  /** Waits for commands that are running, and closes the web UI. After that the session runs no action, and `getOrCreate` makes a new one. */
  async stop(): Promise<void> {
    this.state.isStopped = true;
    await this.state.pendingCommands;
    await this.state.remote?.close();
    const { shared } = this.state;
    const { ui } = shared;
    if (ui?.owner !== this.state) return;
    shared.ui = undefined;
    await ui.close();
  }
}
