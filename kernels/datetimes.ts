// ISO 8601's usual forms, as in src/text/plain-datetime.ts.
const MINUS = 0x2d;
const COLON = 0x3a;
const DAY_SECONDS = 86400;
const MICROS: i64 = 1000000;

/** Far outside every field's range, so that one test of the range also finds a character that is no digit. */
const NOT_DIGITS: u32 = 10000;

const MONTH_DAYS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

function twoDigits(at: usize): u32 {
  const tens = u32(load<u8>(at)) - 0x30;
  const ones = u32(load<u8>(at, 1)) - 0x30;
  return select<u32>(10 * tens + ones, NOT_DIGITS, max(tens, ones) <= 9);
}

/** Stores the days of the ten bytes from `start`, as a 64-bit integer. */
export function storeDate(start: usize, target: usize): bool {
  const year = 100 * twoDigits(start) + twoDigits(start + 2);
  const month = twoDigits(start + 5);
  const day = twoDigits(start + 8);
  if (load<u8>(start, 4) !== MINUS || load<u8>(start, 7) !== MINUS || year > 9999 || month - 1 > 11) return false;
  if (day - 1 >= u32(load<u8>(MONTH_DAYS + month))) {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    if (month !== 2 || day !== 29 || !isLeap) return false;
  }
  // Years are counted from March, and from 400 before the year 0.
  const isEarly = u32(month < 3);
  const years = year + 400 - isEarly;
  const days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * (month + 12 * isEarly - 3) + 2) / 5 + day;
  store<i64>(target, i64(days) - 865566);
  return true;
}

/** Stores microseconds as a double. Gives 1 if the text has an offset, 0 if it has none, and -1 if it is not plain. */
export function storeTimestamp(start: usize, end: usize, appliesOffset: bool, target: usize): i32 {
  const hasTime = end - start >= 19;
  if ((!hasTime && end - start !== 10) || !storeDate(start, target)) return -1;
  const seconds = hasTime ? secondsOfClock(start + 10) : 0;
  let next = hasTime ? start + 19 : end;
  let fraction: u32 = 0;
  if (next < end && load<u8>(next) === 0x2e) {
    let unit = u32(MICROS);
    for (next++; next < end && u32(load<u8>(next)) - 0x30 <= 9; next++) {
      unit /= 10;
      fraction += unit * (u32(load<u8>(next)) - 0x30);
    }
  }
  const local = (load<i64>(target) * DAY_SECONDS + seconds) * MICROS + fraction;
  const offset = next === end ? 0 : secondsOfOffset(next, end);
  if (seconds < 0 || abs(offset) > 18 * 3600 || abs(local) > i64(9e15)) return -1;
  store<f64>(target, f64(appliesOffset ? local - offset * MICROS : local));
  return i32(next < end);
}

/** Of ` 09:30:00` or `T09:30:00`; else -1. */
function secondsOfClock(at: usize): i32 {
  const separator = load<u8>(at);
  if ((separator !== 0x20 && separator !== 0x54) || load<u8>(at, 3) !== COLON || load<u8>(at, 6) !== COLON) return -1;
  const hour = twoDigits(at + 1);
  const minute = twoDigits(at + 4);
  const second = twoDigits(at + 7);
  return hour > 23 || max(minute, second) > 59 ? -1 : 3600 * hour + 60 * minute + second;
}

/** Of `Z` or `+01:00`; else a whole day. */
function secondsOfOffset(at: usize, end: usize): i32 {
  const sign = load<u8>(at);
  if (end - at === 1 && sign === 0x5a) return 0;
  const minutes = twoDigits(at + 4);
  if (end - at !== 6 || (sign !== 0x2b && sign !== MINUS) || load<u8>(at, 3) !== COLON || minutes > 59)
    return DAY_SECONDS;
  const size: i32 = 3600 * twoDigits(at + 1) + 60 * minutes;
  return sign === MINUS ? -size : size;
}
