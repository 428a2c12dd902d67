import { vectorOf } from "../../columnar/builders.js";
import { takeVector } from "../../columnar/take.js";
import { dictionaryVector, type Vector } from "../../columnar/vector.js";
import type { DataType } from "../../core/data-types.js";
import { compareDatums, type Datum, datumKey } from "../../core/datum.js";
import { mergeStatistics, statisticsOfValues } from "../../plan/statistics.js";
import type { DataFile, FileFormat, Scan, ScanPlan, SourceFilter, Split } from "../format.js";
import { PartitionedWriter } from "./partitioned-writer.js";
import { nthPart, RollingWriter } from "./rolling-writer.js";

interface PartitionSplit {
  readonly values: readonly Datum[];
  readonly inner: unknown;
}

/** The format, able to read and write partition folders. The files of a folder that the filters rule out are never opened. */
export function withPartitions(format: FileFormat): FileFormat {
  return {
    ...format,

    async planScan(scan, monitor) {
      if (scan.partitioning === undefined) return format.planScan(scan, monitor);
      const positions = new Map(scan.partitioning.columns.map((column, i) => [scan.schema[column].name, i]));
      const partitions = groupByPartition(scan.files);
      const stored = storedScan(scan);
      const plans: [readonly Datum[], ScanPlan][] = [];
      for (const { values, files } of partitions) {
        if (!scan.filters.every((filter) => mayMatch(filter, (name) => values[positions.get(name) ?? -1]))) continue;
        plans.push([values, await format.planScan({ ...stored, files }, monitor)]);
      }
      const sum = (count: (plan: ScanPlan) => number | undefined): number =>
        plans.reduce((total, [, plan]) => total + (count(plan) ?? 0), 0);
      const rowGroups = { total: sum((plan) => plan.rowGroups?.total), read: sum((plan) => plan.rowGroups?.read) };
      return {
        splits: { [Symbol.asyncIterator]: () => splitsOf(plans) },
        rows: sum((plan) => plan.rows),
        rowGroups: rowGroups.total > 0 ? rowGroups : undefined,
        partitions: { total: partitions.length, read: plans.length },
        statisticsOf(column) {
          const position = positions.get(column.name);
          if (position !== undefined) return statisticsOfValues(plans.map(([values]) => values[position]));
          return mergeStatistics(plans.map(([, plan]) => [plan.rows, plan.statisticsOf?.(column) ?? {}]));
        },
      };
    },

    read: (scan, detail, monitor) =>
      scan.partitioning === undefined
        ? format.read(scan, detail, monitor)
        : readPartition(format, scan, detail, monitor),

    async createWriter(path, request) {
      if (request.partitionColumns?.length || request.hasBuckets) return new PartitionedWriter(format, path, request);
      if (request.maxRowsPerFile === undefined) return format.createWriter(path, request);
      let files = 0;
      return new RollingWriter(() => format.createWriter(nthPart(path, files++), request), request.maxRowsPerFile);
    },
  };
}

async function* readPartition(
  format: FileFormat,
  ...[scan, detail, monitor]: Parameters<FileFormat["read"]>
): ReturnType<FileFormat["read"]> {
  const { values, inner } = detail as PartitionSplit;
  const positions = scan.columns.map((column) => scan.partitioning?.columns.indexOf(column) ?? -1);
  for await (const { length, columns } of format.read(storedScan(scan), inner, monitor)) {
    let next = 0;
    const columnOf = (position: number, i: number): Vector =>
      position < 0 ? columns[next++] : repeated(scan.schema[scan.columns[i]].type, values[position], length);
    yield { length, columns: positions.map(columnOf) };
  }
}

function repeated(type: DataType, value: Datum, length: number): Vector {
  const single = vectorOf(type, [value]);
  const zeros = new Int32Array(length);
  return single.layout === "bytes" && single.isText && value !== null
    ? dictionaryVector(zeros, single)
    : takeVector(single, zeros);
}

async function* splitsOf(plans: readonly [readonly Datum[], ScanPlan][]): AsyncGenerator<Split<PartitionSplit>> {
  for (const [values, plan] of plans) {
    for await (const split of plan.splits) yield { ...split, detail: { values, inner: split.detail } };
  }
}

function groupByPartition(files: readonly DataFile[]): { values: readonly Datum[]; files: DataFile[] }[] {
  const groups = new Map<string, { values: readonly Datum[]; files: DataFile[] }>();
  for (const { partitionValues: values = [], ...file } of files) {
    const key = datumKey(values);
    if (groups.get(key)?.files.push(file) === undefined) groups.set(key, { values, files: [file] });
  }
  return [...groups.values()];
}

/** The scan as the format sees it. */
function storedScan({ partitioning, ...scan }: Scan): Scan {
  const positions = partitioning?.columns ?? [];
  const names = new Set(positions.map((column) => scan.schema[column].name));
  const isStored = (filter: SourceFilter): boolean =>
    "column" in filter ? !names.has(filter.column) : filter.filters.every(isStored);
  return {
    ...scan,
    schema: scan.schema.slice(0, partitioning?.storedColumns),
    columns: scan.columns.filter((column) => !positions.includes(column)),
    filters: scan.filters.filter(isStored),
  };
}

/** `knownValue` gives `undefined` for a column that is not a partition column. */
function mayMatch(filter: SourceFilter, knownValue: (column: string) => Datum | undefined): boolean {
  if (!("column" in filter))
    return filter.filters[filter.kind === "And" ? "every" : "some"]((part) => mayMatch(part, knownValue));
  const value = knownValue(filter.column);
  if (value === undefined) return true;
  if (filter.kind !== "Compare") return (value === null) === (filter.kind === "IsNull");
  if (value === null) return filter.reportsNulls;
  if (filter.operator === "startsWith") return (value as string).startsWith(filter.values[0] as string);
  const signs = { "=": [0], in: [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] }[filter.operator];
  return filter.values.some((other) => signs.includes(Math.sign(compareDatums(value, other))));
}
