// A HyperLogLog register holds the most leading zeros, plus one, of the hashes that were sent to it.

export function mergeRegisters(target: Uint8Array, source: Uint8Array): void {
  const mask = target.length - 1;
  for (let i = 0; i < source.length; i++) target[i & mask] = Math.max(target[i & mask], source[i]);
}

export function countZeros(registers: Uint8Array): number {
  return registers.reduce((zeros, register) => zeros + (register === 0 ? 1 : 0), 0);
}

export function inverseSum(registers: Uint8Array): number {
  return registers.reduce((sum, register) => sum + 2 ** -register, 0);
}

/** Ertl's estimate of the number of values, which is unbiased at every size without tables of corrections. */
export function estimateFromRegisters(registers: Uint8Array): number {
  const [size, zeros] = [registers.length, countZeros(registers)];
  if (zeros === size) return 0;
  let sigma = zeros / size;
  for (let power = sigma * sigma, weight = 1; power > 0; power *= power, weight *= 2) sigma += power * weight;
  return (size * size) / (2 * Math.LN2) / (size * sigma + inverseSum(registers) - zeros);
}
