import { bytesText, countText } from "../monitor/units.js";
import type { CacheSummary } from "./application.js";
import { type Html, html } from "./html.js";
import { emptyNote, type Page, table } from "./layout.js";

function row({ name, columns, size }: CacheSummary): Html {
  const schema = columns?.map((column) => `${column.name}: ${column.type}`).join(", ");
  const figures =
    size === undefined
      ? html`<td class="figure muted" colspan="3">The next query that reads it fills it.</td>`
      : [countText(size.rows), bytesText(size.memoryBytes), bytesText(size.diskBytes)].map(
          (figure) => html`<td class="figure">${figure}</td>`,
        );
  return html`<tr><td class="subject"><b class="code">${name}</b><span class="note code">${schema}</span></td>${figures}</tr>`;
}

export function storagePage(caches: readonly CacheSummary[]): Page {
  const body = html`<h1>Cached tables</h1>
    ${
      caches.length === 0
        ? emptyNote(
            html`Nothing is cached. <code>cache()</code> and <code>CACHE TABLE</code> keep rows for later queries.`,
          )
        : table("Cached tables", ["Table and columns", "#Rows", "#In memory", "#On disk"], caches.map(row))
    }`;
  return { title: "Cached tables", tab: "/storage", isLive: true, body };
}
