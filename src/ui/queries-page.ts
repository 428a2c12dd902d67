import type { History, PastQuery } from "../monitor/history.js";
import { countText, timeText } from "../monitor/units.js";
import { type Html, html } from "./html.js";
import { emptyNote, type Page, table } from "./layout.js";
import { cancelButton, progressOf, startTime, statusBadge } from "./query-parts.js";

const MAX_SUMMARY_LENGTH = 300;

function firstCells(query: PastQuery): Html {
  const { id, sql, description, error, status } = query;
  const title = sql?.trim().slice(0, MAX_SUMMARY_LENGTH).replace(/\s+/g, " ");
  const problem =
    status === "failed" &&
    error
      ?.split("\n", 1)[0]
      .replace(/^\[[\w.]+\] /, "")
      .slice(0, MAX_SUMMARY_LENGTH);
  return html`<td class="figure muted">${id}</td>
    <td class="subject">
      <a class="code line" href="/queries/${id}">${title || description}</a>
      ${problem ? html`<span class="note line problem">${problem}</span>` : title && html`<span class="note line">${description}</span>`}
    </td>
    <td class="figure">${startTime(query)}</td>
    <td class="figure">${timeText(query.duration)}</td>`;
}

export function queriesPage({ running, ended, limit }: History): Page {
  const headings = ["#No.", "Query", "#Started", "#Time"];
  const runningRows = running.map(
    (query) =>
      html`<tr id="query-${query.id}">${firstCells(query)}<td class="progress">${progressOf(query)}</td><td>${cancelButton(query)}</td></tr>`,
  );
  const endedRows = ended.map(
    (query) =>
      html`<tr id="query-${query.id}">${firstCells(query)}<td class="figure">${countText(query.progress.rows)}</td><td>${statusBadge(query)}</td></tr>`,
  );
  const body = html`<h1>Queries</h1>
    <section id="running">
      <h2>Running <span class="count">${running.length}</span></h2>
      ${running.length === 0 ? emptyNote("No query is running.") : table("Running queries", [...headings, "Progress", "Action"], runningRows)}
    </section>
    <section id="finished">
      <h2>Finished <span class="count">${ended.length === limit && "last "}${ended.length}</span></h2>
      ${ended.length === 0 ? emptyNote("Each action and SQL command will be listed here.") : table("Finished queries", [...headings, "#Rows read", "Status"], endedRows)}
    </section>`;
  return { title: "Queries", tab: "/", isLive: true, body };
}
