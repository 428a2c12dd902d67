import { Buffer } from "node:buffer";

// A new buffer costs a page fault for each 4 KiB, which takes longer than reading a cached file into it.

const MAX_SPARE_BYTES = 32 * 2 ** 20;

let spare: ArrayBuffer | undefined;

/** Bytes that hold anything, and may be part of a larger buffer. They need not be given back. */
export function borrowBytes(length: number): Uint8Array {
  const buffer = spare !== undefined && spare.byteLength >= length ? spare : undefined;
  if (buffer !== undefined) spare = undefined;
  // The next request is likely to be about as large.
  const size = length > MAX_SPARE_BYTES / 2 ? length : Math.ceil(1.25 * length);
  return new Uint8Array(buffer ?? (Buffer.allocUnsafeSlow(size).buffer as ArrayBuffer), 0, length);
}

/** Nothing may read or write the bytes after this. */
export function giveBack({ buffer }: Uint8Array): void {
  if (buffer.byteLength <= MAX_SPARE_BYTES && buffer.byteLength > (spare?.byteLength ?? 0))
    spare = buffer as ArrayBuffer;
}
