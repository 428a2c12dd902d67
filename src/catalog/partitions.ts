import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Field, STRING } from "../core/data-types.js";
import { compareDatums, type Datum } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { casterOf } from "../functions/cast/caster.js";
import { partitionValueParser } from "../sources/partitions/discovery.js";
import { parseFolderName, partitionNamer } from "../sources/partitions/folder-names.js";
import type { PartitionSpec } from "../sql/commands/command.js";
import { checkReached } from "../storage/confinement.js";
import { fileError, hasErrno } from "../storage/file-errors.js";
import { physicalPath } from "../storage/local-path.js";
import { despiteSwaps, finishSwaps } from "../storage/swap.js";
import { fieldOf } from "./columns.js";
import type { TableEntry } from "./entries.js";
import { keyOf } from "./names.js";

export interface Partition {
  /** Relative to the table's folder. */
  readonly folder: string;
  readonly values: readonly Datum[];
}

/** For each partition column, the value that a PARTITION clause gives it, if any. */
export type PartitionPattern = readonly (Datum | undefined)[];

/** The partitions of a table are its folders: the catalog does not list them. */
export class Partitions {
  readonly columns: readonly Field[];
  /** The folder for the values of the first partition columns. */
  readonly folderOf: (values: readonly Datum[]) => string;

  constructor(
    private readonly table: TableEntry,
    readonly location: string,
    private readonly settings: Settings,
  ) {
    this.columns = table.columns.slice(table.columns.length - table.partitionColumns.length).map(fieldOf);
    this.folderOf = partitionNamer(this.columns, settings.timeZone);
  }

  /** Those that match, in `root` if it is given. Empty ones count. */
  list(pattern: PartitionPattern = [], root = this.location): Partition[] {
    checkReached(this.location, this.settings.confinement);
    try {
      finishSwaps(dirname(physicalPath(this.location)));
      let found: Partition[] = [{ folder: "", values: [] }];
      for (const [i, column] of this.columns.entries()) {
        const parse = partitionValueParser(column, this.settings);
        const wanted = pattern[i];
        found = found.flatMap(({ folder, values }) =>
          foldersFor(column, join(root, folder)).flatMap((name) => {
            const value = parse(parseFolderName(name).text);
            if (wanted !== undefined && compareDatums(value, wanted) !== 0) return [];
            checkReached(join(root, folder, name), this.settings.confinement);
            return { folder: join(folder, name), values: [...values, value] };
          }),
        );
      }
      return found;
    } catch (error) {
      throw fileError("read", root, error);
    }
  }

  /** Like `list`, where finding none is an error. */
  get(pattern: PartitionPattern): Partition[] {
    const found = this.list(pattern);
    if (found.length > 0) return found;
    throw new FiresteelError(
      "PARTITIONS_NOT_FOUND",
      `\`${keyOf(this.table)}\` has no such partition. SHOW PARTITIONS lists them.`,
    );
  }

  pattern(spec: PartitionSpec = []): PartitionPattern {
    const pattern: (Datum | undefined)[] = this.columns.map(() => undefined);
    for (const { column, value } of spec) {
      const at = this.columns.findIndex(({ name }) => name.toLowerCase() === column.toLowerCase());
      if (at < 0)
        throw new FiresteelError(
          "PARTITIONS_NOT_FOUND",
          `\`${column}\` is not a partition column. ${this.described()}`,
        );
      if (value === "") throw this.invalid(`The value for \`${column}\` is empty.`);
      const mode = this.settings.storeAssignmentPolicy === "LEGACY" ? "legacy" : "ansi";
      if (value !== undefined)
        pattern[at] = casterOf(STRING, this.columns[at].type, mode, this.settings.timeZone)(value);
    }
    return pattern;
  }

  /** The values of a clause that names one partition. */
  values(spec: PartitionSpec): readonly Datum[] {
    const pattern = this.pattern(spec);
    if (pattern.includes(undefined)) throw this.invalid("PARTITION needs a value for each partition column here.");
    return pattern as readonly Datum[];
  }

  invalid(cause: string): FiresteelError {
    return new FiresteelError("INVALID_PARTITION_OPERATION", `${cause} ${this.described()}`);
  }

  private described(): string {
    const { partitionColumns: names } = this.table;
    return `\`${keyOf(this.table)}\` is ${names.length === 0 ? "not partitioned" : `partitioned by (${names.join(", ")})`}.`;
  }
}

function foldersFor(column: Field, parent: string): string[] {
  const isWanted = (name: string): boolean =>
    name.includes("=") && parseFolderName(name).column.toLowerCase() === column.name.toLowerCase();
  try {
    return despiteSwaps(parent, () =>
      readdirSync(parent).filter((name) => isWanted(name) && statSync(join(parent, name)).isDirectory()),
    );
  } catch (error) {
    if (hasErrno(error, "ENOENT")) return [];
    throw error;
  }
}
