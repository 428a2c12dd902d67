import { CallSite } from "../core/call-site.js";
import type { Field } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { Encoders } from "../encoders/encoders.js";
import { isFormatName } from "../sources/registry.js";
import { type DataFrame, Dataset } from "./dataset.js";
import type { SessionState } from "./session-state.js";
import { type OptionValue, SourceOptions } from "./source-options.js";
import { fieldsOf, type SchemaOrDdl } from "./type-arguments.js";

type Properties = Readonly<Record<string, OptionValue>>;
type Bound = number | bigint | string;

/** Reads files and other sources. A path is a file, a folder or a glob. Nothing is opened until an action runs. */
export class DataFrameReader extends SourceOptions {
  private fields: readonly Field[] | undefined;

  /** @internal */
  constructor(private readonly state: SessionState) {
    super();
  }

  /** The columns, as DDL such as `"name STRING, age INT"` or as what `schema()` gave for another Dataset. */
  schema(schema: SchemaOrDdl): this {
    this.fields = fieldsOf(schema).map((f) => ({ ...f, nullable: true }));
    return this;
  }

  /** Reads the format or source that `format()` set. */
  load(...paths: string[]): DataFrame {
    this.refuseOtherPaths("load", paths);
    const { path, ...options } = this.values;
    const format = this.formatName ?? this.state.settings.defaultFormat;
    this.warnOfMisspeltOptions(format);
    const needsPath = path !== undefined || isFormatName(format);
    return new Dataset(this.state, {
      kind: "Read",
      site: new CallSite(),
      format,
      paths: (paths.length > 0 || !needsPath ? paths : [path]).map((each) => this.checkedPath(each)),
      options,
      schema: this.fields,
      schemaOrigin: this.fields === undefined ? "inferred" : "given",
    });
  }

  /** The same as `spark.table(name)`. */
  table(name: string): DataFrame {
    if (this.fields !== undefined || Object.keys(this.values).length > 0) {
      throw invalidArgument("A table has its own schema and options. Call table() without schema() or option().");
    }
    return new Dataset<Row>(this.state, this.state.tablePlan(name)).toDF();
  }

  /** Reads a table of PostgreSQL, MySQL, MariaDB or SQL Server. `properties` are options, such as `user`. */
  jdbc(url: string, table: string, properties?: Properties): DataFrame;
  /** The same with a partition for each condition, which is SQL for the database. */
  jdbc(url: string, table: string, predicates: readonly string[], properties?: Properties): DataFrame;
  /** The same in partitions by ranges of a column. The bounds place the cuts, and leave no row out. */
  jdbc(
    url: string,
    table: string,
    column: string,
    lowerBound: Bound,
    upperBound: Bound,
    numPartitions: number,
    properties?: Properties,
  ): DataFrame;
  jdbc(url: string, dbtable: string, ...rest: unknown[]): DataFrame {
    const [first, lower, upper, count] = rest;
    const properties = rest[typeof first === "string" ? 4 : Array.isArray(first) ? 1 : 0] as Properties | undefined;
    this.options({ ...properties }).options({ url, dbtable });
    if (Array.isArray(first)) this.option("predicates", JSON.stringify(first));
    if (typeof first === "string")
      this.options({
        partitionColumn: first,
        lowerBound: `${lower}`,
        upperBound: `${upper}`,
        numPartitions: `${count}`,
      });
    return this.format("jdbc").load();
  }

  /** Reads Parquet files. */
  parquet(...paths: string[]): DataFrame {
    return this.format("parquet").load(...paths);
  }

  /** Reads CSV files. */
  csv(...paths: string[]): DataFrame {
    return this.format("csv").load(...paths);
  }

  /** Reads JSON Lines files. */
  json(...paths: string[]): DataFrame {
    return this.format("json").load(...paths);
  }

  /** Reads ORC files. */
  orc(...paths: string[]): DataFrame {
    return this.format("orc").load(...paths);
  }

  /** Reads text files, with a row for each line and one column, `value`. */
  text(...paths: string[]): DataFrame {
    return this.format("text").load(...paths);
  }

  /** Reads the lines of text files as strings, without the columns of partition folders. */
  textFile(...paths: string[]): Dataset<string> {
    if (this.fields !== undefined) throw invalidArgument("textFile() gives strings. Call it without schema().");
    return this.text(...paths)
      .select("value")
      .as(Encoders.STRING);
  }
}
