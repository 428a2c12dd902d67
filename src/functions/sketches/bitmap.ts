import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { Summary } from "../accumulators/summary.js";
import { BITS_IN_BUCKET } from "../arithmetic/bitmaps.js";

/** The bits of one bucket, lowest first. A row gives the position of a bit, or another bitmap. */
export class Bitmap implements Summary {
  private readonly bytes = new Uint8Array(BITS_IN_BUCKET / 8);

  add(bits: Wide | Uint8Array): void {
    if (typeof bits === "object") this.merge(bits);
    else if (typeof bits === "number" && bits >= 0 && bits < BITS_IN_BUCKET) this.bytes[bits >> 3] |= 1 << (bits & 7);
    else {
      const detail = `A bitmap has bits 0 to ${BITS_IN_BUCKET - 1}, not ${bits}. Get the position from bitmap_bit_position.`;
      throw new FiresteelError("INVALID_BITMAP_POSITION", detail);
    }
  }

  merge(other: Uint8Array): void {
    for (let i = Math.min(other.length, this.bytes.length) - 1; i >= 0; i--) this.bytes[i] |= other[i];
  }

  save(): Uint8Array {
    return this.bytes.slice();
  }
}
