import { SETTINGS } from "../core/settings.js";
import { hideUrlSecrets, looksSecret, REDACTED } from "../text/passwords.js";
import { type Html, html } from "./html.js";
import { emptyNote, type Page, table, withCode } from "./layout.js";

const DESCRIPTIONS = new Map(Object.values(SETTINGS).map(({ key, description }) => [key, description]));

function settingsTable(label: string, entries: readonly (readonly [string, string])[]): Html {
  const rows = entries
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => {
      const shown =
        value !== "" && looksSecret(key) ? html`<span class="muted">${REDACTED}</span>` : hideUrlSecrets(value);
      return html`<tr class="setting"><th scope="row" class="code">${key}</th><td class="code">${shown}</td>
        <td class="muted">${withCode(DESCRIPTIONS.get(key) ?? "")}</td></tr>`;
    });
  return table(label, ["Key", "Value", "Meaning"], rows);
}

export function settingsPage(conf: ReadonlyMap<string, string>): Page {
  const defaults = Object.values(SETTINGS)
    .filter(({ key }) => !conf.has(key))
    .map(({ key, fallback }) => [key, fallback()] as const);
  const body = html`<h1>Settings</h1>
    <section id="set"><h2>Set</h2>${conf.size === 0 ? emptyNote("None.") : settingsTable("Settings that are set", [...conf])}</section>
    <section id="defaults"><h2>Left at their defaults</h2>${settingsTable("Defaults", defaults)}</section>`;
  return { title: "Settings", tab: "/settings", isLive: true, body };
}
