import { sameName } from "../analyzer/lookup.js";
import { type Field, INT } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import { checkOrderable } from "../functions/mismatch.js";
import { resolveCall } from "../functions/registry.js";
import { literal, named, passThrough } from "../plan/build-expression.js";
import { project, sort } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { Buckets } from "../plan/scan.js";

/** A bucket's number has five digits in a file's name. */
const MAX_BUCKETS = 100_000;

/** The columns that choose a row's bucket, and those that order it. Throws if these buckets cannot be written. */
export function bucketColumns<C extends Pick<Field, "name" | "type">>(
  { count, columns, sortColumns }: Buckets,
  available: readonly C[],
  partitionColumns: readonly string[] = [],
): { keys: C[]; order: C[] } {
  if (!Number.isInteger(count) || count < 1 || count > MAX_BUCKETS) {
    throw new FiresteelError("INVALID_BUCKET_COUNT", `There cannot be ${count} buckets. Use 1 to ${MAX_BUCKETS}.`);
  }
  const find = (name: string, verb: string): C => {
    if (partitionColumns.some((other) => sameName(other, name))) {
      const code = verb === "bucket" ? "BUCKET_COLUMN_IN_PARTITION_COLUMNS" : "SORT_COLUMN_IN_PARTITION_COLUMNS";
      throw new FiresteelError(code, `\`${name}\` has one value in each partition. Do not ${verb} by it too.`);
    }
    const column = available.find((candidate) => sameName(candidate.name, name));
    if (column === undefined) {
      const hint = didYouMean(
        name,
        available.map((candidate) => candidate.name),
      );
      throw new FiresteelError("COLUMN_NOT_DEFINED_IN_TABLE", `There is no column \`${name}\` to ${verb} by.${hint}`);
    }
    checkOrderable(`${verb}By`, column.type);
    return column;
  };
  return { keys: columns.map((name) => find(name, "bucket")), order: sortColumns.map((name) => find(name, "sort")) };
}

/** The rows in the buckets' order, each followed by its bucket, which is Spark's: `pmod(hash(keys), count)`. */
export function withBucketNumbers(
  plan: LogicalPlan,
  buckets: Buckets,
  partitionColumns: readonly string[] | undefined,
  settings: Settings,
): LogicalPlan {
  const { keys, order } = bucketColumns(buckets, plan.output, partitionColumns);
  const number = resolveCall("pmod", [resolveCall("hash", keys, settings), literal(buckets.count, INT)], settings);
  const sorted = sort(
    plan,
    order.map((expression) => ({ expression, descending: false, nullsFirst: true })),
  );
  return project(sorted, [...plan.output.map(passThrough), named("bucket", number)]);
}
