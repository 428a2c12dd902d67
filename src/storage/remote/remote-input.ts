import { isWeb, parseS3 } from "../../core/remote-paths.js";
import type { RemoteFile } from "../../plan/scan.js";
import type { InputFile } from "../input-file.js";
import { type Fetch, joinedFetch } from "./joined-fetch.js";
import { openBucket } from "./s3-bucket.js";
import { currentScope, type RemoteScope } from "./scope.js";
import { findOnWeb, readFromWeb } from "./web.js";

/** A small read that goes on where the last one ended fetches this much, since a request costs more than its bytes. */
const READ_AHEAD = 4 * 2 ** 20;
const MAX_WINDOWS = 4;

/** Opening a file that the scope knows makes no request. */
export async function openRemoteInput(path: string): Promise<InputFile> {
  const scope = currentScope();
  const [file, fetchRange] = await (isWeb(path) ? locateOnWeb(path, scope) : locateInS3(path, scope));
  scope.files.set(path, file);
  const { size, version, contents } = file;
  const fetchJoined = joinedFetch(fetchRange);

  async function bytesAt(position: number, length: number): Promise<Uint8Array> {
    if (length === 0) return new Uint8Array(0);
    if (contents !== undefined) return contents.subarray(position, position + length);
    const last = scope.windows.get(path);
    const goesOn = last?.end === position;
    const wanted = goesOn ? Math.max(length, Math.min(READ_AHEAD, size - position)) : length;
    const bytes = goesOn && last.ahead.length >= length ? last.ahead : await fetchRange(position, wanted);
    if (!scope.windows.has(path) && scope.windows.size >= MAX_WINDOWS) scope.windows.clear();
    const ahead = bytes.length > length ? bytes.subarray(length) : new Uint8Array(0);
    scope.windows.set(path, { end: position + length, ahead });
    return bytes.subarray(0, length);
  }

  return {
    size,
    version,
    modifiedAt: file.modifiedAt,
    read: async (position, length) =>
      new Uint8Array(await bytesAt(position, Math.max(0, Math.min(length, size - position)))),
    // These are columns, which are asked for together. Reading ahead would fetch those that are not wanted.
    async readInto(target, position) {
      const isFetched = contents === undefined && target.length > 0;
      target.set(await (isFetched ? fetchJoined : bytesAt)(position, target.length));
    },
    close: async () => {},
  };
}

async function locateOnWeb(path: string, { files }: RemoteScope): Promise<[RemoteFile, Fetch]> {
  const file = files.get(path) ?? (await findOnWeb(path));
  return [file, (start, length) => readFromWeb(file.url ?? path, file, start, length)];
}

async function locateInS3(path: string, { files, s3a }: RemoteScope): Promise<[RemoteFile, Fetch]> {
  const address = parseS3(path);
  const bucket = await openBucket("read", address, s3a);
  const file = files.get(path) ?? (await bucket.head(address.key));
  return [file, (start, length) => bucket.read({ key: address.key, version: file.version }, start, length)];
}
