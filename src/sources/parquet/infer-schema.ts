import { type DataType, type Field, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { FileSet } from "../format.js";
import { inferStoredSchema } from "../stored/infer-schema.js";
import { leavesOf, typeOfNode } from "./file-schema.js";
import { type Footer, readFooter } from "./footer.js";
import { withIntervals } from "./spark-properties.js";

export function inferSchema(files: FileSet): Promise<Field[]> {
  return inferStoredSchema("Parquet", files, async ({ path }) => schemaOf(await readFooter(path)));
}

function schemaOf({ path, columns, properties }: Footer): DataType {
  for (const column of columns) {
    const leaf = leavesOf(column).find(({ unsupported }) => unsupported !== undefined);
    if (leaf === undefined) continue;
    throw new FiresteelError(
      "PARQUET_TYPE_ILLEGAL",
      `\`${column.name}\` in ${path} holds the Parquet type ${leaf.unsupported}, which Spark SQL lacks. ` +
        `Give a schema() that leaves it out, or that reads it as ${typeSql(typeOfNode(column))}.`,
    );
  }
  return withIntervals(typeOfNode({ kind: "struct", name: "", optional: false, children: columns }), properties);
}
