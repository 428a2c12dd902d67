/** What the drivers' adapters have in common. */
import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { type DataType, decimalType, MAX_PRECISION } from "../../core/data-types.js";
import { importOptional } from "../../core/optional-package.js";
import type { Address } from "./address.js";
import type { Cell } from "./dialect.js";

export function importDriver<Module>(name: string): Promise<Module> {
  return importOptional<Module>(name, "This database needs a driver.");
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

export function bufferOf({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

export const CONNECT_MILLIS = 30_000;

/** Connects with the address's encryption. `lacksTls` recognises a server's answer that it has none. */
export async function withEncryption<T>(
  { encryption, properties }: Address,
  lacksTls: (error: unknown) => boolean,
  connect: (tls: ConnectionOptions | undefined) => Promise<T>,
): Promise<T> {
  if (encryption === "disable") return connect(undefined);
  const file = (...names: string[]): Buffer | undefined => {
    const path = properties.text(...names);
    return path === undefined ? undefined : readFileSync(path);
  };
  try {
    return await connect({
      ca: file("sslrootcert", "serverSslCert"),
      cert: file("sslcert"),
      key: file("sslkey"),
      rejectUnauthorized: encryption.startsWith("verify"),
      ...(encryption === "verify-ca" && { checkServerIdentity: () => undefined }),
    });
  } catch (error) {
    if (encryption === "prefer" && lacksTls(error)) return connect(undefined);
    throw error;
  }
}

/** The scale of a decimal column that has more digits than ours, or no stated number of them. */
const FALLBACK_SCALE = 18;

/** The type for a decimal column. Values that are rounded to fit it cannot be compared in the database. */
export function decimalColumn(precision: number, scale: number): { type: DataType; isComparable: boolean } {
  const digits = Math.max(precision, scale, precision - scale);
  const kept = Math.max(0, digits > MAX_PRECISION ? Math.min(scale, FALLBACK_SCALE) : scale);
  return { type: decimalType(Math.min(digits, MAX_PRECISION), kept), isComparable: kept >= scale };
}

export async function* inPages(rows: AsyncIterable<Cell[]>, size: number): AsyncGenerator<Cell[][]> {
  let page: Cell[][] = [];
  for await (const row of rows) {
    if (page.push(row) < size) continue;
    yield page;
    page = [];
  }
  yield page;
}
