import { grown, trimmed } from "./buffers.js";
import { copyBytes, writeUtf8 } from "./utf8.js";
import { bytesVector, type Vector } from "./vector.js";
import { VectorBuilder } from "./vector-builder.js";

/** Builds STRING and BINARY vectors. */
export class BytesBuilder extends VectorBuilder<string | Uint8Array> {
  private offsets: Int32Array;
  private bytes: Uint8Array = new Uint8Array(64);
  private used = 0;

  constructor(
    private readonly isText: boolean,
    capacity: number,
  ) {
    super();
    this.offsets = new Int32Array(capacity + 1);
  }

  push(value: string | Uint8Array): void {
    if (typeof value === "string") {
      this.reserve(3 * value.length);
      this.endRow(writeUtf8(value, this.bytes, this.used));
    } else {
      this.pushBytes(value, 0, value.length);
    }
  }

  /** Appends `source[start..end]`, which for a STRING must be valid UTF-8. */
  pushBytes(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    this.endRow(copyBytes(source, start, end, this.bytes, this.used));
  }

  protected pushPlaceholder(): void {
    this.endRow(this.used);
  }

  finish(): Vector {
    const offsets = trimmed(this.offsets, this.length + 1);
    return bytesVector(this.isText, offsets, trimmed(this.bytes, this.used), this.finishNulls());
  }

  private endRow(end: number): void {
    if (++this.length === this.offsets.length) this.offsets = grown(this.offsets, this.length + 1);
    this.offsets[this.length] = end;
    this.used = end;
  }

  private reserve(count: number): void {
    if (this.used + count > this.bytes.length) this.bytes = grown(this.bytes, this.used + count);
  }
}
