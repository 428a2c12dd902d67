import { stat } from "node:fs/promises";
import { withPlace } from "../core/call-site.js";
import type { Field } from "../core/data-types.js";
import type { Action } from "../execution/action.js";
import { inferSchema } from "../execution/infer-schema.js";
import type { ParsedRead } from "../plan/parsed-plan.js";
import type { FileSet, Scan } from "../plan/scan.js";
import { loadFormat } from "../sources/registry.js";
import { listFiles } from "../storage/list-files.js";

export type FileTable = Omit<Scan, "columns" | "filters">;

const inferred = new WeakMap<ParsedRead, { readonly version: string; readonly schema: readonly Field[] }>();

/** Lists a read's files as they are now. Their schema is inferred again only if they have changed. */
export async function loadFileTable(read: ParsedRead, action: Action): Promise<FileTable> {
  try {
    const format = await loadFormat(read.format);
    const files = {
      files: await listFiles(read.paths, read.options),
      options: read.options,
      settings: action.settings,
    };
    if (read.schema !== undefined && (read.schemaOrigin === "given" || format.takesSchemaFromRowType)) {
      return { ...files, schema: read.schema, schemaOrigin: read.schemaOrigin };
    }
    const version = await versionOf(files);
    let known = inferred.get(read);
    if (known?.version !== version) {
      known = { version, schema: await inferSchema(read.format, files, action) };
      inferred.set(read, known);
    }
    return { ...files, schema: known.schema, schemaOrigin: "inferred" };
  } catch (error) {
    throw withPlace(error, read.site?.place);
  }
}

async function versionOf({ files, settings }: FileSet): Promise<string> {
  const times = await Promise.all(files.map(({ path }) => stat(path).then(({ mtimeMs }) => mtimeMs, Date.now)));
  return JSON.stringify([files, times, settings.timeZone]);
}
