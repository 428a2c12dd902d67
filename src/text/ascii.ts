export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export function isLineBreak(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** The position of the first CR or LF from `at` on. There must be one. */
export function endOfLine(bytes: Uint8Array, at: number): number {
  let end = at;
  while (!isLineBreak(bytes[end])) end++;
  return end;
}

/** The position after the last line break, or 0. A CR at the very end does not count, since an LF may follow. */
export function afterLastLine(bytes: Uint8Array): number {
  let end = bytes.length - (bytes[bytes.length - 1] === CR ? 1 : 0);
  while (end > 0 && !isLineBreak(bytes[end - 1])) end--;
  return end;
}

/** The parsers take bytes that end in a line break, so that their inner loops need no other test for the end. */
export function withFinalLineBreak(bytes: Uint8Array): Uint8Array {
  if (bytes.length === 0 || isLineBreak(bytes[bytes.length - 1])) return bytes;
  const copy = new Uint8Array(bytes.length + 1);
  copy.set(bytes);
  copy[bytes.length] = LF;
  return copy;
}
