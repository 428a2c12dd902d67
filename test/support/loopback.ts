import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

/** Serves on 127.0.0.1 until the current test ends. Gives the host and port. */
export async function listen(server: Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The URL of a server that lasts until the current test ends. */
export const serve = async (listener: RequestListener) => `http://${await listen(createServer(listener))}`;

/** Answers with the bytes, or with the range of them that was asked for. */
export function sendRange(request, response, bytes: Buffer) {
  const [, from, to] = /(\d+)-(\d+)/.exec(request.headers.range ?? "")?.map(Number) ?? [];
  if (from === undefined) return response.end(bytes);
  if (from >= bytes.length) return response.writeHead(416).end();
  response.writeHead(206, { "content-range": `bytes ${from}-${to}/${bytes.length}` }).end(bytes.subarray(from, to + 1));
}
