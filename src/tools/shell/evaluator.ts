import Module from "node:module";
import { resolve } from "node:path";
import { runInNewContext } from "node:vm";
import * as zod from "zod";
import type { EntryCompiler } from "../../../codegen/shell/entry-compiler.js";
import type { EntryFunction, EntryHost, EntryOutcome } from "../../../codegen/shell/entry-script.js";
import * as functions from "../../api/functions.js";
import type { SparkSession } from "../../api/spark-session.js";
import { invalidArgument } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import * as firesteel from "../../index.js";

/** These can be imported in a folder that has no packages. */
const OWN_MODULES = new Map<string, object>([
  ["firesteel", firesteel],
  ["firesteel/functions", functions],
  ["zod", zod],
]);

/** Runs the entries of the TypeScript shell, and holds their variables. */
export class Evaluator implements EntryHost {
  readonly scope: Record<string, unknown> = Object.create(null);
  private loader: Promise<boolean> | undefined;

  constructor(
    spark: SparkSession,
    private readonly compiler: EntryCompiler,
  ) {
    Object.assign(this.scope, functions, firesteel, { z: zod.z, spark, sql: spark.sql.bind(spark), _: undefined });
  }

  /** The value of an entry, once it has settled. One that fails or is cancelled declares nothing. */
  async evaluate(text: string, signal?: AbortSignal): Promise<unknown> {
    const { name, script, keep } = this.compiler.compile(text);
    if (/\b(import|require)\(/.test(text)) await this.installLoader();
    const outcome = await stoppable<EntryOutcome>(() => functionOf(script, name)(this));
    const value = await outcome.value;
    signal?.throwIfAborted();
    Object.defineProperties(this.scope, Object.getOwnPropertyDescriptors(outcome.declared));
    keep();
    if (value !== undefined) Object.defineProperty(this.scope, "_", { value, writable: true });
    return value;
  }

  async import(specifier: string, names: readonly string[], load: () => Promise<object>): Promise<object> {
    if (!OWN_MODULES.has(specifier)) await this.installLoader();
    const module: object = OWN_MODULES.get(specifier) ?? (await load());
    const missing = names.find((name) => !(name in module));
    if (missing === undefined) return module;
    // What Node takes for CommonJS has its names on its default export.
    const { default: exports } = module as { default?: object };
    if (exports !== undefined && names.every((name) => name in Object(exports))) return exports;
    throw invalidArgument(`${specifier} exports no ${missing}.${didYouMean(missing, Object.keys(module))}`);
  }

  private installLoader(): Promise<boolean> {
    this.loader ??= import("../../../codegen/loader/install.js").then(({ installLoader }) => installLoader(undefined));
    return this.loader;
  }
}

/** As a module of the current folder, so that `import()` and `require()` start from there. */
function functionOf(script: string, name: string): EntryFunction {
  const filename = resolve(name);
  const { _nodeModulePaths: pathsOf } = Module as unknown as { _nodeModulePaths(folder: string): string[] };
  const module = Object.assign(new Module(filename), { filename, paths: pathsOf(process.cwd()) });
  (module as unknown as { _compile(...args: string[]): void })._compile(script, filename, "commonjs");
  return module.exports;
}

/** Lets Ctrl-C stop a loop that comes before the first `await`. Only a terminal that is not raw makes it a signal. */
function stoppable<T>(run: () => Promise<T>): Promise<T> {
  const { isRaw } = process.stdin;
  if (!isRaw) return run();
  process.stdin.setRawMode(false);
  try {
    return runInNewContext("run()", { run }, { breakOnSigint: true });
  } finally {
    process.stdin.setRawMode(true);
  }
}
