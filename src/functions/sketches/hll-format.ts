import { FiresteelError, notImplemented } from "../../core/errors.js";
import { ADDRESS_BITS, type Dense, HllSketch, LIST_SIZE } from "./hll-sketch.js";
import { countZeros, inverseSum } from "./registers.js";

// DataSketches' binary form. Its first bytes are: the header's length in words, the version, the family, lgK, the log
// of the number of coupon slots, the flags, a list's length, and the mode.

export const LEAST_LG_K = 4;
export const MOST_LG_K = 21;

const VERSION = 1;
const FAMILY = 7;
const [LIST, SET, DENSE] = [0, 1, 2];
const HEADER_BYTES = [8, 12, 40];
const BYTE_REGISTERS = 8;
const [EMPTY, MERGED] = [4, 16];

function start(mode: number, lgK: number, lgSlots: number, flags: number, bodyBytes: number): [Uint8Array, DataView] {
  const bytes = new Uint8Array(HEADER_BYTES[mode] + bodyBytes);
  bytes.set([HEADER_BYTES[mode] / 4, VERSION, FAMILY, lgK, lgSlots, flags, 0, BYTE_REGISTERS | mode]);
  return [bytes, new DataView(bytes.buffer)];
}

function writeList(lgK: number, coupons: readonly number[]): Uint8Array {
  const [bytes, view] = start(LIST, lgK, Math.log2(LIST_SIZE), coupons.length === 0 ? EMPTY : 0, 4 * LIST_SIZE);
  bytes[6] = coupons.length;
  for (const [i, coupon] of coupons.entries()) view.setInt32(HEADER_BYTES[LIST] + 4 * i, coupon, true);
  return bytes;
}

/** A hash table that is at most three quarters full. */
function writeSet(lgK: number, coupons: readonly number[]): Uint8Array {
  const lgSlots = Math.max(5, Math.ceil(Math.log2((4 * coupons.length) / 3)));
  const [bytes, view] = start(SET, lgK, lgSlots, 0, 4 << lgSlots);
  const placeOf = (probe: number): number => HEADER_BYTES[SET] + 4 * (probe & ((1 << lgSlots) - 1));
  view.setInt32(8, coupons.length, true);
  for (const coupon of coupons) {
    const address = coupon & ((1 << ADDRESS_BITS) - 1);
    let probe = address;
    while (view.getInt32(placeOf(probe), true) !== 0) probe += (address >>> lgSlots) | 1;
    view.setInt32(placeOf(probe), coupon, true);
  }
  return bytes;
}

function writeDense(lgK: number, { registers, running }: Dense): Uint8Array {
  const [bytes, view] = start(DENSE, lgK, 0, running === undefined ? MERGED : 0, registers.length);
  view.setFloat64(8, running ?? 0, true);
  view.setFloat64(16, inverseSum(registers.filter((register) => register < 32)), true);
  view.setFloat64(24, inverseSum(registers.filter((register) => register >= 32)), true);
  view.setInt32(32, countZeros(registers), true);
  bytes.set(registers, HEADER_BYTES[DENSE]);
  return bytes;
}

export function writeSketch({ lgK, state }: HllSketch): Uint8Array {
  if (!(state instanceof Set)) return writeDense(lgK, state);
  return state.size < LIST_SIZE ? writeList(lgK, [...state]) : writeSet(lgK, [...state]);
}

export function readSketch(bytes: Uint8Array): HllSketch {
  const [words, version, family, lgK, , flags, , modes] = bytes;
  const mode = modes & 3;
  const isKnown = version === VERSION && family === FAMILY && lgK >= LEAST_LG_K && lgK <= MOST_LG_K;
  if (!isKnown || 4 * words !== HEADER_BYTES[mode] || bytes.length < 4 * words) throw notASketch();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (mode !== DENSE) {
    const coupons = new Set<number>();
    for (let at = 4 * words; at + 4 <= bytes.length; at += 4) coupons.add(view.getInt32(at, true));
    coupons.delete(0);
    return new HllSketch(lgK, coupons);
  }
  if (modes !== (BYTE_REGISTERS | DENSE)) throw notImplemented("HLL_4 and HLL_6 sketches", "Save them as HLL_8.");
  const registers = new Uint8Array(bytes.subarray(4 * words, 4 * words + (1 << lgK)));
  if (registers.length < 1 << lgK) throw notASketch();
  const running = flags & MERGED ? undefined : view.getFloat64(8, true);
  if (running !== undefined && !(running >= 0 && running <= Number.MAX_SAFE_INTEGER)) throw notASketch();
  return new HllSketch(lgK, { registers, inverseSum: inverseSum(registers), running });
}

function notASketch(): FiresteelError {
  return new FiresteelError(
    "HLL_INVALID_INPUT_SKETCH_BUFFER",
    "The bytes are not a sketch. Make one with hll_sketch_agg.",
  );
}
