const C1 = 0x87c37b91114253d5n;
const C2 = 0x4cf5ad432745937fn;
const BLOCK = 16;

const times = (a: bigint, b: bigint): bigint => BigInt.asUintN(64, a * b);
const plus = (a: bigint, b: bigint): bigint => BigInt.asUintN(64, a + b);
const turned = (value: bigint, bits: bigint): bigint => BigInt.asUintN(64, value << bits) | (value >> (64n - bits));

function avalanche(hash: bigint): bigint {
  const a = times(hash ^ (hash >> 33n), 0xff51afd7ed558ccdn);
  const b = times(a ^ (a >> 33n), 0xc4ceb9fe1a85ec53n);
  return b ^ (b >> 33n);
}

/** The two unsigned halves of MurmurHash3's 128-bit hash for 64-bit machines. */
export function murmur128(bytes: Uint8Array, seed: bigint): [bigint, bigint] {
  const padded = new Uint8Array(Math.ceil(bytes.length / BLOCK) * BLOCK);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  let [a, b] = [seed, seed];
  for (let at = 0; at < padded.length; at += BLOCK) {
    const isWhole = at + BLOCK <= bytes.length;
    a ^= times(turned(times(view.getBigUint64(at, true), C1), 31n), C2);
    if (isWhole) a = plus((turned(a, 27n) + b) * 5n, 0x52dce729n);
    b ^= times(turned(times(view.getBigUint64(at + 8, true), C2), 33n), C1);
    if (isWhole) b = plus((turned(b, 31n) + a) * 5n, 0x38495ab5n);
  }
  const length = BigInt(bytes.length);
  a = plus(a ^ length, b ^ length);
  b = avalanche(plus(b ^ length, a));
  a = plus(avalanche(a), b);
  return [a, plus(b, a)];
}
