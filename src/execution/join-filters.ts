import { readDatum } from "../columnar/read.js";
import type { Vector } from "../columnar/vector.js";
import { type Datum, representationOf } from "../core/datum.js";
import { isVolatile } from "../plan/expression-properties.js";
import type { SourceFilter } from "../plan/scan.js";
import type { ReadMonitor } from "../sources/format.js";
import { loadFormat } from "../sources/registry.js";
import { type ProbeStep, type ScanInput, type Step, stepExpressions } from "./job.js";
import type { JoinTable } from "./loop/join-table.js";
import { ScanColumns } from "./scan-columns.js";

/** A filter lists at most this many keys, for row groups and for partition folders. Of more it gives the range. */
const MAX_LISTED = 32;
const MAX_LISTED_PARTITIONS = 4096;

const DROPS_MISSES: readonly ProbeStep["mode"][] = ["inner", "semi", "mark"];

/** The pipeline's scan without the row groups and partition folders in which no row can match its joins' tables. */
export async function narrowedScan(
  input: ScanInput,
  steps: readonly Step[],
  tables: readonly JoinTable[],
  monitor: ReadMonitor,
): Promise<ScanInput> {
  const { rowGroups, partitions } = input.splits;
  const filters = (rowGroups?.read ?? 0) > 1 || (partitions?.read ?? 0) > 1 ? joinFilters(input, steps, tables) : [];
  if (filters.length === 0) return input;
  const scan = { ...input.scan, filters: [...input.scan.filters, ...filters] };
  const splits = await (await loadFormat(input.format)).planScan(scan, monitor);
  input.metrics.narrowed = { rowGroups: splits.rowGroups, partitions: splits.partitions };
  return { ...input, splits };
}

function joinFilters(input: ScanInput, steps: readonly Step[], tables: readonly JoinTable[]): SourceFilter[] {
  const { scan } = input;
  const scanned = new ScanColumns(input);
  const filters: SourceFilter[] = [];
  let probes = 0;
  for (const step of steps) {
    if (stepExpressions(step).some(isVolatile)) break;
    scanned.pass(step);
    if (step.kind !== "Probe") continue;
    const { batch, rows, keyColumns } = tables[probes++];
    for (const [i, { expression, isNullSafe }] of DROPS_MISSES.includes(step.mode) ? step.keys.entries() : []) {
      const position = scanned.positionOf(expression);
      const { type } = expression;
      if (position === undefined || isNullSafe || !["int32", "wide", "string"].includes(representationOf(type)))
        continue;
      const stored = batch.columns[keyColumns[i]];
      const limit = scan.partitioning?.columns.includes(position) ? MAX_LISTED_PARTITIONS : MAX_LISTED;
      const { name, nullable } = scan.schema[position];
      const test = { kind: "Compare", column: name, type, reportsNulls: nullable && !expression.nullable } as const;
      filters.push(...describeKeys(stored, rows, limit).map(([operator, values]) => ({ ...test, operator, values })));
    }
  }
  return filters;
}

/** Tests that each of the first `rows` keys meets, unless it is NULL. */
function describeKeys(keys: Vector, rows: number, maxListed: number): ["in" | ">=" | "<=", Datum[]][] {
  const listed = new Set<Datum>();
  for (let row = 0; row < rows && listed.size <= maxListed; row++) listed.add(readDatum(keys, row));
  if (listed.size <= maxListed) return [["in", [...listed].filter((key) => key !== null)]];
  if (keys.layout !== "number" || keys.large !== null) return [];
  const { values, nulls } = keys;
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = 0; row < rows; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  return [
    [">=", [min]],
    ["<=", [max]],
  ];
}
