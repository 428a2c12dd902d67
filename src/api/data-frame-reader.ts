import { CallSite } from "../core/call-site.js";
import type { Field } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { Encoders } from "../encoders/encoders.js";
import { type DataFrame, Dataset } from "./dataset.js";
import type { SessionState } from "./session-state.js";
import { SourceOptions } from "./source-options.js";
import { fieldsOf, type SchemaOrDdl } from "./type-arguments.js";

/** Reads files. A path is a file, a folder or a glob. Nothing is opened until an action runs. */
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

  /** Reads files in the format that `format()` set. */
  load(...paths: string[]): DataFrame {
    const { path, ...options } = this.values;
    return new Dataset(this.state, {
      kind: "Read",
      site: new CallSite(),
      format: this.formatName ?? this.state.settings.defaultFormat,
      paths: (paths.length > 0 ? paths : [path]).map((each) => this.checkedPath(each)),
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
