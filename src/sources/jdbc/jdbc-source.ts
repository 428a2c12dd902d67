import type { DataSource } from "../data-source.js";
import { databaseOf } from "./connection.js";
import { readTable } from "./read-table.js";
import { writeTable } from "./write-table.js";

export const jdbcSource: Required<DataSource> = {
  open: (request) => readTable(databaseOf(request.options), request),
  write: (request) => writeTable(databaseOf(request.options), request),
};
