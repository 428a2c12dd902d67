import * as arrow from "apache-arrow";
import type { Field } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Batch } from "../vector.js";
import { arrowSchema } from "./arrow-types.js";
import { toRecordBatch } from "./to-arrow.js";

/** The table shares no memory with the batches, which may belong to a cache. */
export async function toTable(
  fields: readonly Field[],
  batches: AsyncIterable<Batch> | Iterable<Batch>,
): Promise<arrow.Table> {
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.size === names.add(name).size) {
      const detail = `Two columns are named \`${name}\`, which apache-arrow cannot tell apart. Rename or drop one.`;
      throw new FiresteelError("COLUMN_ALREADY_EXISTS", detail);
    }
  }
  const schema = arrowSchema(fields);
  const writer = new arrow.RecordBatchStreamWriter().reset(undefined, schema);
  for await (const batch of batches) writer.write(toRecordBatch(batch, schema));
  return arrow.tableFromIPC(writer.finish().toUint8Array(true));
}
