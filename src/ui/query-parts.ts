/** What the list of queries and a query's own page both show. */
import type { Query } from "../monitor/listener.js";
import { countText, timeLeftText } from "../monitor/units.js";
import { type Html, html } from "./html.js";

export function statusBadge({ status }: Query): Html {
  return html`<span class="badge ${status}">${status}</span>`;
}

export function progressOf({ id, progress }: Query): Html {
  const { rows, totalRows, fraction, timeLeft } = progress;
  const read = totalRows === 0 ? "Working" : `${countText(rows)} of ${countText(totalRows)} rows`;
  return html`<progress aria-label="Progress of query ${id}" value="${fraction.toFixed(3)}"></progress>
    <span class="note">${read}${timeLeft !== undefined && ` · ${timeLeftText(timeLeft)}`}</span>`;
}

export function cancelButton({ id }: Query): Html {
  return html`<form method="post" action="/queries/${id}/cancel"><button aria-label="Cancel query ${id}">Cancel</button></form>`;
}

/** In the program's time zone. */
export function startTime({ startedAt }: Query): Html {
  return html`<time datetime="${startedAt.toISOString()}" title="${startedAt.toString()}">${startedAt.toTimeString().slice(0, 8)}</time>`;
}
