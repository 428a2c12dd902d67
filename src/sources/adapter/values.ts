/** Between the engine's batches and filters, and the plain values of a `DataSource`. */
import { fromArrow, isArrowTable } from "../../columnar/from-arrow.js";
import type { Batch } from "../../columnar/vector.js";
import { BIGINT, type DataType, type Field, sameType, structType, typeSql, withNulls } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Row } from "../../core/row.js";
import { ROW_SHAPE } from "../../core/shape.js";
import { batchDecoderFor, decoderFor } from "../../encoders/decode.js";
import { encodeBatches } from "../../encoders/encode.js";
import { structEncoder } from "../../encoders/encode-by-type.js";
import { shapeOfType } from "../../encoders/shape-types.js";
import type { SourceFilter } from "../../plan/scan.js";
import type { FilterValue, ScanFilter, SourcePage } from "../data-source.js";

/** The type whose values in a `Row` are what a source is given: a `Date` would lose the microseconds. */
function withMicros(type: DataType): DataType {
  switch (type.kind) {
    case "timestamp":
    case "timestamp_ntz":
      return BIGINT;
    case "array":
      return { ...type, element: withMicros(type.element) };
    case "map":
      return { ...type, key: withMicros(type.key), value: withMicros(type.value) };
    case "struct":
      return structType(type.fields.map(fieldWithMicros));
    default:
      return type;
  }
}

function fieldWithMicros({ name, type, nullable }: Field): Field {
  return { name, type: withMicros(type), nullable };
}

export function pageDecoder(fields: readonly Field[]): (batch: Batch) => Row[] {
  return batchDecoderFor(ROW_SHAPE, fields.map(fieldWithMicros)) as (batch: Batch) => Row[];
}

export function pageEncoder(
  source: string,
  fields: readonly Field[],
  batchRows: number,
): (page: SourcePage) => Batch[] {
  const encode = structEncoder(
    { fields: fields.map(({ name, type }) => ({ name, type: withNulls(type), nullable: true })) },
    "",
  );
  return (page) => {
    try {
      if (isArrowTable(page)) return arrowBatches(page, fields, batchRows);
      if (Array.isArray(page)) return encodeBatches(page, fields, encode, batchRows);
      throw new FiresteelError("DATA_SOURCE_INVALID_RETURN_TYPE", "A page is an array of rows, or an Arrow table.");
    } catch (error) {
      if (!(error instanceof FiresteelError)) throw error;
      throw new FiresteelError(error.code, `The source "${source}" gave a page that does not fit. ${error.detail}`);
    }
  };
}

function arrowBatches(
  table: Exclude<SourcePage, readonly object[]>,
  fields: readonly Field[],
  batchRows: number,
): Batch[] {
  const { schema, batches } = fromArrow(table, batchRows);
  const positions = fields.map(({ name, type }) => {
    const position = schema.findIndex((column) => column.name === name && sameType(column.type, type));
    if (position >= 0) return position;
    throw new FiresteelError("DATA_SOURCE_RETURN_SCHEMA_MISMATCH", `It has no ${typeSql(type)} column \`${name}\`.`);
  });
  return batches.map(({ length, columns }) => ({ length, columns: positions.map((i) => columns[i]) }));
}

export function publicFilter(filter: SourceFilter): ScanFilter {
  switch (filter.kind) {
    case "And":
    case "Or":
      return { op: filter.kind === "And" ? "and" : "or", filters: filter.filters.map(publicFilter) };
    case "IsNull":
    case "IsNotNull":
      return { op: filter.kind === "IsNull" ? "isNull" : "isNotNull", column: filter.column };
    case "Compare": {
      const { column, operator: op } = filter;
      const type = withMicros(filter.type);
      const values = filter.values.map(decoderFor(shapeOfType(type, false), type, column)) as FilterValue[];
      const test = (op === "in" ? { op, column, values } : { op, column, value: values[0] }) as ScanFilter;
      return filter.reportsNulls ? { op: "or", filters: [test, { op: "isNull", column }] } : test;
    }
  }
}

/** The reverse of `publicFilter`. It gives nothing for a filter that it does not know. */
export function engineFilter(filter: ScanFilter, schema: readonly Field[]): SourceFilter | undefined {
  if ("filters" in filter) {
    const filters = filter.filters.flatMap((each) => engineFilter(each, schema) ?? []);
    return filters.length < filter.filters.length ? undefined : { kind: filter.op === "and" ? "And" : "Or", filters };
  }
  const found = schema.find(({ name }) => name === filter.column);
  if (found === undefined) return undefined;
  const { name: column, type } = found;
  if (!("value" in filter || "values" in filter))
    return { kind: filter.op === "isNull" ? "IsNull" : "IsNotNull", column };
  const encode = structEncoder({ fields: [found] }, "");
  const values = (filter.op === "in" ? filter.values : [filter.value]).flatMap((value) => encode([value]));
  return { kind: "Compare", column, type, operator: filter.op, values, reportsNulls: false };
}
