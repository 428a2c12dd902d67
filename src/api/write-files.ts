import { sameName } from "../analyzer/lookup.js";
import { containsKind, type Field, typeSql } from "../core/data-types.js";
import { representationOf } from "../core/datum.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { SETTINGS } from "../core/settings.js";
import type { Action } from "../execution/action.js";
import { executeWrite, type WriteTarget } from "../execution/execute.js";
import { optimize } from "../optimizer/optimize.js";
import { passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { Buckets, Options } from "../plan/scan.js";
import { partitionKey } from "../sources/partitions/partition-key.js";
import { isSet } from "../storage/listing.js";
import { withBucketNumbers } from "./buckets.js";
import { asSingleFile } from "./single-file.js";
import { noteChange } from "./stale-caches.js";

type Column = Pick<Field, "name" | "type">;

export interface FileTarget extends Omit<WriteTarget, "request"> {
  readonly options: Options;
  readonly partitionColumns?: readonly string[];
  readonly buckets?: Buckets;
}

/** Writes the rows of an analyzed plan to a folder. */
export function writeFiles(
  plan: LogicalPlan,
  { options, partitionColumns, buckets, ...target }: FileTarget,
  action: Action,
): Promise<void> {
  checkColumns(plan.output);
  const { stored, partitions } = splitColumns(plan.output, partitionColumns);
  const ordered = partitions.length === 0 ? plan : project(plan, [...stored, ...partitions].map(passThrough));
  const fieldOf = ({ name, type, nullable }: Field): Field => ({ name, type, nullable });
  const { settings } = action;
  const request = {
    schema: stored.map(fieldOf),
    partitionColumns: partitions.map(fieldOf),
    hasBuckets: buckets !== undefined,
    maxRowsPerFile: target.isSingleFile ? undefined : maxRowsPerFile(options, action),
    options,
    settings,
  };
  const rows = buckets === undefined ? ordered : withBucketNumbers(ordered, buckets, partitionColumns, settings);
  return executeWrite(optimize(rows, settings), { ...target, request }, action);
}

/** Like `writeFiles`, where the options may ask for a single file or a dynamic overwrite. Caches of the path go stale. */
export async function saveFiles(plan: LogicalPlan, target: FileTarget, action: Action): Promise<void> {
  const { mode, options, partitionColumns = [], buckets } = target;
  const isPartitioned = partitionColumns.length > 0;
  if (!isSet(options, "singleFile")) {
    const isDynamic = mode === "overwrite" && isPartitioned && overwritesDynamically(options, action);
    const replacesPartitions = isDynamic ? partitionKey(plan.output, action.settings.timeZone) : undefined;
    await writeFiles(plan, { ...target, replacesPartitions }, action);
  } else if (isPartitioned || buckets !== undefined || options.maxrecordsperfile !== undefined) {
    throw invalidArgument(
      "A single file cannot be split by partitionBy, bucketBy or maxRecordsPerFile. Leave one out.",
    );
  } else {
    await writeFiles(...(await asSingleFile(plan, target, action)), action);
  }
  noteChange(target.path);
}

function maxRowsPerFile({ maxrecordsperfile: text }: Options, { settings }: Action): number | undefined {
  const rows = text === undefined ? settings.maxRecordsPerFile : SETTINGS.maxRecordsPerFile.parse(text);
  if (rows === undefined)
    throw invalidArgument(`The option maxRecordsPerFile cannot be "${text}". It takes an integer.`);
  return rows > 0 ? rows : undefined;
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
    throw new FiresteelError("FIRESTEEL_NO_SCHEMA", detail);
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
