export type { Catalog, TableOptions } from "./api/catalog.js";
export type { ColumnInfo, DatabaseInfo, FunctionInfo, TableInfo } from "./api/catalog-info.js";
export type { Column, ColumnOrName, Operand } from "./api/column.js";
export type { LocalData } from "./api/create-data-frame.js";
export type { DataFrameNaFunctions, Filler } from "./api/data-frame-na-functions.js";
export type { DataFrameReader } from "./api/data-frame-reader.js";
export type { DataFrameStatFunctions } from "./api/data-frame-stat-functions.js";
export type { DataFrameWriter, SaveMode } from "./api/data-frame-writer.js";
export type { DataFrame, Dataset } from "./api/dataset.js";
export type { QueryExecution } from "./api/dataset-actions.js";
export type { ExplainMode } from "./api/explain.js";
export type { JoinName } from "./api/join-types.js";
export type { KeyValueGroupedDataset } from "./api/key-value-grouped-dataset.js";
export type { ExecutionListenerManager } from "./api/listener-manager.js";
export type { LiteralValue } from "./api/literals.js";
export type { RDD, SparkContext } from "./api/rdd.js";
export type { RelationalGroupedDataset } from "./api/relational-grouped-dataset.js";
export type { RuntimeConfig } from "./api/runtime-config.js";
export * from "./api/schema.js";
export type { SessionBuilder } from "./api/session-builder.js";
export type { SourceRegistry } from "./api/source-registry.js";
export { SparkSession, type SqlParameters } from "./api/spark-session.js";
export type { ActionOptions } from "./api/start-query.js";
export type { SchemaOrDdl, TypeOrDdl } from "./api/type-arguments.js";
export type { UdfRegistration, UserDefinedFunction } from "./api/udf.js";
export type { Rejected, Validation } from "./api/validation.js";
export { Window, type WindowSpec } from "./api/window.js";
export type { WindowedDataset } from "./api/windowed-dataset.js";
export type { DataType } from "./core/data-types.js";
export { Decimal, type DecimalLike } from "./core/decimal.js";
export { FiresteelError } from "./core/errors.js";
export { Row } from "./core/row.js";
export { type CaseClass, type CaseClassConstructor, type CaseClassInstance, caseClass } from "./encoders/case-class.js";
export { Encoders } from "./encoders/encoders.js";
export { decimal, double } from "./encoders/field-types.js";
export type { RowType } from "./encoders/row-type.js";
export type { Aggregates, Aggregator, Group } from "./lambda/groups/group.js";
export type { WindowView } from "./lambda/groups/window-view.js";
export type * from "./monitor/listener.js";
export type {
  DataSource,
  FilterValue,
  OpenRequest,
  SaveRequest,
  ScanFilter,
  ScanRequest,
  SourcePage,
  SourcePartition,
  SourceRequest,
  SourceScan,
  SourceTable,
} from "./sources/data-source.js";
