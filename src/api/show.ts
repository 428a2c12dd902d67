import { inspect } from "node:util";
import { readDatums } from "../columnar/read.js";
import type { Batch } from "../columnar/vector.js";
import { containsKind, type Field } from "../core/data-types.js";
import { formatRecords, formatTable } from "../text/table.js";
import { valueFormatter } from "../text/values.js";

export interface ShowStyle {
  readonly rows: number;
  /** The most characters in a cell, or 0 for no limit. */
  readonly truncate: number;
  readonly vertical: boolean;
  readonly timeZone: string;
}

/** What `show()` prints. The batches hold one more row than is shown, if there is one. */
export function showString(columns: readonly Field[], batches: readonly Batch[], style: ShowStyle): string {
  const { rows, truncate, vertical, timeZone } = style;
  const formats = columns.map(({ type }) =>
    containsKind(type, "object")
      ? (value: unknown): string => inspect(value, { breakLength: Number.POSITIVE_INFINITY })
      : valueFormatter(type, timeZone, "show"),
  );
  const cells = batches.flatMap((batch) => {
    const values = batch.columns.map(readDatums);
    return Array.from({ length: batch.length }, (_, row) =>
      values.map((column, i) => (column[row] === null ? "NULL" : formats[i](column[row]))),
    );
  });
  const names = columns.map(({ name }) => name);
  const text = (vertical ? formatRecords : formatTable)(names, cells.slice(0, rows), truncate);
  return `${text}\n${cells.length > rows ? `only showing top ${rows} ${rows === 1 ? "row" : "rows"}\n` : ""}`;
}
