import type { Message } from "../connect/protocol/messages.js";
import { FiresteelError, invalidArgument, notImplemented } from "../core/errors.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Buckets } from "../plan/scan.js";
import { isFormatName } from "../sources/registry.js";
import { parseTableName } from "../sql/parse.js";
import { isSet } from "../storage/listing.js";
import { asCommand, type CommandRun } from "./commands/command-run.js";
import { insertRows } from "./commands/insert.js";
import { saveTable } from "./commands/save-table.js";
import { partCountOf } from "./part-count.js";
import type { SessionState } from "./session-state.js";
import { type OptionValue, SourceOptions } from "./source-options.js";
import { saveToSource } from "./source-tables.js";
import { type ActionOptions, analyzeNow, type StartedQuery } from "./start-query.js";
import { saveFiles } from "./write-files.js";

const MODES = ["errorifexists", "error", "overwrite", "append", "ignore"] as const;

/** What a write does if its path or table exists. `error` and `errorifexists` are the default. */
export type SaveMode = (typeof MODES)[number];

type Act = (options: ActionOptions | undefined, run: (query: StartedQuery) => Promise<void>) => Promise<void>;

function checkedNames(method: string, columns: readonly string[]): readonly string[] {
  if (columns.every((column) => typeof column === "string")) return columns;
  throw invalidArgument(`${method}() takes the names of columns.`);
}

function bucketsOf(hashing?: Omit<Buckets, "sortColumns">, sortColumns?: readonly string[]): Buckets | undefined {
  if (hashing !== undefined) return { ...hashing, sortColumns: sortColumns ?? [] };
  if (sortColumns === undefined) return undefined;
  throw new FiresteelError("SORT_BY_WITHOUT_BUCKETING", "sortBy() orders buckets. Add bucketBy(), or use orderBy().");
}

/** Saves a Dataset as a folder of part files or a table. A write becomes visible all at once or not at all. */
export class DataFrameWriter extends SourceOptions {
  private saveMode: Exclude<SaveMode, "error"> = "errorifexists";
  private partitionColumns: readonly string[] | undefined;
  private hashing: Omit<Buckets, "sortColumns"> | undefined;
  private sortColumns: readonly string[] | undefined;

  /** @internal */
  constructor(
    private readonly state: SessionState,
    private readonly plan: ParsedPlan,
    private readonly act: Act,
  ) {
    super();
  }

  /** What to do if the path or table exists. */
  mode(mode: SaveMode): this {
    const known = MODES.find((name) => name === String(mode).toLowerCase());
    if (known === undefined) throw invalidArgument(`There is no save mode "${mode}". Use ${MODES.join(", ")}.`);
    this.saveMode = known === "error" ? "errorifexists" : known;
    return this;
  }

  /** Puts the rows in a folder for each value of these columns, such as `year=2001/month=1`. */
  partitionBy(...columns: string[]): this {
    this.partitionColumns = checkedNames("partitionBy", columns);
    return this;
  }

  /** Puts rows whose columns hash alike in files of their own, with the hash and the file names that Spark uses. */
  bucketBy(count: number, column: string, ...more: string[]): this {
    this.hashing = { count, columns: checkedNames("bucketBy", [column, ...more]) };
    return this;
  }

  /** Orders the rows in each file of `bucketBy`. */
  sortBy(column: string, ...more: string[]): this {
    this.sortColumns = checkedNames("sortBy", [column, ...more]);
    return this;
  }

  /** Writes in the format that `format()` set. */
  save(path?: string, actionOptions?: ActionOptions): Promise<void> {
    const { formatName, saveMode: mode, partitionColumns, hashing, sortColumns } = this;
    const { path: pathOption, ...options } = this.values;
    const write = this.remoteWrite();
    this.warnOfMisspeltOptions(this.formatName ?? this.state.settings.defaultFormat);
    return this.act(actionOptions, ({ plan, action, remote }) => {
      this.refuseOtherPaths("save", [path]);
      const format = formatName ?? action.settings.defaultFormat;
      const buckets = bucketsOf(hashing, sortColumns);
      if (remote !== undefined)
        return remote.write(plan, write(path === undefined ? {} : { path: this.checkedPath(path), options }));
      if (!isFormatName(format)) {
        const given = path ?? pathOption;
        const all = given === undefined ? options : { ...options, path: given };
        return saveToSource(this.state, plan, { format, mode, options: all, partitionColumns, buckets }, action);
      }
      return saveFiles(
        plan,
        {
          format,
          path: this.checkedPath(path ?? pathOption),
          mode,
          options,
          partitionColumns,
          buckets,
          parts: partCountOf(this.plan),
        },
        action,
      );
    });
  }

  /**
   * Saves the rows as a table, which is external if the option `path` is set. An append matches columns by name, and
   * an overwrite replaces the table, schema and all. It runs in order with SQL commands.
   */
  saveAsTable(table: string, actionOptions?: ActionOptions): Promise<void> {
    const { formatName: format, saveMode: mode, partitionColumns, hashing, sortColumns } = this;
    const { path: location, ...options } = this.values;
    if (this.state.remote !== undefined) return this.toRemoteTable(table, "save_as_table", actionOptions);
    const definition = { format, location, options, partitionColumns };
    return asCommand(
      this.state,
      async (run) => {
        if (isSet(options, "singleFile"))
          throw invalidArgument("A table is a folder. Leave the option singleFile out.");
        const buckets = bucketsOf(hashing, sortColumns);
        await saveTable(run, parseTableName(table), { ...definition, buckets }, mode, await run.analyze(this.plan));
      },
      actionOptions?.signal,
    );
  }

  /**
   * Adds the rows to a table that exists, or with `mode("overwrite")` replaces its rows. Columns are matched by
   * position, as in INSERT. It runs in order with SQL commands.
   */
  insertInto(table: string, actionOptions?: ActionOptions): Promise<void> {
    if (this.state.remote !== undefined) return this.toRemoteTable(table, "insert_into", actionOptions);
    const { saveMode } = this;
    const layout = this.partitionColumns ?? this.hashing ?? this.sortColumns;
    const options = { overwrites: saveMode === "overwrite", options: { ...this.values } };
    return asCommand(
      this.state,
      async (run) => {
        if (layout !== undefined)
          throw invalidArgument("The table has its own layout. Leave partitionBy(), bucketBy() and sortBy() out.");
        const target = run.catalog.getTable(parseTableName(table), "insertInto()");
        await insertRows(run, target, await run.analyze(this.plan), options);
      },
      actionOptions?.signal,
    );
  }

  /** Writes to a table of PostgreSQL, MySQL, MariaDB or SQL Server. `properties` are options, such as `user`. */
  jdbc(
    url: string,
    table: string,
    properties: Readonly<Record<string, OptionValue>> = {},
    options?: ActionOptions,
  ): Promise<void> {
    return this.format("jdbc").options(properties).options({ url, dbtable: table }).save(undefined, options);
  }

  /** Writes Parquet files. */
  parquet(path: string, options?: ActionOptions): Promise<void> {
    return this.format("parquet").save(path, options);
  }

  /** Writes CSV files. */
  csv(path: string, options?: ActionOptions): Promise<void> {
    return this.format("csv").save(path, options);
  }

  /** Writes JSON Lines files. */
  json(path: string, options?: ActionOptions): Promise<void> {
    return this.format("json").save(path, options);
  }

  /** Writes ORC files. */
  orc(path: string, options?: ActionOptions): Promise<void> {
    return this.format("orc").save(path, options);
  }

  /** Writes the one column, which is a STRING, as a line for each row. */
  text(path: string, options?: ActionOptions): Promise<void> {
    return this.format("text").save(path, options);
  }

  /** Gives the write as it is set up now, for Spark, to a target. */
  private remoteWrite(): (target: Message<"Write">) => Message<"Write"> {
    const { formatName: source, saveMode, partitionColumns, hashing, sortColumns } = this;
    const options = { ...this.values };
    return (target) => {
      if (isSet(options, "singleFile")) throw notImplemented("the option singleFile on Spark", "Use coalesce(1).");
      return {
        source,
        options,
        mode: saveMode === "errorifexists" ? "error_if_exists" : saveMode,
        partitioning_columns: partitionColumns,
        bucket_by: hashing && { num_buckets: hashing.count, bucket_column_names: hashing.columns },
        sort_column_names: sortColumns,
        ...target,
      };
    };
  }

  private toRemoteTable(
    table_name: string,
    save_method: "save_as_table" | "insert_into",
    options?: ActionOptions,
  ): Promise<void> {
    const write = this.remoteWrite();
    const step = async ({ action }: CommandRun): Promise<void> => {
      const { plan, remote } = await analyzeNow(this.state, this.plan, action);
      await remote?.write(plan, write({ table: { table_name, save_method } }));
    };
    return asCommand(this.state, step, options?.signal);
  }
}
