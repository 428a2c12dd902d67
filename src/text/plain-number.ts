import { MINUS } from "./ascii.js";

/** Each is exact as a double. */
const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Any integer of this many digits is exact as a double. */
const EXACT_DIGITS = 15;
const MAX_DIGITS = 19;

/**
 * Reads numbers of the form `-123.45` from bytes, making no string or object. Whatever it turns down goes to the
 * general parsers, which give the same value for what it accepts.
 */
export class PlainNumber {
  /** The digits after the mark. */
  scale = 0;
  /** All the digits, zeros in front included. */
  digits = 0;
  /** The first 15 digits and the rest, as integers; and the sign. An array, so that no double is ever boxed. */
  private readonly parts = new Float64Array(3);

  constructor(private readonly mark: number) {}

  read(bytes: Uint8Array, start: number, end: number): boolean {
    const isNegative = bytes[start] === MINUS;
    let high = 0;
    let low = 0;
    let digits = 0;
    let markAt = -1;
    for (let i = isNegative ? start + 1 : start; i < end; i++) {
      const digit = bytes[i] - 0x30;
      if (digit >>> 0 <= 9) {
        if (digits++ < EXACT_DIGITS) high = 10 * high + digit;
        else low = 10 * low + digit;
      } else if (bytes[i] === this.mark && markAt < 0 && digits > 0 && i + 1 < end) {
        markAt = i;
      } else {
        return false;
      }
    }
    this.digits = digits;
    this.scale = markAt < 0 ? 0 : end - markAt - 1;
    this.parts[0] = high;
    this.parts[1] = low;
    this.parts[2] = isNegative ? -1 : 1;
    return digits > 0 && digits <= MAX_DIGITS;
  }

  /** Stores the number times 10^scale, if that needs no rounding and its size is below `bound` and 2^53. */
  storeScaled(scale: number, bound: number, target: Float64Array, at: number): boolean {
    const { parts } = this;
    if (this.scale > scale || this.digits + scale - this.scale > EXACT_DIGITS + 1) return false;
    const whole = this.digits > EXACT_DIGITS ? 10 * parts[0] + parts[1] : parts[0];
    const size = whole * POWERS[scale - this.scale];
    target[at] = size * parts[2] + 0;
    return size < bound && size <= Number.MAX_SAFE_INTEGER;
  }

  /** Stores the nearest double, unless the number lies too close to the middle between two to tell. */
  storeDouble(target: Float64Array, at: number): boolean {
    const { parts } = this;
    const divisor = POWERS[this.scale];
    if (this.digits <= EXACT_DIGITS) {
      target[at] = (parts[2] * parts[0]) / divisor;
      return true;
    }
    // The digits are exactly `rounded + lost`. Divide the first, then correct by what the division left over.
    const shift = POWERS[this.digits - EXACT_DIGITS];
    const rounded = parts[0] * shift;
    const lost = productError(parts[0], shift) + parts[1];
    const quotient = rounded / divisor;
    const correction = (rounded - quotient * divisor - productError(quotient, divisor) + lost) / divisor;
    const value = quotient + correction * (1 + 1e-9);
    target[at] = parts[2] * value;
    return value === quotient + correction * (1 - 1e-9);
  }
}

/** What rounding takes from `a * b`, exactly, by splitting each factor into halves whose products are exact. */
function productError(a: number, b: number): number {
  const aSpread = a * 134_217_729;
  const bSpread = b * 134_217_729;
  const aHigh = aSpread - (aSpread - a);
  const bHigh = bSpread - (bSpread - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
