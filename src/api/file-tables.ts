import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { sameName } from "../analyzer/lookup.js";
import { withPlace } from "../core/call-site.js";
import type { Field } from "../core/data-types.js";
import type { Settings } from "../core/settings.js";
import type { Action } from "../execution/action.js";
import { inferSchema } from "../execution/infer-schema.js";
import type { ParsedRead } from "../plan/parsed-plan.js";
import type { Scan } from "../plan/scan.js";
import { discoverPartitions } from "../sources/partitions/discovery.js";
import { loadFormat } from "../sources/registry.js";
import { type ListedFile, listFiles } from "../storage/list-files.js";
import { admitRead } from "./restrictions.js";

export type FileTable = Omit<Scan, "columns" | "filters">;

const inferred = new WeakMap<ParsedRead, { readonly version: string; readonly schema: readonly Field[] }>();

/** Lists a read's files as they are now. Their schema is inferred again only if they have changed. */
export async function loadFileTable(read: ParsedRead, action: Action): Promise<FileTable> {
  try {
    read.table?.verify();
    const { settings } = action;
    const format = await loadFormat(read.format);
    const listed = await listFiles(read.paths, read.options, admitRead(read, settings));
    const declared = read.schemaOrigin === "given" || format.takesSchemaFromRowType ? read.schema : undefined;
    const { files, columns } = discoverPartitions(listed, settings, read.schema, read.table?.partitionColumns);
    const fileSet = { files, options: read.options, settings };
    if (declared !== undefined) {
      const stored = declared.filter(({ name }) => !columns.some((column) => sameName(column.name, name)));
      const kept = read.table?.statistics;
      const analysis = kept && kept.files === (await digestOf(listed)) ? kept : undefined;
      return {
        ...fileSet,
        ...layoutOf(stored, columns),
        analysis,
        buckets: read.table?.buckets,
        schemaOrigin: read.schemaOrigin,
      };
    }
    const version = await versionOf(listed, settings);
    let known = inferred.get(read);
    if (known?.version !== version) {
      known = { version, schema: await inferSchema(read.format, fileSet, action) };
      inferred.set(read, known);
    }
    return { ...fileSet, ...layoutOf(known.schema, columns), schemaOrigin: "inferred" };
  } catch (error) {
    throw withPlace(error, read.site?.place);
  }
}

/** Partition columns come last, unless the files have them too: then they keep their place, with the folders' values. */
function layoutOf(stored: readonly Field[], partitionColumns: readonly Field[]): Pick<Scan, "schema" | "partitioning"> {
  if (partitionColumns.length === 0) return { schema: stored };
  const schema = [...stored];
  const columns = partitionColumns.map((column) => {
    const found = stored.findIndex(({ name }) => sameName(name, column.name));
    const position = found < 0 ? schema.length : found;
    schema[position] = column;
    return position;
  });
  return { schema, partitioning: { columns, storedColumns: stored.length } };
}

async function timeOf({ path, remote }: ListedFile): Promise<unknown> {
  return remote?.version ?? (await stat(path).then(({ mtimeMs }) => mtimeMs, Date.now));
}

async function versionOf(files: readonly ListedFile[], settings: Settings): Promise<string> {
  const stampOf = async (file: ListedFile): Promise<unknown> => [file.path, file.size, await timeOf(file)];
  return JSON.stringify([await Promise.all(files.map(stampOf)), settings.timeZone]);
}

/** Changes when a table's files do, but not when its folder is renamed. */
export async function digestOf(files: readonly ListedFile[]): Promise<string> {
  const stamps = files.map(async (file) => [file.partition, basename(file.path), file.size, await timeOf(file)]);
  return createHash("sha256")
    .update(JSON.stringify(await Promise.all(stamps)))
    .digest("hex");
}
