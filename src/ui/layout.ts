import { createHash } from "node:crypto";
import { type Content, Html, html } from "./html.js";
import { LIVE_SCRIPT } from "./live-script.js";
import { STYLE } from "./style.js";

export interface Page {
  readonly title: string;
  /** The path of the tab that it belongs to. */
  readonly tab?: string;
  /** Whether it keeps itself up to date. */
  readonly isLive?: boolean;
  readonly body: Content;
}

const TABS = { "/": "Queries", "/storage": "Cached tables", "/settings": "Settings" };

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const SAVED_POLICY = `default-src 'none'; style-src ${hashOf(STYLE)}; img-src data:; base-uri 'none'`;

/** A page runs our one script and nothing else, and loads nothing from anywhere. */
export const CONTENT_POLICY = `${SAVED_POLICY}; script-src ${hashOf(LIVE_SCRIPT)}; connect-src 'self'; form-action 'self'; frame-ancestors 'none'`;

const FLAME = "M8 0c1 3 6 5.500 6 10a6 6 0 0 1-12 0c0-2 1-3.500 2.200-4.500C4.500 7 5 7.500 6 8c-.5-3 0-6 2-8z";
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#e8590c" d="${FLAME}"/></svg>`;

/** A whole document. A saved one has no script and no links to the server. */
export function documentOf({ title, tab, isLive, body }: Page, appName: string, isSaved = false): string {
  const tabs = Object.entries(TABS).map(
    ([path, name]) => html`<a href="${path}" aria-current="${path === tab ? "page" : "false"}">${name}</a>`,
  );
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      ${isSaved && html`<meta http-equiv="Content-Security-Policy" content="${SAVED_POLICY}">`}
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${title} · ${appName}</title>
      <link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
      <style>${new Html(STYLE)}</style>
    </head>
    <body>
      <a class="skip" href="#main">Skip to the content</a>
      <header>
        <span class="brand"><svg viewBox="0 0 16 16" aria-hidden="true"><path d="${FLAME}"/></svg>firesteel</span>
        ${!isSaved && html`<nav aria-label="Pages">${tabs}</nav>`}
        ${appName !== "firesteel" && html`<span class="app">${appName}</span>`}
      </header>
      <p id="offline" role="status" hidden>The program is not answering, and may have ended. This is the last that it showed.</p>
      <main id="main" tabindex="-1" data-live="${String(isLive === true && !isSaved)}">${body}</main>
      ${!isSaved && html`<script>${new Html(LIVE_SCRIPT)}</script>`}
    </body>
    </html>`.text;
}

/** A heading that starts with `#` is of a column of figures. */
export function table(label: string, headings: readonly string[], rows: readonly Html[]): Html {
  const cells = headings.map((heading) =>
    heading.startsWith("#")
      ? html`<th scope="col" class="figure">${heading.slice(1)}</th>`
      : html`<th scope="col">${heading}</th>`,
  );
  return html`<div class="panel"><table aria-label="${label}"><thead><tr>${cells}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

export function emptyNote(text: Content): Html {
  return html`<p class="panel empty">${text}</p>`;
}

/** What stands between backticks is code. */
export function withCode(text: string): Content {
  return text.split("`").map((part, i) => (i % 2 === 0 ? part : html`<code>${part}</code>`));
}
