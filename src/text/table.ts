/** East Asian wide characters and emoji, which take two columns of a terminal. */
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}\p{Emoji_Presentation}]/u;
const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
  "\v": "\\v",
  "\x07": "\\a",
};
const MIN_WIDTH = 3;

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += WIDE.test(character) ? 2 : /\p{Mn}/u.test(character) ? 0 : 1;
  return width;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), MIN_WIDTH);
}

function paddingOf(text: string, width: number): string {
  return " ".repeat(width - widthOf(text));
}

/** A value must not move the cursor or send the terminal a command. */
export function escapeControls(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function truncated(text: string, length: number): string {
  const characters = [...text];
  if (length <= 0 || characters.length <= length) return text;
  return length < 4 ? characters.slice(0, length).join("") : `${characters.slice(0, length - 3).join("")}...`;
}

/** Spark's table. Cells are cut to `truncate` characters and aligned right, or whole and aligned left if that is 0. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[], truncate: number): string {
  const cells = [
    header.map(escapeControls),
    ...rows.map((row) => row.map((cell) => truncated(escapeControls(cell), truncate))),
  ];
  const widths = header.map((_, i) => widest(cells.map((row) => row[i])));
  const pad = (cell: string, i: number): string => {
    const padding = paddingOf(cell, widths[i]);
    return truncate > 0 ? padding + cell : cell + padding;
  };
  const border = `+${widths.map((width) => "-".repeat(width)).join("+")}+`;
  const [first, ...rest] = cells.map((row) => `|${row.map(pad).join("|")}|`);
  return [border, first, border, ...rest, border].join("\n");
}

/** Spark's vertical form: a block for each row, and in it a line for each column. */
export function formatRecords(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  truncate: number,
): string {
  if (rows.length === 0) return "(0 rows)";
  const names = header.map(escapeControls);
  const records = rows.map((row) => row.map((cell) => truncated(escapeControls(cell), truncate)));
  const [nameWidth, valueWidth] = [names, records.flat()].map(widest);
  const lineOf = (cell: string, i: number): string =>
    ` ${names[i]}${paddingOf(names[i], nameWidth)} | ${cell}${paddingOf(cell, valueWidth)} `;
  const titleOf = (row: number): string => `-RECORD ${row}`.padEnd(nameWidth + valueWidth + 5, "-");
  return records.flatMap((record, row) => [titleOf(row), ...record.map(lineOf)]).join("\n");
}
