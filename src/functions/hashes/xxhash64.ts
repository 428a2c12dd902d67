import type { Hasher } from "./hasher.js";

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (lane: bigint, input: bigint): bigint => wrap(rotate(lane + input * P2, 31n) * P1);
const addLong = (hash: bigint, value: bigint): bigint => wrap(rotate(hash ^ round(0n, value), 27n) * P1 + P4);
const addInt = (hash: bigint, value: number): bigint => wrap(rotate(hash ^ (BigInt(value >>> 0) * P1), 23n) * P2 + P3);

function finish(hash: bigint): bigint {
  const a = wrap((hash ^ (hash >> 33n)) * P2);
  const b = wrap((a ^ (a >> 29n)) * P3);
  return b ^ (b >> 32n);
}

function hashStripes(view: DataView, end: number, seed: bigint): bigint {
  const lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
  for (let i = 0; i < end / 8; i++) lanes[i % 4] = round(lanes[i % 4], view.getBigUint64(8 * i, true));
  const sum = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * P1 + P4), sum);
}

/** XXH64. Hashes are unsigned. */
export const xxhash64: Hasher<bigint> = {
  int: (value, seed) => finish(addInt(seed + P5 + 4n, value)),
  long: (value, seed) => finish(addLong(seed + P5 + 8n, BigInt(value))),
  bytes: (bytes, seed) => {
    const { length } = bytes;
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    let i = length - (length % STRIPE);
    let hash = wrap((i > 0 ? hashStripes(view, i, seed) : seed + P5) + BigInt(length));
    for (; i + 8 <= length; i += 8) hash = addLong(hash, view.getBigUint64(i, true));
    for (; i + 4 <= length; i += 4) hash = addInt(hash, view.getInt32(i, true));
    for (; i < length; i++) hash = wrap(rotate(hash ^ (BigInt(bytes[i]) * P5), 11n) * P1);
    return finish(hash);
  },
};
