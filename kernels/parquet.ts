import { copyBytes, countByte } from "./bytes";

/** A value of up to this many bits lies within four bytes, wherever it starts. */
const WIDEST_IN_WORD: u32 = 25;

/** Decodes `count` values of Parquet's mix of repeats and bit-packed runs, as 32-bit words. False if it is damaged. */
export function unpackRuns(start: usize, end: usize, width: u32, count: usize, target: usize): bool {
  if (width > 32) return false;
  const mask = u32((u64(1) << width) - 1);
  // Eight values take `width` bytes, and are unpacked as two vectors of four.
  const lowBits = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const highBits = i32x4.add(lowBits, i32x4.splat((4 * width) & 7));
  const lowBytes = bytesOfLanes(lowBits);
  const highBytes = bytesOfLanes(highBits);
  const lowShifts = shiftsToTop(lowBits, width);
  const highShifts = shiftsToTop(highBits, width);

  const limit = target + 4 * count;
  let at = start;
  for (let out = target; out < limit; ) {
    let header: usize = 0;
    for (let shift: usize = 0; ; shift += 7) {
      if (at >= end || shift > 28) return false;
      const byte: usize = load<u8>(at++);
      header |= (byte & 127) << shift;
      if (byte < 128) break;
    }
    const left = (limit - out) >> 2;
    if ((header & 1) === 0) {
      const size = (width + 7) >> 3;
      const value = load<u32>(at) & u32((u64(1) << (8 * size)) - 1);
      at += size;
      if (at > end || value > mask) return false;
      const stop = out + 4 * min(header >> 1, left);
      for (; out < stop; out += 16) v128.store(out, i32x4.splat(value));
      out = stop;
      continue;
    }
    // Some writers leave out the padding of the last run.
    const values = usize(min(8 * u64(header >> 1), u64(left)));
    if ((u64(values) * width + 7) >> 3 > u64(end - at)) return false;
    for (const stop = out + 4 * values; out < stop; out += 32) {
      if (width - 1 < WIDEST_IN_WORD) {
        const low = i8x16.swizzle(v128.load(at), lowBytes);
        const high = i8x16.swizzle(v128.load(at + (width >> 1)), highBytes);
        v128.store(out, i32x4.shr_u(i32x4.mul(low, lowShifts), 32 - width));
        v128.store(out, i32x4.shr_u(i32x4.mul(high, highShifts), 32 - width), 16);
      } else {
        for (let i: u32 = 0; i < 8; i++) {
          store<u32>(out + 4 * i, u32(load<u64>(at + ((i * width) >> 3)) >> ((i * width) & 7)) & mask);
        }
      }
      at += width;
    }
  }
  return true;
}

/** For each lane, the places of the four bytes from the one that holds its first bit. */
function bytesOfLanes(firstBits: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(firstBits, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** Lanes cannot be shifted by different counts, but they can be multiplied by different powers of two. */
function shiftsToTop(firstBits: v128, width: u32): v128 {
  const exponents = i32x4.sub(i32x4.splat(32 - width), v128.and(firstBits, i32x4.splat(7)));
  return i32x4(
    1 << i32x4.extract_lane(exponents, 0),
    1 << i32x4.extract_lane(exponents, 1),
    1 << i32x4.extract_lane(exponents, 2),
    1 << i32x4.extract_lane(exponents, 3),
  );
}

export function areBelow(codes: usize, count: usize, bound: u32): bool {
  const end = codes + 4 * count;
  let at = codes;
  let most = i32x4.splat(0);
  for (; at + 16 <= end; at += 16) most = i32x4.max_u(most, v128.load(at));
  for (; at < end; at += 4) most = i32x4.max_u(most, v128.load32_zero(at));
  return count === 0 || i32x4.all_true(i32x4.lt_u(most, i32x4.splat(bound)));
}

/** Looks up each code in a dictionary whose entries take `width` bytes. */
export function lookUp(codes: usize, count: usize, entries: usize, width: usize, target: usize): void {
  const end = codes + 4 * count;
  let at = codes;
  let out = target;
  if (width === 4) {
    for (; at + 16 <= end; at += 16, out += 16) {
      store<u32>(out, load<u32>(entries + 4 * load<usize>(at)));
      store<u32>(out, load<u32>(entries + 4 * load<usize>(at, 4)), 4);
      store<u32>(out, load<u32>(entries + 4 * load<usize>(at, 8)), 8);
      store<u32>(out, load<u32>(entries + 4 * load<usize>(at, 12)), 12);
    }
  } else if (width === 8) {
    for (; at < end; at += 4, out += 8) store<u64>(out, load<u64>(entries + 8 * load<usize>(at)));
  }
  for (; at < end; at += 4, out += width) copyBytes(out, entries + width * load<usize>(at), width);
}

/** Keeps the low word of each 64-bit integer. False if one needs more. `target` may be `source`. */
export function narrowInt64(source: usize, count: usize, target: usize): bool {
  let lost = i32x4.splat(0);
  let i: usize = 0;
  for (; i + 4 <= count; i += 4) {
    const first = v128.load(source + 8 * i);
    const second = v128.load(source + 8 * i, 16);
    const low = i32x4.shuffle(first, second, 0, 2, 4, 6);
    lost = v128.or(lost, v128.xor(i32x4.shr_s(low, 31), i32x4.shuffle(first, second, 1, 3, 5, 7)));
    v128.store(target + 4 * i, low);
  }
  for (; i < count; i++) {
    const value = load<i64>(source + 8 * i);
    if (value !== i64(i32(value))) return false;
    store<i32>(target + 4 * i, i32(value));
  }
  return !v128.any_true(lost);
}

/** The same for big-endian integers of `width` bytes. */
export function narrowBigEndian(source: usize, count: usize, width: usize, target: usize): bool {
  for (let i: usize = 0; i < count; i++, source += width) {
    let value = i64(load<i8>(source));
    for (let at: usize = 1; at < width; at++) {
      value = (value << 8) | load<u8>(source + at);
      if (value !== i64(i32(value))) return false;
    }
    store<i32>(target + 4 * i, i32(value));
  }
  return true;
}

/** Notes the span of each string that follows its own length. False if they pass the end. */
export function findSpans(start: usize, end: usize, count: usize, spans: usize): bool {
  let at = start;
  for (let i: usize = 0; i < count; i++) {
    const length = load<usize>(at);
    at += 4;
    if (at > end || length > end - at) return false;
    store<usize>(spans + 8 * i, at);
    store<usize>(spans + 8 * i, length, 4);
    at += length;
  }
  return true;
}

/** One word for each bit. */
export function unpackBits(source: usize, count: usize, target: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<u32>(target + 4 * i, (u32(load<u8>(source + (i >> 3))) >> u32(i & 7)) & 1);
}

/** Makes a byte that is 1 for NULL of each definition level, which is 0 or 1. Gives the number of values. */
export function markNulls(levels: usize, count: usize, nulls: usize): usize {
  for (let i: usize = 0; i < count; i += 16) {
    const at = levels + 4 * i;
    const first = i16x8.narrow_i32x4_u(v128.load(at), v128.load(at, 16));
    const second = i16x8.narrow_i32x4_u(v128.load(at, 32), v128.load(at, 48));
    v128.store(nulls + i, v128.xor(i8x16.narrow_i16x8_u(first, second), i8x16.splat(1)));
  }
  return countByte(nulls, nulls + count, 0);
}

/** Moves the `present` values at the start of an area to their rows, with zeros under the NULLs. */
export function spread(values: usize, present: usize, nulls: usize, count: usize, width: usize): void {
  if (width === 4) spreadAs<u32>(values, present, nulls, count);
  else if (width === 8) spreadAs<u64>(values, present, nulls, count);
  else {
    for (let row = count; row-- > 0; ) {
      if (load<u8>(nulls + row)) memory.fill(values + width * row, 0, width);
      else memory.copy(values + width * row, values + width * --present, width);
    }
  }
}

function spreadAs<T>(values: usize, present: usize, nulls: usize, count: usize): void {
  for (let row = count; row-- > 0; ) {
    const isNull = load<u8>(nulls + row);
    present -= isNull ^ 1;
    store<T>(values + sizeof<T>() * row, select<T>(0, load<T>(values + sizeof<T>() * present), isNull));
  }
}
