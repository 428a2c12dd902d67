import { Buffer } from "node:buffer";
import { createHash, randomUUID } from "node:crypto";
import { basename } from "node:path";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { parseUrl, shownPath } from "../../core/remote-paths.js";
import type { RemoteFile } from "../../plan/scan.js";
import type { ListedFile, Listing } from "../listing.js";
import { cutShort, DEFAULT_RETRIES, statusOf, withRetries } from "./retries.js";

/** The most that is held in memory for a server that has no ranges. */
const MAX_DOWNLOAD = 2 ** 31;

/** Each URL is one file. Those that differ only in what is not shown are told apart by a number. */
export async function listWeb(urls: readonly string[], listing: Listing): Promise<ListedFile[]> {
  const files: ListedFile[] = [];
  const counts = new Map<string, number>();
  for (const url of urls) {
    const shown = shownPath(url);
    const count = (counts.get(shown) ?? 0) + 1;
    counts.set(shown, count);
    const remote = await findOnWeb(url);
    const path = count === 1 ? shown : shown.replace(/(?=(\.[^/]*)?$)/, `#${count}`);
    if (listing.wants(basename(shown), remote.modifiedAt)) files.push({ path, size: remote.size, remote });
  }
  return files;
}

/** Asks for the first byte. A server that sends them all is not asked again. */
export function findOnWeb(url: string): Promise<RemoteFile> {
  return request(url, async () => {
    let response = await get(url, { range: "bytes=0-0" });
    const modifiedAt = Date.parse(response.headers.get("last-modified") ?? "") || Date.now();
    if (response.status !== 200) {
      const size = sizeOf(response);
      await response.body?.cancel();
      if (size !== undefined) return { url, size, modifiedAt, version: versionOf(url, response) };
      response = await get(url, {});
    }
    const contents = await download(url, response);
    return { url, size: contents.length, modifiedAt, version: randomUUID(), contents };
  });
}

/** A range, which is not empty and lies within the file. */
export async function readFromWeb(url: string, file: RemoteFile, start: number, length: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for (let done = 0; done < length; done += pieces[pieces.length - 1].length) {
    pieces.push(await request(url, () => readSome(url, file, start + done, start + length - 1)));
  }
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

/** A server may send only the start of the range. */
async function readSome(url: string, { version }: RemoteFile, first: number, last: number): Promise<Uint8Array> {
  const response = await get(url, { range: `bytes=${first}-${last}` });
  const [, from, to] = / (\d+)-(\d+)\//.exec(response.headers.get("content-range") ?? "")?.map(Number) ?? [];
  if (versionOf(url, response) !== version || from !== first || to < first || to > last) {
    await response.body?.cancel();
    throw failure(url, "it changed while it was being read. Run the query again.");
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (bytes.length !== to - from + 1) throw cutShort();
  return bytes;
}

/** The size of the whole file, if the response is a range of its own bytes. */
function sizeOf({ status, headers }: Response): number | undefined {
  const size = /\/(\d+)$/.exec(headers.get("content-range") ?? "")?.[1];
  const isPlain = (headers.get("content-encoding") ?? "identity") === "identity";
  return status === 206 && isPlain && size !== undefined ? Number(size) : undefined;
}

/** A file that its server says nothing about is known by its size alone. */
function versionOf(url: string, response: Response): string {
  const facts = [url, sizeOf(response), response.headers.get("etag") ?? response.headers.get("last-modified")];
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex");
}

/** The bytes are on shared memory, so that they reach every thread without a copy. */
async function download(url: string, { body }: Response): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of body ?? []) {
    size += piece.length;
    if (size > MAX_DOWNLOAD) throw failure(url, "it is over 2 GiB, and its server sends no ranges. Download it first.");
    pieces.push(piece);
  }
  const contents = new Uint8Array(new SharedArrayBuffer(size));
  for (const piece of pieces.reverse()) {
    size -= piece.length;
    contents.set(piece, size);
  }
  return contents;
}

async function get(address: string, asked: Record<string, string>): Promise<Response> {
  const url = parseUrl(address);
  const headers = { ...asked };
  if (url.username !== "" || url.password !== "") {
    const login = decodeURIComponent(`${url.username}:${url.password}`);
    headers.authorization = `Basic ${Buffer.from(login).toString("base64")}`;
    [url.username, url.password] = ["", ""];
  }
  const response = await fetch(url, { headers });
  // An empty file has no first byte.
  if (response.ok || (response.status === 416 && "range" in asked)) return response;
  await response.body?.cancel();
  throw Object.assign(new Error(`HTTP ${response.status}`), { status: response.status });
}

function request<T>(url: string, attempt: () => Promise<T>): Promise<T> {
  return withRetries(DEFAULT_RETRIES, attempt).catch((error) => {
    if (error instanceof FiresteelError) throw error;
    const status = statusOf(error);
    if (status === 404 || status === 410) {
      throw new FiresteelError("PATH_NOT_FOUND", `Path does not exist: ${shownPath(url)}. The server says ${status}.`);
    }
    if (status === 401 || status === 403) {
      throw failure(url, `access is denied (HTTP ${status}). Check the URL's password or signature.`);
    }
    const said = messageOf(error.cause ?? error).replace(/https?:\/\/\S+/g, "the URL");
    throw failure(url, `the request failed (${said || error.cause?.code}). Check the URL, or try again later.`);
  });
}

function failure(url: string, reason: string): FiresteelError {
  return new FiresteelError("FAILED_READ_FILE.NO_HINT", `Cannot read ${shownPath(url)}: ${reason}`);
}
