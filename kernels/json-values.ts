// Strict JSON within one line. Each function gives the place after what it read, or 0 if that is not plain.
import { findStop } from "./bytes";
import { FALSE_WORD, TRUE_WORD } from "./columns";

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const NULL_WORD: u32 = 0x6c6c756e;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const MAX_DEPTH = 64;

export function afterSpaces(start: usize): usize {
  let at = start;
  while (load<u8>(at) === 0x20) at++;
  return at;
}

/** The next quote, backslash or control character. */
export function stringStop(at: usize): usize {
  return findStop(at, i8x16.splat(i8(QUOTE)), i8x16.splat(i8(BACKSLASH)), i8x16.splat(0x1f));
}

/** The code unit that the escape at `at` stands for, or -1. */
function escaped(at: usize): i32 {
  const letter: i32 = load<u8>(at, 1);
  if (load<u8>(at) !== BACKSLASH) return -1;
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter;
  if (letter !== 0x75) return letter === 0x6e ? 10 : letter === 0x74 ? 9 : letter === 0x72 ? 13 : -1;
  let unit = 0;
  for (let i: usize = 2; i < 6; i++) {
    const byte: u32 = load<u8>(at + i);
    if (byte - 0x30 > 9 && (byte | 0x20) - 0x61 > 5) return -1;
    unit = 16 * unit + (byte & 15) + (byte > 0x39 ? 9 : 0);
  }
  return unit;
}

function afterEscape(at: usize): usize {
  return at + (load<u8>(at, 1) === 0x75 ? 6 : 2);
}

/** `start` is after the opening quote. */
function afterString(start: usize): usize {
  let at = stringStop(start);
  for (; load<u8>(at) !== QUOTE; at = stringStop(afterEscape(at))) if (escaped(at) < 0) return 0;
  return at + 1;
}

/** Writes a string that `afterValue` has passed, with its escapes undone, and gives the place after what it wrote. */
export function undoEscapes(start: usize, end: usize, target: usize): usize {
  let out = target;
  for (let at = start; at < end; ) {
    if (load<u8>(at) !== BACKSLASH) {
      store<u8>(out++, load<u8>(at++));
      continue;
    }
    let point = escaped(at);
    at = afterEscape(at);
    if (point >> 11 === 0x1b) {
      const low = escaped(at);
      if (point >> 10 !== 0x36 || low >> 10 !== 0x37) return 0;
      point = 0x10000 + ((point & 0x3ff) << 10) + (low & 0x3ff);
      at += 6;
    }
    let trailing = i32(point >= 0x80) + i32(point >= 0x800) + i32(point >= 0x10000);
    store<u8>(out++, trailing === 0 ? point : (0xff80 >> trailing) | (point >> (6 * trailing)));
    while (trailing-- > 0) store<u8>(out++, 0x80 | ((point >> (6 * trailing)) & 0x3f));
  }
  return out;
}

function afterDigits(start: usize): usize {
  let at = start;
  while (true) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(9)));
    if (others !== 0) return at + ctz(others);
    at += 16;
  }
}

export function afterNumber(start: usize): usize {
  const first = start + usize(load<u8>(start) === 0x2d);
  let at = afterDigits(first);
  if (at === first || (load<u8>(first) === 0x30 && at > first + 1)) return 0;
  if (load<u8>(at) === 0x2e) {
    const fraction = at + 1;
    at = afterDigits(fraction);
    if (at === fraction) return 0;
  }
  if ((load<u8>(at) | 0x20) !== 0x65) return at;
  const exponent = at + (load<u8>(at, 1) === 0x2b || load<u8>(at, 1) === 0x2d ? 2 : 1);
  at = afterDigits(exponent);
  return at === exponent ? 0 : at;
}

export function afterBoolean(start: usize): usize {
  const word = load<u32>(start);
  const isFalse = i32(word === FALSE_WORD) & i32(load<u8>(start, 4) === 0x65);
  return select<usize>(start + 4 + isFalse, 0, i32(word === TRUE_WORD) | isFalse);
}

export function afterValue(start: usize, depth: i32): usize {
  const first: i32 = load<u8>(start);
  if (first === QUOTE) return afterString(start + 1);
  if (first <= 0x39) return afterNumber(start);
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET)
    return load<u32>(start) === NULL_WORD ? start + 4 : afterBoolean(start);
  if (depth > MAX_DEPTH) return 0;
  const closer = first + 2;
  let at = afterSpaces(start + 1);
  if (load<u8>(at) === closer) return at + 1;
  while (true) {
    if (first === OPEN_BRACE) {
      at = load<u8>(at) === QUOTE ? afterString(at + 1) : 0;
      if (at === 0) return 0;
      at = afterSpaces(at);
      if (load<u8>(at) !== COLON) return 0;
      at = afterSpaces(at + 1);
    }
    at = afterValue(at, depth + 1);
    if (at === 0) return 0;
    at = afterSpaces(at);
    if (load<u8>(at) !== COMMA) return load<u8>(at) === closer ? at + 1 : 0;
    at = afterSpaces(at + 1);
  }
}
