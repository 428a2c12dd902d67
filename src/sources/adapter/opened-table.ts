import { type Field, sameType, structType, typeName, withNulls } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import type { OpenedTable } from "../../plan/scan.js";
import { parseSchema } from "../../text/ddl.js";
import type { DataSource, OpenRequest } from "../data-source.js";
import { readPartitions } from "./read-partitions.js";
import { pageEncoder, publicFilter } from "./values.js";

/** A source that does not say is taken to be large, so that a join builds its table from the other side. */
const UNKNOWN_ROWS = 1_000_000;

/** Waiting on a server takes no thread, so even one thread reads this many partitions at once. */
const MIN_WIDTH = 4;

/** Opens a source's table, and puts it in the engine's terms. */
export async function openTable(
  name: string,
  source: DataSource,
  request: OpenRequest,
  settings: Settings,
): Promise<OpenedTable> {
  if (source.open === undefined)
    throw new FiresteelError("UNSUPPORTED_FEATURE.TABLE_OPERATION", `The source "${name}" can only be written to.`);
  const malformed = (detail: string): FiresteelError =>
    new FiresteelError("DATA_SOURCE_INVALID_RETURN_TYPE", `In the source "${name}", ${detail}.`);
  const table = await source.open(request);
  const fields = typeof table?.schema === "string" ? parseSchema(table.schema) : table?.schema?.fields;
  if (!Array.isArray(fields) || typeof table.scan !== "function") throw malformed("open() must give { schema, scan }");
  const schema = fields.map(({ name, type }: Field) => ({ name, type: withNulls(type), nullable: true }));
  if (request.schema !== undefined && !sameType(structType(schema), request.schema)) {
    const detail = `The source "${name}" has the columns ${typeName(structType(schema))}, not ${typeName(request.schema)}. Leave the schema out.`;
    throw new FiresteelError("DATA_SOURCE_TABLE_SCHEMA_MISMATCH", detail);
  }
  return {
    schema,
    async plan({ columns, filters }, limit) {
      const wanted = columns.map((i) => schema[i]);
      const scan = await table.scan({
        columns: wanted.map(({ name }) => name),
        filters: filters.map(publicFilter),
        limit,
      });
      if (!Array.isArray(scan?.partitions) || !scan.partitions.every((each) => typeof each === "function"))
        throw malformed("scan() must give { partitions }, an array of functions");
      const encode = pageEncoder(name, wanted, settings.morselRows);
      return {
        rows: scan.estimatedRows ?? limit ?? UNKNOWN_ROWS,
        description: scan.description,
        batches: (signal) => readPartitions(scan.partitions, encode, Math.max(MIN_WIDTH, settings.threads), signal),
      };
    },
  };
}
