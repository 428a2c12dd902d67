import { join } from "node:path";
import { sameName } from "../analyzer/lookup.js";
import { containsKind, type Field, typeSql } from "../core/data-types.js";
import { representationOf } from "../core/datum.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Action } from "../execution/action.js";
import { executeWrite, type WriteTarget } from "../execution/execute.js";
import { optimize } from "../optimizer/optimize.js";
import { passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { Options } from "../plan/scan.js";
import { namesIn } from "../storage/swap.js";

type Column = Pick<Field, "name" | "type">;

export interface FileTarget extends Omit<WriteTarget, "request"> {
  readonly options: Options;
  readonly partitionColumns?: readonly string[];
}

/** Writes the rows of an analyzed plan to a folder. */
export function writeFiles(
  plan: LogicalPlan,
  { options, partitionColumns, ...target }: FileTarget,
  action: Action,
): Promise<void> {
  checkColumns(plan.output);
  const { stored, partitions } = splitColumns(plan.output, partitionColumns);
  const ordered = partitions.length === 0 ? plan : project(plan, [...stored, ...partitions].map(passThrough));
  const fieldOf = ({ name, type, nullable }: Field): Field => ({ name, type, nullable });
  const { settings } = action;
  const request = { schema: stored.map(fieldOf), partitionColumns: partitions.map(fieldOf), options, settings };
  return executeWrite(optimize(ordered, settings), { ...target, request }, action);
}

/** Like `writeFiles`, where an overwrite may be dynamic. */
export function saveFiles(plan: LogicalPlan, target: FileTarget, action: Action): Promise<void> {
  const { mode, options, partitionColumns = [] } = target;
  if (mode !== "overwrite" || partitionColumns.length === 0 || !overwritesDynamically(options, action)) {
    return writeFiles(plan, target, action);
  }
  const prepare = (staged: string): string[] =>
    partitionColumns.reduce(
      (folders) => folders.flatMap((folder) => namesIn(join(staged, folder)).map((name) => join(folder, name))),
      [""],
    );
  return writeFiles(plan, { ...target, mode: "append", prepare }, action);
}

/** Whether an overwrite is to replace only the partitions that it writes. */
export function overwritesDynamically(options: Options, { settings }: Action): boolean {
  const mode = options.partitionoverwritemode ?? settings.partitionOverwriteMode;
  if (/^(static|dynamic)$/i.test(mode)) return mode.toUpperCase() === "DYNAMIC";
  throw invalidArgument(`The option partitionOverwriteMode cannot be "${mode}". It takes static or dynamic.`);
}

export function checkColumns(columns: readonly Column[]): void {
  if (columns.some(({ type }) => containsKind(type, "object"))) {
    const detail = "These rows are JavaScript objects with no columns to write. State their type with map(fn, Type).";
    throw new FiresteelError("ENCODER_NOT_FOUND", detail);
  }
  checkDistinct(columns.map(({ name }) => name));
}

export function checkDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase())) {
      throw new FiresteelError("COLUMN_ALREADY_EXISTS", `Two columns are named \`${name}\`. Rename or drop one.`);
    }
    seen.add(name.toLowerCase());
  }
}

/** The columns that files hold, and those that folders' names do. */
export function splitColumns<C extends Column>(
  columns: readonly C[],
  names: readonly string[] = [],
): { stored: C[]; partitions: C[] } {
  checkDistinct(names);
  const partitions = names.map((name) => {
    const column = columns.find((candidate) => sameName(candidate.name, name));
    if (column === undefined) {
      const hint = didYouMean(
        name,
        columns.map((candidate) => candidate.name),
      );
      throw new FiresteelError("COLUMN_NOT_DEFINED_IN_TABLE", `There is no column \`${name}\` to partition by.${hint}`);
    }
    if (representationOf(column.type) === "nested" || column.type.kind === "void") {
      const detail = `\`${name}\` is ${typeSql(column.type)}, which cannot name a folder. Partition by a plain column.`;
      throw new FiresteelError("INVALID_PARTITION_COLUMN_DATA_TYPE", detail);
    }
    return column;
  });
  if (names.length > 0 && names.length === columns.length) {
    throw new FiresteelError(
      "ALL_PARTITION_COLUMNS_NOT_ALLOWED",
      "Every column is a partition column. Leave one for the files.",
    );
  }
  return { stored: columns.filter((column) => !partitions.includes(column)), partitions };
}
