import { copy16, copyBytes } from "./bytes";

/** Expands a snappy block, which must make exactly `size` bytes. False if it is damaged. */
export function expandSnappy(start: usize, end: usize, target: usize, size: usize): bool {
  let at = start;
  let declared: u64 = 0;
  for (let shift: u64 = 0; ; shift += 7) {
    if (at >= end || shift > 28) return false;
    const byte = load<u8>(at++);
    declared |= (u64(byte) & 127) << shift;
    if (byte < 128) break;
  }
  if (declared !== u64(size)) return false;

  const limit = target + size;
  let out = target;
  // A short element may pass either end by less than the slack. The loop then stops, and the last test fails.
  while (at < end && out < limit) {
    const tag: usize = load<u8>(at);
    const next: usize = load<u32>(at, 1);
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      at++;
      if (length <= 16) {
        copy16(out, at);
      } else {
        if (length > 60) {
          const width = length - 60;
          length = (next & (usize(-1) >> (32 - 8 * width))) + 1;
          at += width;
        }
        if (at > end || length - 1 >= end - at || length > limit - out) return false;
        inline.always(copyBytes(out, at, length));
      }
      at += length;
    } else {
      // Files mix the two usual kinds of copy at random, so these choose without a branch.
      const isNear = kind === 1;
      let distance = select<usize>(((tag >> 5) << 8) | (next & 0xff), next & 0xffff, isNear);
      length = select<usize>(((tag >> 2) & 7) + 4, length, isNear);
      at += kind + 1;
      if (kind === 3) {
        distance = next;
        at++;
      }
      if (distance - 1 >= out - target) return false;
      if (length <= min<usize>(distance, 16)) copy16(out, out - distance);
      else repeat(out, distance, length);
    }
    out += length;
  }
  return at === end && out === limit;
}

/** A copy that may overlap what it makes. */
function repeat(out: usize, distance: usize, length: usize): void {
  const from = out - distance;
  let done: usize = 0;
  // Each step doubles the stretch that already repeats.
  for (; distance < 16 && done < length; distance <<= 1) {
    copy16(out + done, from);
    done += distance;
  }
  for (; done < length; done += 16) copy16(out + done, out + done - distance);
}
