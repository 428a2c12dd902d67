import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { TableEntry } from "../../catalog/entries.js";
import { keyOf } from "../../catalog/names.js";
import { type Partition, Partitions } from "../../catalog/partitions.js";
import { verifyTable } from "../../catalog/table-plan.js";
import { STRING } from "../../core/data-types.js";
import { compareStrings } from "../../core/datum.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import { isFormatName } from "../../sources/registry.js";
import type { CommandOf, PartitionChange } from "../../sql/commands/command.js";
import { beginWrite, type StagedWrite } from "../../storage/commit.js";
import { onFile } from "../../storage/file-errors.js";
import { move } from "../../storage/renames.js";
import { noteChange } from "../stale-caches.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { writableLocation } from "./insert.js";

export function partitionsOf({ catalog, action }: CommandRun, table: TableEntry): Partitions {
  return new Partitions(table, catalog.warehouse.locationOf(table), action.settings);
}

function requirePartitioned(table: TableEntry, code: string): void {
  if (table.partitionColumns.length === 0) throw new FiresteelError(code, `\`${keyOf(table)}\` has no partitions.`);
}

export function showPartitions(run: CommandRun, { name, partition }: CommandOf<"ShowPartitions">): ParsedPlan {
  const table = run.catalog.getTable(name, "SHOW PARTITIONS");
  requirePartitioned(table, "INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY");
  const partitions = partitionsOf(run, table);
  const folders = partitions.list(partitions.pattern(partition)).map(({ folder }) => folder);
  return resultOf(
    { partition: STRING },
    folders.sort(compareStrings).map((folder) => [folder]),
  );
}

/** The partitions stay, with no rows. */
export async function truncate(run: CommandRun, { name, partition }: CommandOf<"Truncate">): Promise<void> {
  const table = run.catalog.getTable(name, "TRUNCATE TABLE");
  if (table.location !== undefined || !isFormatName(table.format)) {
    const detail = `\`${keyOf(table)}\` is external, so its rows are not truncated. Use INSERT OVERWRITE.`;
    throw new FiresteelError("UNSUPPORTED_FEATURE.TABLE_OPERATION", detail);
  }
  const partitions = partitionsOf(run, table);
  const pattern = partitions.pattern(partition);
  const folders = foldersOf(
    partition && !pattern.includes(undefined) ? partitions.get(pattern) : partitions.list(pattern),
  );
  await changeFolders(run, table, folders, partition === undefined ? "all" : folders);
}

export async function changePartitions(run: CommandRun, table: TableEntry, change: PartitionChange): Promise<void> {
  requirePartitioned(table, "NOT_A_PARTITIONED_TABLE");
  const partitions = partitionsOf(run, table);
  const taken = (): FiresteelError =>
    new FiresteelError("PARTITIONS_ALREADY_EXIST", `\`${keyOf(table)}\` has that partition already.`);
  switch (change.kind) {
    case "RecoverPartitions":
      return noteChange(partitions.location);
    case "AddPartitions": {
      const wanted = change.specs.map((spec) => partitions.values(spec));
      const missing = wanted.filter((values) => partitions.list(values).length === 0);
      if (missing.length < wanted.length && !change.isLenient) throw taken();
      return changeFolders(run, table, missing.map(partitions.folderOf), []);
    }
    case "DropPartitions": {
      if (table.location !== undefined)
        throw notImplemented("dropping a partition of an external table", "Move its folder away.");
      if (change.specs.flat().some(({ value }) => value === undefined))
        throw partitions.invalid("PARTITION needs values here.");
      const found = change.specs.flatMap((spec) =>
        partitions[change.isLenient ? "list" : "get"](partitions.pattern(spec)),
      );
      return changeFolders(run, table, [], foldersOf(found));
    }
    case "RenamePartition": {
      const values = partitions.values(change.to);
      const [{ folder }] = partitions.get(partitions.values(change.from));
      if (partitions.list(values).length > 0) throw taken();
      const target = join(partitions.location, partitions.folderOf(values));
      await onFile("write", target, () => {
        mkdirSync(dirname(target), { recursive: true });
        if (!move(join(partitions.location, folder), target))
          throw new Error("another write got in the way. Try again.");
      });
      return noteChange(partitions.location);
    }
  }
}

function foldersOf(partitions: readonly Partition[]): string[] {
  return partitions.map(({ folder }) => folder);
}

/** Removes folders of a table and adds empty ones, in one commit. */
async function changeFolders(
  run: CommandRun,
  table: TableEntry,
  added: readonly string[],
  removed: readonly string[] | "all",
): Promise<void> {
  const location = writableLocation(run, table);
  const { confinement } = run.action.settings;
  const write = (await beginWrite(location, removed === "all" ? "overwrite" : "append", {
    confinement,
  })) as StagedWrite;
  try {
    for (const folder of added)
      await onFile("write", location, () => mkdirSync(join(write.folder, folder), { recursive: true }));
    verifyTable(table, run.catalog.warehouse);
    await write.commit(removed === "all" ? [] : removed);
  } finally {
    await write.abort();
  }
  noteChange(location);
}
