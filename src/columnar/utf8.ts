import { Buffer } from "node:buffer";

const encoder = new TextEncoder();
const { utf8Slice } = Buffer.prototype as unknown as { utf8Slice(this: Uint8Array, from: number, to: number): string };

/** Up to this length, a loop in JavaScript beats the call into the runtime. */
const SHORT = 12;

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT) return utf8Slice.call(bytes, start, end);
  let text = "";
  for (let i = start; i < end; i++) {
    if (bytes[i] > 0x7f) return utf8Slice.call(bytes, start, end);
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Writes `text` at `at` and gives the position after it. `target` has room for three bytes a UTF-16 unit. */
export function writeUtf8(text: string, target: Uint8Array, at: number): number {
  if (text.length <= 4 * SHORT) {
    let i = 0;
    for (; i < text.length && text.charCodeAt(i) < 0x80; i++) target[at + i] = text.charCodeAt(i);
    if (i === text.length) return at + i;
  }
  return at + encoder.encodeInto(text, target.subarray(at)).written;
}

/** Copies `source[start..end]` to `at` and gives the position after it. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): number {
  if (end - start > 48) target.set(source.subarray(start, end), at);
  else for (let i = start, to = at; i < end; i++) target[to++] = source[i];
  return at + end - start;
}

export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < shared; i++) {
    const order = a[aStart + i] - b[bStart + i];
    if (order !== 0) return order;
  }
  return aEnd - aStart - (bEnd - bStart);
}

/** Whether the `length` bytes from `aStart` and from `bStart` are the same. */
export function sameBytes(a: Uint8Array, aStart: number, b: Uint8Array, bStart: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (a[aStart + i] !== b[bStart + i]) return false;
  return true;
}
