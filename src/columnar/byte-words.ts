// Copies, compares and hashes byte strings four bytes at a time. The last word overlaps the one before it.

/** Past this length, the runtime copies faster than a loop. */
export const MAX_WORDWISE_BYTES = 600;

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function copyWords(source: DataView, start: number, length: number, target: DataView, at: number): void {
  if (length < 4) {
    for (let i = 0; i < length; i++) target.setUint8(at + i, source.getUint8(start + i));
    return;
  }
  if (length < 16) {
    const last = length - 4;
    for (let i = 0; i < last; i += 4) target.setInt32(at + i, source.getInt32(start + i, true), true);
    target.setInt32(at + last, source.getInt32(start + last, true), true);
    return;
  }
  for (let next = 0; next < length; next += 16) {
    const i = Math.min(next, length - 16);
    target.setInt32(at + i, source.getInt32(start + i, true), true);
    target.setInt32(at + i + 4, source.getInt32(start + i + 4, true), true);
    target.setInt32(at + i + 8, source.getInt32(start + i + 8, true), true);
    target.setInt32(at + i + 12, source.getInt32(start + i + 12, true), true);
  }
}

export function sameWords(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  if (length < 4) return shortWord(a, aStart, length) === shortWord(b, bStart, length);
  const last = length - 4;
  for (let i = 0; i < last; i += 4) if (a.getInt32(aStart + i, true) !== b.getInt32(bStart + i, true)) return false;
  return a.getInt32(aStart + last, true) === b.getInt32(bStart + last, true);
}

/** The high bits are as usable as the low ones. */
export function hashWords(bytes: DataView, start: number, length: number): number {
  let hash = Math.imul(length + 1, 0x27d4eb2f);
  if (length < 4) return Math.imul(mixed(hash, shortWord(bytes, start, length)), 0x85ebca6b);
  // Two chains of multiplications run side by side.
  let other = 0x165667b1;
  const end = start + length;
  let at = start;
  for (; at < end - 8; at += 8) {
    hash = mixed(hash, bytes.getInt32(at, true));
    other = mixed(other, bytes.getInt32(at + 4, true));
  }
  hash = mixed(hash, bytes.getInt32(Math.max(start, end - 8), true));
  return Math.imul(mixed(hash, Math.imul(mixed(other, bytes.getInt32(end - 4, true)), 0x27d4eb2f)), 0x85ebca6b);
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function shortWord(bytes: DataView, start: number, length: number): number {
  let word = 0;
  for (let i = 0; i < length; i++) word = (word << 8) | bytes.getUint8(start + i);
  return word;
}
