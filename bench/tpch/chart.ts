import { geometricMean } from "../support/measure.js";
import type { Times } from "./contest.js";

/** In the order of the bars. */
const LABELS = { lambdas: "firesteel, lambdas", SQL: "firesteel, SQL", DuckDB: "DuckDB", Spark: "Apache Spark" };
const [WIDTH, MARGIN, BARS_AT, LONGEST_BAR, ROW] = [680, 20, 150, 430, 24];

/** It has a background of its own, since a page's theme need not be the system's, which is all that an image can see. */
const STYLE = `
    text { font: 14px system-ui, sans-serif; fill: #1f2328 }
    .heading { font-weight: 600 } .card { fill: #fff; stroke: #d1d9e0 } .ours { fill: #d9480f } .peer { fill: #818b98 }
    @media (prefers-color-scheme: dark) {
      text { fill: #f0f6fc } .card { fill: #0d1117; stroke: #3d444d } .ours { fill: #ff8a4c }
    }`;

/** A bar for each engine's geometric mean, in a group for each source. All bars are on one linear scale. */
export function chartOf(title: string, groups: ReadonlyMap<string, Times>): string {
  const longest = Math.max(...[...groups.values()].flatMap((times) => Object.values(times).map(geometricMean)));
  const parts: string[] = [];
  let y = MARGIN + 14;
  const text = (x: number, content: string, attributes = ""): number =>
    parts.push(`<text x="${x}" y="${y}"${attributes}>${content}</text>`);
  text(MARGIN, title, ' class="heading"');
  for (const [source, times] of groups) {
    y += ROW + 10;
    text(MARGIN, source[0].toUpperCase() + source.slice(1), ' class="heading"');
    for (const [engine, label] of Object.entries(LABELS).filter(([engine]) => engine in times)) {
      y += ROW;
      const mean = geometricMean(times[engine]);
      const width = Math.max(1, Math.round((LONGEST_BAR * mean) / longest));
      const kind = label.startsWith("firesteel") ? "ours" : "peer";
      text(MARGIN, label);
      parts.push(`<rect class="${kind}" x="${BARS_AT}" y="${y - 13}" width="${width}" height="16" rx="2"/>`);
      text(BARS_AT + width + 8, `${Math.round(mean).toLocaleString("en-US")} ms`);
    }
  }
  const height = y + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
  <title>${title}</title>
  <style>${STYLE}
  </style>
  <rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="6"/>
  ${parts.join("\n  ")}
</svg>
`;
}
