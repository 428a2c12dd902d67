/** Batches and their schema in the protocol's form. */
import { readDatums } from "../../columnar/read.js";
import type { Batch } from "../../columnar/vector.js";
import type { DataType, Field } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { hiveFormatter } from "../../text/hive-values.js";
import { formatFloat } from "../../text/numbers.js";
import { HIVE_TYPES } from "./hive-types.js";
import type { Column, ColumnDescription } from "./protocol.js";

export function describeColumn({ name, type }: Field, index: number): ColumnDescription {
  const digits = type.kind === "decimal" ? Object.entries({ precision: type.precision, scale: type.scale }) : [];
  const qualifiers =
    digits.length > 0 ? { values: new Map(digits.map(([key, number]) => [key, { number }])) } : undefined;
  const primitive = { id: HIVE_TYPES[type.kind].id, qualifiers };
  return { name, type: { entries: [{ primitive }] }, position: index + 1, comment: "" };
}

export function encodeColumns(fields: readonly Field[], batches: readonly Batch[], timeZone: string): Column[] {
  return fields.map(({ type }, i) => {
    const datums = ([] as Datum[]).concat(...batches.map(({ columns }) => readDatums(columns[i])));
    const kind = HIVE_TYPES[type.kind].column ?? "string";
    const convert = converterOf(type, timeZone);
    const filler = kind === "string" ? "" : kind === "binary" ? new Uint8Array() : 0;
    const nulls = new Uint8Array((datums.length + 7) >> 3);
    const values = datums.map((datum, row) => {
      if (datum !== null) return convert(datum);
      nulls[row >> 3] |= 1 << (row & 7);
      return filler;
    });
    return { [kind]: { values, nulls } };
  });
}

function converterOf(type: DataType, timeZone: string): (datum: Datum) => Datum {
  // A FLOAT travels as the DOUBLE that prints the same.
  if (type.kind === "float") return (datum) => Number(formatFloat(datum as number));
  return HIVE_TYPES[type.kind].column === undefined ? hiveFormatter(type, timeZone) : (datum) => datum;
}
