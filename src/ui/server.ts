import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { hostname } from "node:os";
import { messageOf } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { Access } from "./access.js";
import type { Application } from "./application.js";
import { CONTENT_POLICY } from "./layout.js";
import { type Answer, answerTo, refusal } from "./routes.js";

const PORTS_TO_TRY = 100;
const MAX_CONNECTIONS = 100;
const IDLE_MS = 30_000;

const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "content-security-policy": CONTENT_POLICY,
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

export interface UiServer {
  /** With the token, if it was made up here. */
  readonly url: string;
  close(): void;
}

/** Serves the pages. Neither the server nor a connection to it keeps the process alive. */
export async function serveUi(application: Application, { uiHost, uiPort, uiToken }: Settings): Promise<UiServer> {
  const access = new Access(uiHost, uiToken);
  const answerOrError = (request: IncomingMessage): Answer => {
    if (request.headers["transfer-encoding"] !== undefined || Number(request.headers["content-length"]) > 0)
      return refusal(413, "Too large", "No request here has a body.", { connection: "close" });
    try {
      return answerTo(request, application, access);
    } catch (error) {
      return refusal(500, "The page could not be made", messageOf(error));
    }
  };
  const respond = (request: IncomingMessage, response: ServerResponse): void => {
    const { status, headers, body } = answerOrError(request);
    response.writeHead(status, { ...HEADERS, ...headers }).end(body);
  };
  const server = createServer({ headersTimeout: IDLE_MS, requestTimeout: IDLE_MS }, respond).unref();
  server.maxConnections = MAX_CONNECTIONS;
  server.timeout = IDLE_MS;
  server.on("connection", (socket) => socket.unref());
  await listenFrom(server, uiHost, uiPort);
  server.on("error", (error) => console.warn(`firesteel: the web UI failed: ${error.message}`));

  const { port } = server.address() as AddressInfo;
  const host = uiHost === "0.0.0.0" || uiHost === "::" ? hostname() : uiHost.includes(":") ? `[${uiHost}]` : uiHost;
  const query = access.token === undefined || uiToken !== "" ? "" : `/?token=${access.token}`;
  return { url: `http://${host}:${port}${query}`, close: () => server.close().closeAllConnections() };
}

async function listenFrom(server: Server, host: string, first: number): Promise<void> {
  for (let port = first; !server.listening; port++) {
    await once(server.listen({ host, port, exclusive: true }), "listening").catch((error) => {
      if (error.code !== "EADDRINUSE" || port >= Math.min(first + PORTS_TO_TRY - 1, 65_535)) throw error;
    });
  }
}
