import type { IncomingMessage, OutgoingHttpHeaders } from "node:http";
import type { Access } from "./access.js";
import type { Application } from "./application.js";
import { html } from "./html.js";
import { documentOf, emptyNote, type Page } from "./layout.js";
import { queriesPage } from "./queries-page.js";
import { queryPage } from "./query-page.js";
import { settingsPage } from "./settings-page.js";
import { storagePage } from "./storage-page.js";

export interface Answer {
  readonly status: number;
  readonly headers?: OutgoingHttpHeaders;
  readonly body?: string;
}

const PAGES = new Map<string, (application: Application) => Page>([
  ["/", ({ history }) => queriesPage(history)],
  ["/storage", (application) => storagePage(application.caches())],
  ["/settings", (application) => settingsPage(application.conf())],
]);

/** It says nothing of the application, since it may go to a stranger. */
export function refusal(status: number, title: string, text: string, headers?: OutgoingHttpHeaders): Answer {
  return { status, headers, body: documentOf({ title, body: html`<h1>${title}</h1>${emptyNote(text)}` }, "firesteel") };
}

export function answerTo(request: IncomingMessage, application: Application, access: Access): Answer {
  const { headers, method, socket, url = "/" } = request;
  const objection = access.objectionTo(headers);
  if (objection !== undefined) return refusal(403, "Refused", objection);
  const [path, search] = url.split("?", 2);

  // Browsers keep cookies by host and not by port.
  const cookieName = `firesteel-${socket.localPort}`;
  const given = new URLSearchParams(search).get("token");
  if (access.token !== undefined && access.accepts(given)) {
    const cookie = `${cookieName}=${encodeURIComponent(access.token)}; Path=/; HttpOnly; SameSite=Lax`;
    return { status: 303, headers: { "set-cookie": cookie, location: /^\/\w[\w/]*$/.test(path) ? path : "/" } };
  }
  const cookie = new URLSearchParams(headers.cookie?.replace(/;\s*/g, "&")).get(cookieName);
  if (!access.accepts(cookie) && !access.accepts(/^Bearer (.*)$/.exec(headers.authorization ?? "")?.[1])) {
    const text = "Open the address that the program printed, or add ?token= and the token to this one.";
    return refusal(401, "A token is needed", text, { "www-authenticate": "Bearer" });
  }
  return routed(method === "HEAD" ? "GET" : method, path, application);
}

function routed(method: string | undefined, path: string, application: Application): Answer {
  const { name, history } = application;
  const [, id, action] = /^\/queries\/(\d{1,15})(?:\/(cancel|download))?$/.exec(path) ?? [];
  const allow = action === "cancel" ? "POST" : "GET";
  if (method !== allow) return refusal(405, "Not allowed", `This address takes only ${allow}.`, { allow });
  const page = PAGES.get(path);
  if (page !== undefined) return { status: 200, body: documentOf(page(application), name) };
  if (id === undefined) return refusal(404, "Not found", "There is no such page.");

  const query = history.find(Number(id));
  if (query === undefined) {
    return refusal(404, "Not found", `There is no query ${id} here. The last ${history.limit} are kept.`);
  }
  if (action === "cancel") {
    query.cancel();
    return { status: 303, headers: { location: `/queries/${query.id}` } };
  }
  const isSaved = action === "download";
  const headers = isSaved ? { "content-disposition": `attachment; filename="query-${query.id}.html"` } : {};
  return { status: 200, headers, body: documentOf(queryPage(query, isSaved), name, isSaved) };
}
