import type { Wide } from "../core/wide.js";
import { TextBuffer } from "../text/text-buffer.js";

const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

/** Writes what `ByteReader` reads. */
export class ByteWriter extends TextBuffer {
  pushUnsigned(value: number, width: number): void {
    for (let i = 0; i < width; i++) this.pushByte(Math.floor(value / 256 ** i) & 255);
  }

  pushUint32BigEndian(value: number): void {
    scratch.setUint32(0, value);
    this.pushBytes(scratchBytes, 0, 4);
  }

  pushFloat(value: number, width: 4 | 8): void {
    if (width === 4) scratch.setFloat32(0, value, true);
    else scratch.setFloat64(0, value, true);
    this.pushBytes(scratchBytes, 0, width);
  }

  pushVarint(value: Wide): void {
    let rest = value;
    if (typeof rest === "bigint") for (; rest > 127n; rest >>= 7n) this.pushByte(Number(rest & 127n) | 128);
    else for (; rest > 127; rest = Math.floor(rest / 128)) this.pushByte((rest & 127) | 128);
    this.pushByte(Number(rest));
  }

  pushZigzag(value: Wide): void {
    if (typeof value === "number" && Math.abs(value) < 2 ** 52) this.pushVarint(value < 0 ? -2 * value - 1 : 2 * value);
    else this.pushVarint(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));
  }
}
