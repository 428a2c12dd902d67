import { invalidArgument, refusePromise } from "../core/errors.js";
import { misspelt } from "../core/near-matches.js";
import { isFormatName } from "../sources/registry.js";

/** The value of a reader's or writer's option. */
export type OptionValue = string | number | boolean;

/** No other option of a file format is spelt nearly like one of these. */
const COMMON_OPTIONS = `header inferSchema delimiter multiLine nullValue dateFormat timestampFormat compression encoding
  skipRows mergeSchema recursiveFileLookup pathGlobFilter singleFile maxRecordsPerFile`.split(/\s+/);

/** What readers and writers have in common: a format and its options. */
export abstract class SourceOptions {
  /** @internal */
  protected formatName: string | undefined;
  /** @internal */
  protected readonly values: Record<string, string> = Object.create(null);

  /** A file format, such as `parquet` (the default) or `csv`, or the name of a source, such as `jdbc`. */
  format(name: string): this {
    this.formatName = name.toLowerCase();
    return this;
  }

  /** Sets one of the format's options. Keys ignore case. */
  option(key: string, value: OptionValue): this {
    if (!["string", "number", "boolean"].includes(typeof value)) {
      throw invalidArgument(`The option ${key} takes a string, number or boolean, not ${String(value)}.`);
    }
    this.values[key.toLowerCase()] = String(value);
    return this;
  }

  /** Sets several of the format's options. */
  options(options: Readonly<Record<string, OptionValue>>): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
    return this;
  }

  /**
   * As in Spark, an unknown option is no error.
   * @internal
   */
  protected warnOfMisspeltOptions(format: string): void {
    for (const key of isFormatName(format) ? Object.keys(this.values) : []) {
      const meant = key === "separator" ? "sep" : misspelt(key, COMMON_OPTIONS);
      if (meant !== undefined) console.warn(`firesteel: there is no option ${key}, so it is ignored. Use ${meant}.`);
    }
  }

  /** @internal */
  protected refuseOtherPaths(method: string, paths: readonly (string | undefined)[]): void {
    const option = this.values.path;
    if (option === undefined || paths.every((path) => path === undefined || path === option)) return;
    throw invalidArgument(`${method}() was given a path, but the option path names another. Leave one of them out.`);
  }

  /** @internal */
  protected checkedPath(path: unknown): string {
    if (typeof path === "string" && path !== "") return path;
    refusePromise(path, "The path");
    const wayOut =
      path?.constructor === Object ? " Options come first, as in options({ header: true }).csv(path)." : "";
    throw invalidArgument(`A path is a string that is not empty, unlike ${JSON.stringify(path)}.${wayOut}`);
  }
}
