// Spark runs on Java 17, whose digits for a large FLOAT or DOUBLE are not always the fewest that give it back:
// 2^31 as a FLOAT is 2.14748365E9, and 2e23 is 1.9999999999999998E23.

/** `size` is a whole number of more than `bits` bits, which is the width of its type's significand. */
export function javaScientific(size: number, bits: number): string {
  const exact = BigInt(size);
  const width = exact.toString(2).length;
  const digits = width < 64 ? withoutNoise(exact, width - bits - 2) : untilDistinct(exact, width, bits);
  return `${digits[0]}.${digits.slice(1).replace(/0+$/, "") || "0"}E${digits.length - 1}`;
}

/** Rounds away as many decimal digits as fit wholly in `spareBits`. */
function withoutNoise(exact: bigint, spareBits: number): string {
  const unit = 10n ** BigInt(String(2 ** Math.max(0, spareBits)).length - 1);
  return String(((exact + unit / 2n) / unit) * unit);
}

/** Keeps two digits, and then as many as bring it strictly within half a step of the value. */
function untilDistinct(exact: bigint, width: number, bits: number): string {
  const isPowerOfTwo = exact === 1n << BigInt(width - 1);
  const margin = 1n << BigInt(width - bits - (isPowerOfTwo ? 2 : 1));
  for (let unit = 10n ** BigInt(String(exact).length - 2); ; unit /= 10n) {
    const rest = exact % unit;
    const [canFall, canRise] = [rest < margin, unit - rest < margin];
    if (canRise && (!canFall || 2n * rest > unit)) return String(exact - rest + unit);
    if (canFall) return String(exact - rest);
  }
}
