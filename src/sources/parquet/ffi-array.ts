import { internalError } from "../../core/errors.js";
import { unpackBits } from "../stored/decode-plain.js";

/** Byte positions in the ArrowArray struct of Arrow's C data interface, with 32-bit pointers. */
const FIELD = { length: 0, nullCount: 8, offset: 16, buffers: 40, children: 44, dictionary: 48 } as const;

/** An Arrow array in the decoder's memory. Its views last only until the next call into the decoder. */
export class FfiArray {
  readonly length: number;

  constructor(
    private readonly memory: DataView,
    private readonly address: number,
  ) {
    this.length = this.word(address + FIELD.length);
    if (this.word(address + FIELD.offset) !== 0) throw internalError("The Parquet decoder gave a sliced array.");
  }

  /** A copy, in the form that vectors have. */
  nulls(): Uint8Array | null {
    return this.word(this.address + FIELD.nullCount) === 0 ? null : unpackBits(this.bytes(0), this.length, 1);
  }

  /** A view from the start of a buffer to the end of the memory. */
  bytes(buffer: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.pointer(FIELD.buffers, buffer));
  }

  /** A view of the offsets or dictionary codes. */
  positions(count: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.pointer(FIELD.buffers, 1), count);
  }

  child(index: number): FfiArray {
    return new FfiArray(this.memory, this.pointer(FIELD.children, index));
  }

  dictionary(): FfiArray | undefined {
    const address = this.word(this.address + FIELD.dictionary);
    return address === 0 ? undefined : new FfiArray(this.memory, address);
  }

  private pointer(table: number, index: number): number {
    return this.word(this.word(this.address + table) + 4 * index);
  }

  private word(address: number): number {
    return this.memory.getUint32(address, true);
  }
}
