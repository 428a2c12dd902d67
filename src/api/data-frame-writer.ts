import { containsKind } from "../core/data-types.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import { executeWrite } from "../execution/execute.js";
import { optimize } from "../optimizer/optimize.js";
import type { Attribute } from "../plan/expression.js";
import { SourceOptions } from "./source-options.js";
import type { ActionOptions, StartedQuery } from "./start-query.js";

const MODES = ["errorifexists", "error", "overwrite", "append", "ignore"] as const;

/** What a write does if its path exists. `error` and `errorifexists` are the default. */
export type SaveMode = (typeof MODES)[number];

type Act = (options: ActionOptions | undefined, run: (query: StartedQuery) => Promise<void>) => Promise<void>;

/** Saves a Dataset as a folder of part files, which becomes visible all at once or not at all. */
export class DataFrameWriter extends SourceOptions {
  private saveMode: Exclude<SaveMode, "error"> = "errorifexists";

  /** @internal */
  constructor(private readonly act: Act) {
    super();
  }

  /** What to do if the path exists. */
  mode(mode: SaveMode): this {
    const known = MODES.find((name) => name === String(mode).toLowerCase());
    if (known === undefined) throw invalidArgument(`There is no save mode "${mode}". Use ${MODES.join(", ")}.`);
    this.saveMode = known === "error" ? "errorifexists" : known;
    return this;
  }

  /** Writes in the format that `format()` set. */
  save(path?: string, actionOptions?: ActionOptions): Promise<void> {
    const { formatName: format, saveMode: mode } = this;
    const { path: pathOption, ...options } = this.values;
    return this.act(actionOptions, async ({ plan, action }) => {
      checkColumns(plan.output);
      const schema = plan.output.map(({ name, type, nullable }) => ({ name, type, nullable }));
      const request = { schema, options, settings: action.settings };
      const target = { format, path: this.checkedPath(path ?? pathOption), mode, request };
      await executeWrite(optimize(plan, action.settings), target, action);
    });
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
}

function checkColumns(columns: readonly Attribute[]): void {
  if (columns.some(({ type }) => containsKind(type, "object"))) {
    const detail = "These rows are JavaScript objects with no columns to write. State their type with map(fn, Type).";
    throw new FiresteelError("ENCODER_NOT_FOUND", detail);
  }
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name.toLowerCase())) {
      throw new FiresteelError(
        "COLUMN_ALREADY_EXISTS",
        `Two columns are named \`${name}\`. Rename or drop one to write them.`,
      );
    }
    seen.add(name.toLowerCase());
  }
}
