// Numbers of the form -123.45. What these turn down goes to the parsers of src/text, which agree on all the rest.
const MAX_DIGITS: usize = 19;
const MAX_EXACT: u64 = 1 << 53;

const POWERS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000,
  10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000, 1000000000000000000,
]);

function power(exponent: usize): u64 {
  return load<u64>(POWERS + 8 * exponent);
}

/** What `read` found: the digits as an integer, how many there are, and how many follow the mark. */
let whole: u64 = 0;
let digits: usize = 0;
let fractionDigits: usize = 0;

const EACH_BYTE: u64 = 0x01010101 * ((u64(1) << 32) + 1);

/** Adds the digits from `start` to `whole`, eight at a time, and gives the place after them. */
function readDigits(start: usize, end: usize): usize {
  let at = start;
  for (let count: usize = 8; count === 8 && at < end; at += count) {
    const values = load<u64>(at) ^ (0x30 * EACH_BYTE);
    // The top bit of each byte that is above 9.
    const others = ((values + 0x76 * EACH_BYTE) | values) & (0x80 * EACH_BYTE);
    count = min(usize(ctz(others) >> 3), end - at);
    if (count === 0) break;
    let sums = values << (64 - 8 * count);
    sums = (10 * sums + (sums >> 8)) & (0xff * (0x00010001 * ((u64(1) << 32) + 1)));
    sums = (100 * sums + (sums >> 16)) & (0xffff * ((u64(1) << 32) + 1));
    whole = whole * power(count) + u32(10000 * sums + (sums >> 32));
  }
  return at;
}

function read(start: usize, end: usize, mark: i32): bool {
  const first = start + usize(load<u8>(start) === 0x2d);
  whole = 0;
  const point = readDigits(first, end);
  digits = point - first;
  fractionDigits = 0;
  if (digits === 0) return false;
  if (point < end) {
    fractionDigits = end - point - 1;
    digits += fractionDigits;
    if (load<u8>(point) !== mark || fractionDigits === 0 || readDigits(point + 1, end) < end) return false;
  }
  return digits <= MAX_DIGITS;
}

/** Stores the number times 10^scale as a 64-bit integer, if that needs no rounding and its size is below `bound`. */
export function storeScaled(start: usize, end: usize, mark: i32, scale: usize, bound: u64, target: usize): bool {
  if (!read(start, end, mark) || fractionDigits > scale || digits + scale - fractionDigits > MAX_DIGITS) return false;
  const size = whole * power(scale - fractionDigits);
  store<i64>(target, select<i64>(-i64(size), size, load<u8>(start) === 0x2d));
  return size < bound;
}

/** Stores the nearest double, unless the number lies too close to the middle between two to tell. */
export function storeDouble(start: usize, end: usize, mark: i32, target: usize): bool {
  if (!read(start, end, mark)) return false;
  const divisor = f64(i64(power(fractionDigits)));
  let value = f64(i64(whole)) / divisor;
  if (whole > MAX_EXACT) {
    // The digits are exactly `rounded + lost`. Divide the first, then correct by what the division left over.
    const rounded = f64(whole);
    const lost = f64(i64(whole - u64(rounded)));
    const quotient = rounded / divisor;
    const correction = (rounded - quotient * divisor - productError(quotient, divisor) + lost) / divisor;
    value = quotient + correction * (1 + 1e-9);
    if (value !== quotient + correction * (1 - 1e-9)) return false;
  }
  store<f64>(target, select<f64>(-value, value, load<u8>(start) === 0x2d));
  return true;
}

/** What rounding takes from `a * b`, exactly. */
function productError(a: f64, b: f64): f64 {
  const x = upperHalf(a);
  const y = upperHalf(b);
  return x * y - a * b + x * (b - y) + (a - x) * y + (a - x) * (b - y);
}

function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}
