import type { Field } from "../../core/data-types.js";
import { mergeStatistics, type StoredStatistics } from "../../plan/statistics.js";
import type { Scan, ScanPlan, Split } from "../format.js";
import { mapFiles } from "../stored/reading.js";
import { type Binding, bindColumn, boundLeaves } from "./binding.js";
import { type Footer, readFooter } from "./footer.js";
import { groupStatistics } from "./group-statistics.js";
import { mayMatch } from "./pruning.js";
import type { RowGroupSplit } from "./read-row-group.js";

/** One split for each row group that the filters leave. */
export async function planScan(scan: Scan): Promise<ScanPlan<RowGroupSplit>> {
  const footers = await mapFiles(scan.files, ({ path }) => readFooter(path));
  const splits = footers.flatMap((footer) => splitsOf(footer, scan));
  const total = footers.reduce((count, { rowGroups }) => count + rowGroups.length, 0);
  const byPath = new Map(footers.map((footer) => [footer.path, footer]));
  const statisticsOf = (column: Field): StoredStatistics =>
    mergeStatistics(
      splits.map(({ path, rows, detail }) => {
        const group = (byPath.get(path) as Footer).rowGroups[detail.index];
        return [rows, groupStatistics(group, detail.columns.find(({ name }) => name === column.name)?.binding)];
      }),
    );
  return {
    splits,
    rows: splits.reduce((sum, { rows }) => sum + rows, 0),
    rowGroups: { total, read: splits.length },
    statisticsOf,
  };
}

function splitsOf(footer: Footer, { schema, columns, filters, readTypes }: Scan): Split<RowGroupSplit>[] {
  const bindings = new Map<Field, Binding>();
  function bind(column: Field): Binding {
    if (!bindings.has(column)) bindings.set(column, bindColumn(footer, column));
    return bindings.get(column) as Binding;
  }
  function bindName(name: string): Binding | undefined {
    const column = schema.find((candidate) => candidate.name === name);
    return column && bind(column);
  }

  const { path, version } = footer;
  return footer.rowGroups.flatMap((group, index) => {
    if (!filters.every((filter) => mayMatch(filter, group, bindName))) return [];
    const wanted = columns.map((position) => {
      const binding = bindings.get(schema[position]) ?? bindColumn(footer, schema[position], readTypes?.get(position));
      bindings.set(schema[position], binding);
      return {
        name: schema[position].name,
        binding,
        chunks: boundLeaves(binding).map((leaf) => group.chunks[leaf.index]),
      };
    });
    return [{ rows: group.rows, path, detail: { path, version, index, rows: group.rows, columns: wanted } }];
  });
}
