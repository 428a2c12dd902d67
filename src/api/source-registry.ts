import { FiresteelError, invalidArgument } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { DataSource } from "../sources/data-source.js";
import { fileFormatNames, isFormatName } from "../sources/registry.js";
import type { SessionState } from "./session-state.js";

/** A source that is loaded on first use. */
function lazily(load: () => Promise<Required<DataSource>>): DataSource {
  return {
    open: async (request) => (await load()).open(request),
    write: async (request) => (await load()).write(request),
  };
}

const jdbc = lazily(async () => (await import("../sources/jdbc/jdbc-source.js")).jdbcSource);

/** The built-in sources that are not file formats. */
const BUILT_IN = new Map([
  ["jdbc", jdbc],
  ["org.apache.spark.sql.jdbc", jdbc],
]);

/** The sources that `format()` and `USING` can name. Names ignore case. `newSession()` shares them. */
export class SourceRegistry {
  /** @internal */
  constructor(private readonly state: SessionState) {}

  /** Adds a source, or replaces one that was added before. */
  register(name: string, source: DataSource): void {
    if (typeof name !== "string" || name === "") throw invalidArgument("register() takes a name and then a source.");
    if (typeof source?.open !== "function" && typeof source?.write !== "function")
      throw invalidArgument("A source is an object with a method open(), a method write(), or both.");
    const key = name.toLowerCase();
    if (isFormatName(key) || BUILT_IN.has(key))
      throw new FiresteelError("DATA_SOURCE_ALREADY_EXISTS", `The format "${key}" is built in. Choose another name.`);
    this.state.shared.sources.set(key, source);
  }

  /** A built-in or added source, for another source to build on. */
  get(name: string): DataSource {
    const key = name.toLowerCase();
    const { sources } = this.state.shared;
    if (isFormatName(key)) return lazily(async () => (await import("./file-source.js")).fileSource(key, this.state));
    const source = sources.get(key) ?? BUILT_IN.get(key);
    if (source !== undefined) return source;
    const hint = didYouMean(key, [...fileFormatNames(), "jdbc", ...sources.keys()]);
    const detail = `There is no format "${key}".${hint || " Add a source with spark.sources.register()."}`;
    throw new FiresteelError("DATA_SOURCE_NOT_FOUND", detail);
  }
}
