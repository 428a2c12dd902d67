import { grown } from "../columnar/buffers.js";
import { copyBytes, decodeUtf8, writeUtf8 } from "../columnar/utf8.js";
import { MINUS, ZERO } from "./ascii.js";

/** UTF-8 text that grows at its end. */
export class TextBuffer {
  bytes: Uint8Array = new Uint8Array(256);
  length = 0;

  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = grown(this.bytes, this.length + count);
  }

  pushByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  pushBytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    this.length = copyBytes(source, start, end, this.bytes, this.length);
  }

  pushText(text: string): void {
    this.reserve(3 * text.length);
    this.length = writeUtf8(text, this.bytes, this.length);
  }

  pushInt32(value: number): void {
    this.reserve(11);
    const { bytes } = this;
    if (value < 0) bytes[this.length++] = MINUS;
    let rest = Math.abs(value) >>> 0;
    let end = this.length + 1;
    for (let bound = 10; rest >= bound; bound *= 10) end++;
    for (let at = end - 1; at >= this.length; at--) {
      const tens = (rest / 10) >>> 0;
      bytes[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.length = end;
  }

  /** Empties the buffer. The bytes are valid until the next push. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  toString(): string {
    return decodeUtf8(this.bytes, 0, this.length);
  }
}
