// Spark counts a string's characters by code point, where JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

export function codePointCount(text: string): number {
  let count = text.length;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) count--;
  return count;
}

export function codePointsInBytes(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) if ((bytes[i] & 0xc0) !== 0x80) count++;
  return count;
}

/** `start` and `end` are not negative. */
export function sliceCodePoints(text: string, start: number, end: number): string {
  return SURROGATE.test(text) ? [...text].slice(start, end).join("") : text.slice(start, end);
}

/** The position `count` code points on from `start`, or `end` if that comes first. */
export function skipCodePoints(bytes: Uint8Array, start: number, end: number, count: number): number {
  if (count >= end - start) return end;
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    do at++;
    while (at < end && (bytes[at] & 0xc0) === 0x80);
  }
  return at;
}
