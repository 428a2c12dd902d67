import type { FileFormat } from "../format.js";
import { inferSchema } from "./infer-schema.js";
import { planScan } from "./plan-scan.js";
import { planWrite } from "./plan-write.js";
import { type RowGroupSplit, readRowGroup } from "./read-row-group.js";

export const parquetFormat: FileFormat<RowGroupSplit> = {
  takesSchemaFromRowType: false,
  inferSchema,
  planScan,
  read: (_scan, split, monitor) => readRowGroup(split, monitor),
  planWrite,
  // The writer brings in apache-arrow, which reading does without.
  createWriter: async (path, request) => (await import("./parquet-writer.js")).createParquetWriter(path, request),
};
