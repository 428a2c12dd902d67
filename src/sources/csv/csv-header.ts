import { FiresteelError } from "../../core/errors.js";
import { didYouMean } from "../../core/near-matches.js";
import type { OptionReader } from "../../text/options.js";
import { foldName } from "../../text/spellings.js";
import type { SampleRow } from "./csv-sample.js";

/** A header is looked for among this many rows. */
const MAX_TITLE_ROWS = 20;

export const isLabel = (cell: string): boolean => /\p{L}/u.test(cell);
const isFigure = (cell: string): boolean => /\d/.test(cell) && !isLabel(cell);

const isTyped = (cell: string): boolean => isFigure(cell) || /^\s*(true|false|\d{4}-\d\d-\d\dT\d.*)\s*$/i.test(cell);

export function headerOptionOf(options: OptionReader): boolean | "auto" | undefined {
  const choice = options.choice("header", ["true", "false", "auto"]);
  return choice === "auto" || choice === undefined ? choice : choice === "true";
}

/**
 * Whether the first row is a header: it has a label above a column of numbers, dates or booleans. With no such column
 * to tell by, a row of labels is one, except in a part file, which is written with none by default.
 */
export function startsWithHeader([first, ...body]: readonly SampleRow[], isPartFile: boolean): boolean {
  if (first === undefined) return false;
  const isText = (cell: string): boolean => isLabel(cell) && !isTyped(cell);
  const aboveTyped = first.cells.filter((_, i) => {
    const cells = body.map((row) => row.cells[i] ?? "").filter((cell) => cell.trim() !== "");
    return cells.filter(isTyped).length > cells.length / 2;
  });
  return aboveTyped.length > 0 ? aboveTyped.some(isText) : !isPartFile && !first.cells.some(isTyped);
}

/**
 * The position of the row that heads the table, after any title rows. It is the first row unless a later one has a
 * label in every column, the rows above it have not, and either a blank row or a column of figures sets it apart.
 */
export function rowAfterTitle(rows: readonly SampleRow[]): number {
  const width = Math.max(0, ...rows.map(usedWidth));
  const at = rows.findIndex((row) => row.filled === width);
  if (at <= 0 || at > MAX_TITLE_ROWS || !rows[at].cells.slice(0, width).every(isLabel)) return 0;
  const body = rows.slice(at + 1);
  const hasFigures = rows[at].cells.some((_, i) => {
    const cells = body.map((row) => row.cells[i] ?? "").filter((cell) => cell.trim() !== "");
    return cells.length > 0 && cells.filter(isFigure).length > cells.length / 2;
  });
  const isSparse = rows.slice(0, at).every((row) => row.filled <= Math.ceil(width / 2));
  return rows[at].followsBlank || (isSparse && hasFigures) ? at : 0;
}

/** The number of cells up to the last that is filled. */
function usedWidth({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

/** The position of the row that holds the most of these names, or -1 if none looks like a header with them. */
export function rowWithNames(rows: readonly SampleRow[], names: readonly string[]): number {
  const counts = rows.slice(0, MAX_TITLE_ROWS + 1).map((row) => countNames(row, names));
  const most = Math.max(0, ...counts);
  const at = counts.indexOf(most);
  // A value may happen to equal a name, so a few of the names make a header only in a first row of labels.
  const isLikely = most > names.length / 2 || (most > 0 && at === 0 && !rows[0].cells.some(isFigure));
  return isLikely ? at : -1;
}

export function countNames({ cells }: SampleRow, names: readonly string[]): number {
  const folded = new Set(cells.map(foldName));
  return names.filter((name) => folded.has(foldName(name))).length;
}

/** As Spark makes them: a blank name becomes `_c` and its position, and a repeated one gets its position added. */
export function safeNames(header: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of header) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return header.map((name, i) => (name === "" ? `_c${i}` : counts.get(name.toLowerCase()) === 1 ? name : name + i));
}

/** The position in the header of each name. An exact match wins over one that differs in case or padding. */
export function bindNames(names: readonly string[], header: readonly string[], place: string): number[] {
  const indexBy = (keyOf: (name: string) => string): Map<string, number[]> => {
    const positions = new Map<string, number[]>();
    for (const [i, name] of header.entries()) positions.set(keyOf(name), [...(positions.get(keyOf(name)) ?? []), i]);
    return positions;
  };
  const [exact, folded] = [indexBy(String), indexBy(foldName)];
  return names.map((name) => {
    const matches = exact.get(name) ?? folded.get(foldName(name)) ?? [];
    if (matches.length === 1) return matches[0];
    if (matches.length === 0) {
      const detail = `${place}: the header has no column \`${name}\`.${didYouMean(name, header)}`;
      throw new FiresteelError("UNRESOLVED_COLUMN.WITH_SUGGESTION", detail);
    }
    const columns = matches.map((i) => i + 1).join(" and ");
    const detail = `${place}: columns ${columns} are both called \`${name}\`.`;
    throw new FiresteelError("AMBIGUOUS_REFERENCE", `${detail} Rename one, or read by position with schema().`);
  });
}
