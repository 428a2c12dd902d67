const MAX_INSERTION_ROWS = 40;
const MAX_DIGIT_BITS = 11;

/** Sorts runs of `rows` by the signed numbers at the same places in `digits`. Ties keep their order. */
export class RadixSorter {
  readonly digits: Int32Array;
  private spare: { readonly rows: Int32Array; readonly digits: Int32Array; readonly next: Int32Array } | undefined;

  constructor(readonly rows: Int32Array) {
    this.digits = new Int32Array(rows.length);
  }

  sort(start: number, end: number): void {
    if (end - start <= MAX_INSERTION_ROWS) this.insert(start, end);
    else this.distribute(start, end);
  }

  private insert(start: number, end: number): void {
    const { rows, digits } = this;
    for (let i = start + 1; i < end; i++) {
      const digit = digits[i];
      const row = rows[i];
      let at = i;
      for (; at > start && digits[at - 1] > digit; at--) {
        digits[at] = digits[at - 1];
        rows[at] = rows[at - 1];
      }
      digits[at] = digit;
      rows[at] = row;
    }
  }

  private distribute(start: number, end: number): void {
    const { rows, digits } = this;
    let min = digits[start];
    let max = min;
    let isSorted = true;
    for (let i = start + 1; i < end; i++) {
      const digit = digits[i];
      if (digit >= max) max = digit;
      else {
        isSorted = false;
        if (digit < min) min = digit;
      }
    }
    if (isSorted) return;
    this.spare ??= {
      rows: new Int32Array(rows.length),
      digits: new Int32Array(rows.length),
      next: new Int32Array(2 ** MAX_DIGIT_BITS + 1),
    };
    const { spare } = this;
    const bits = 32 - Math.clz32(max - min);
    const passes = Math.ceil(bits / Math.min(MAX_DIGIT_BITS, 33 - Math.clz32(end - start)));
    const step = Math.ceil(bits / passes);
    const mask = (1 << step) - 1;
    for (let pass = 0; pass < passes; pass++) {
      if (pass % 2 === 0)
        scatter(rows, digits, spare.rows, spare.digits, spare.next, start, end, min, pass * step, mask);
      else scatter(spare.rows, spare.digits, rows, digits, spare.next, start, end, min, pass * step, mask);
    }
    if (passes % 2 === 0) return;
    for (let i = start; i < end; i++) {
      rows[i] = spare.rows[i];
      digits[i] = spare.digits[i];
    }
  }
}

function scatter(
  rows: Int32Array,
  digits: Int32Array,
  toRows: Int32Array,
  toDigits: Int32Array,
  next: Int32Array,
  start: number,
  end: number,
  min: number,
  shift: number,
  mask: number,
): void {
  next.fill(0, 0, mask + 2);
  next[0] = start;
  for (let i = start; i < end; i++) next[(((digits[i] - min) >>> shift) & mask) + 1]++;
  for (let bucket = 0; bucket < mask; bucket++) next[bucket + 1] += next[bucket];
  for (let i = start; i < end; i++) {
    const at = next[((digits[i] - min) >>> shift) & mask]++;
    toRows[at] = rows[i];
    toDigits[at] = digits[i];
  }
}
