import { isNumeric } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { corruptColumnOf } from "../../text/corrupt-column.js";
import type { CsvDialect } from "../../text/csv/csv-dialect.js";
import { foldName } from "../../text/spellings.js";
import type { ValueStyle } from "../../text/value-style.js";
import type { DataFile, Scan } from "../format.js";
import { findDateOrder } from "../lines/date-order.js";
import { holdsDatetimes, type ReadOptions } from "../lines/read-options.js";
import { countByte, type TextLayout } from "../lines/splits.js";
import type { Warn } from "../lines/text-file.js";
import { bindNames, isLabel, safeNames } from "./csv-header.js";
import { sniffDecimalMark } from "./csv-sniffing.js";
import { type CsvTable, findTable } from "./csv-table.js";

export interface CsvLayout extends TextLayout {
  readonly dialect: CsvDialect;
  /** For each column of the schema, its position in a record; -1 for the corrupt record's. */
  readonly positions: readonly number[];
  /** The fields that a sound record has. With `hasTrailingDelimiter`, it may have an empty one more. */
  readonly width: number;
  readonly hasTrailingDelimiter: boolean;
  readonly hasHeader: boolean;
  /** What becomes of a row of bare delimiters. It is skipped with a warning where it could be a row of NULLs. */
  readonly blankRows: "keep" | "skip" | "warn";
}

/** Matches a file to a schema. With `infersTypes`, the schema's types are not yet known. */
export async function csvLayoutOf(
  data: DataFile,
  { schema, schemaOrigin }: Pick<Scan, "schema" | "schemaOrigin">,
  read: ReadOptions,
  warn: Warn,
  infersTypes = false,
): Promise<CsvLayout> {
  const corruptColumn = schemaOrigin === "inferred" ? -1 : corruptColumnOf(schema, read.corruptName);
  const names = schema.filter((_, i) => i !== corruptColumn).map(({ name }) => name);
  // An inferred schema came from a look with no expectations, and the same look must give the same table.
  const expected = { names: schemaOrigin === "inferred" ? [] : names, isComplete: schemaOrigin !== "rowType" };
  const table = await findTable(data, read.options, expected, warn);
  const { file, head, dialect, start, line, hasTrailingDelimiter } = table;
  const byName = positionsByName(table, names, schemaOrigin, read, warn);
  const positions = byName ?? names.map((_, i) => i);
  const mayBeRow = schema.every(({ nullable }) => nullable) && read.options.flag("keepBlankRows") === undefined;
  const needsOrder = infersTypes || holdsDatetimes(schema);
  const needsMark = infersTypes || schema.some(({ type }) => isNumeric(type));
  return {
    file,
    start,
    line,
    bytesPerRow: Math.max(1, head.bytes.length / (1 + countByte(head.bytes, head.bytes.length, file.lineBreak))),
    style: {
      ...read.style,
      decimalMark: read.style.decimalMark ?? (needsMark ? decimalMarkOf(table, warn) : undefined),
      dateOrder: needsOrder ? await findDateOrder(file, head) : undefined,
    },
    corruptColumn,
    dialect,
    positions: corruptColumn < 0 ? positions : positions.toSpliced(corruptColumn, 0, -1),
    width: byName === undefined ? names.length : table.width,
    hasTrailingDelimiter,
    hasHeader: table.header !== undefined,
    blankRows: table.keepsBlankRows ? "keep" : mayBeRow ? "warn" : "skip",
  };
}

/** `undefined` where columns are bound by position. */
function positionsByName(
  { header, file, headerLine, rows, isPartFile }: CsvTable,
  names: readonly string[],
  origin: Scan["schemaOrigin"],
  { options }: ReadOptions,
  warn: Warn,
): number[] | undefined {
  const place = `${file.path}:${headerLine}`;
  if (header === undefined) {
    const mayBeHeader = !isPartFile && options.text("header") === undefined && rows[0]?.cells.every(isLabel);
    if (origin === "rowType" && mayBeHeader) {
      const outcome = "so it is read as data, and columns are bound by position.";
      warn("csv.header", `${place} does not name the row type's fields, ${outcome} The option header settles it.`);
    }
    return undefined;
  }
  if (origin === "rowType") return bindNames(names, header, place);
  const found = safeNames(header);
  const [wanted, present] = [names.map(foldName), found.map(foldName)];
  if (wanted.join("\n") === present.join("\n")) return undefined;
  const isReordered = wanted.toSorted().join("\n") === present.toSorted().join("\n");
  const enforcesSchema = options.flag("enforceSchema");
  if (origin === "inferred" && isReordered && enforcesSchema === undefined) return bindNames(names, found, place);
  const mismatch = `${place}: the header is [${found.join(", ")}], and the schema is [${names.join(", ")}].`;
  const wayOut = "To bind columns by name, read with .as(RowType).";
  if (enforcesSchema === false) throw new FiresteelError("FIRESTEEL_CSV_HEADER_MISMATCH", `${mismatch} ${wayOut}`);
  warn("csv.header", `${mismatch} Columns are bound by position. ${wayOut}`);
  return undefined;
}

function decimalMarkOf({ rows, width, dialect, file }: CsvTable, warn: Warn): ValueStyle["decimalMark"] {
  const mark = sniffDecimalMark(rows, width);
  if (mark === "," && dialect.delimiter === ",") {
    warn(
      "csv.decimalMark",
      `${file.path}: values such as "12,5" are read as numbers. The option locale says otherwise.`,
    );
  }
  return mark;
}
