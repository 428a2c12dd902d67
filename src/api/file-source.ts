import { structType } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import { Action } from "../execution/action.js";
import { sourceScan } from "../plan/build-plan.js";
import type { ParsedRead } from "../plan/parsed-plan.js";
import { openTable } from "../sources/adapter/opened-table.js";
import { engineFilter, pageDecoder } from "../sources/adapter/values.js";
import type { DataSource, SourcePartition, SourceRequest } from "../sources/data-source.js";
import { loadFormat } from "../sources/registry.js";
import { loadFileTable } from "./file-tables.js";
import type { SessionState } from "./session-state.js";
import { saveFiles } from "./write-files.js";

/**
 * A file format as a `DataSource`, with a partition for each split. When a query names the format itself, the engine
 * runs the same splits on its threads instead, and makes no JavaScript values of them.
 */
export function fileSource(name: string, state: SessionState): Required<DataSource> {
  const begin = ({ options: { path, ...options }, timeZone, signal }: SourceRequest) => {
    if (!path) throw invalidArgument(`The format "${name}" needs the option path.`);
    return { path, options, action: new Action({ ...state.settings, timeZone }, signal) };
  };
  return {
    async open(request) {
      const { path, options, action } = begin(request);
      const schema = request.schema?.fields;
      const schemaOrigin = schema === undefined ? "inferred" : "given";
      const read: ParsedRead = { kind: "Read", format: name, paths: [path], options, schema, schemaOrigin };
      const table = await loadFileTable(read, action);
      const format = await loadFormat(name);
      const monitor = { countBytes: () => undefined, warn: action.warn };
      return {
        schema: structType(table.schema),
        async scan({ columns: names, filters }) {
          const columns = table.schema.flatMap((column, i) => (names.includes(column.name) ? [i] : []));
          const scan = {
            ...table,
            columns,
            filters: filters.flatMap((each) => engineFilter(each, table.schema) ?? []),
          };
          const decode = pageDecoder(columns.map((i) => table.schema[i]));
          const { splits, rows } = await format.planScan(scan, monitor);
          const partitions: SourcePartition[] = [];
          for await (const { detail } of splits) {
            partitions.push(async function* () {
              for await (const batch of format.read({ ...scan, files: [] }, detail, monitor)) yield decode(batch);
            });
          }
          return { partitions, estimatedRows: rows };
        },
      };
    },
    async write(request) {
      const { path, options, action } = begin(request);
      const rows = { schema: request.schema, scan: () => ({ partitions: [() => request.pages] }) };
      const table = await openTable(name, { open: () => rows }, request, action.settings);
      await saveFiles(sourceScan(name, table), { format: name, path, mode: request.mode, options }, action);
    },
  };
}
