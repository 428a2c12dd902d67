/** Below this, a loop is quicker than the call that `memory.copy` becomes. */
const LONG_COPY: usize = 512;

export function copy16(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
}

/** For areas that do not overlap. It may write up to 16 bytes more. */
export function copyBytes(target: usize, source: usize, length: usize): void {
  if (length >= LONG_COPY) {
    memory.copy(target, source, length);
    return;
  }
  copy16(target, source);
  for (let done: usize = 16; done < length; done += 16) copy16(target + done, source + done);
}

export function sameBytes(a: usize, b: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done)));
    if (differing !== 0) return done + ctz(differing) >= length;
  }
  return true;
}

/** The first place from `start` that holds `a`, `b` or a byte up to `control`. There must be one. */
export function findStop(start: usize, a: v128, b: v128, control: v128): usize {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const stops = i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.le_u(bytes, control)));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

export function isLineBreak(byte: i32): bool {
  return byte === 0x0a || byte === 0x0d;
}

export function countByte(start: usize, end: usize, byte: u8): i32 {
  const wanted = i8x16.splat(byte);
  let count = 0;
  let at = start;
  for (; at + 16 <= end; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)));
  for (; at < end; at++) count += i32(load<u8>(at) === byte);
  return count;
}

// A span is a string's address and length, as two 32-bit words.

/** The sum of the spans' lengths. */
export function measureSpans(spans: usize, count: usize): f64 {
  let total: u64 = 0;
  for (let i: usize = 0; i < count; i++) total += load<u32>(spans + 8 * i, 4);
  return f64(total);
}

/** Copies strings one after another to `bytes`, and stores the offset at which each ends. */
export function joinSpans(spans: usize, count: usize, bytes: usize, ends: usize): void {
  let used: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const length = load<usize>(spans + 8 * i, 4);
    inline.always(copyBytes(bytes + used, load<usize>(spans + 8 * i), length));
    used += length;
    store<usize>(ends + 4 * i, used);
  }
}
