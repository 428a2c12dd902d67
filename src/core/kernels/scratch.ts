import { Buffer } from "node:buffer";
import { BINARY } from "./binary.js";
import type { Address, Kernels } from "./kernels.js";

declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Kernels };
};

/** A kernel may read or write this far past the end of an area. */
const SLACK = 128;
const PAGE_BYTES = 2 ** 16;
const MAX_BYTES = 2 ** 31;

/** WebAssembly memory never shrinks, so an instance that has grown past this is let go. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;

let compiled: object | undefined;
let idle: Scratch | undefined;

/** The kernels, and their memory as a stack of areas. Views of it go empty at the next `allocate`. */
export class Scratch {
  readonly kernels: Kernels;
  /** Setting this back frees the areas that were allocated since. */
  top: Address;
  private buffer: ArrayBuffer;

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(BINARY, "base64"));
    this.kernels = new WebAssembly.Instance(compiled).exports;
    this.top = this.kernels.firstFree();
    this.buffer = this.kernels.memory.buffer;
  }

  /** An area that is aligned for any type, and holds what was there before. */
  allocate(size: number): Address {
    const address = 16 * Math.ceil(this.top / 16);
    const top = address + size + SLACK;
    if (!(size >= 0 && top < MAX_BYTES)) throw new Error("it takes over 2 GiB to decode");
    if (top > this.buffer.byteLength) {
      this.kernels.memory.grow(Math.ceil((Math.min(1.5 * top, MAX_BYTES) - this.buffer.byteLength) / PAGE_BYTES));
      this.buffer = this.kernels.memory.buffer;
    }
    this.top = top;
    return address;
  }

  /** Allocates a copy of bytes that lie outside this memory. */
  copyIn(bytes: Uint8Array): Address {
    const address = this.allocate(bytes.length);
    this.bytes(address, bytes.length).set(bytes);
    return address;
  }

  /** Allocates a record of 32-bit words. */
  struct(fields: readonly number[]): Address {
    const address = this.allocate(4 * fields.length);
    this.words(address, fields.length).set(fields);
    return address;
  }

  wordAt(struct: Address, index: number): number {
    return this.words(struct, index + 1)[index];
  }

  /** A copy of bytes that are 1 for NULL, in the form that vectors have. */
  nulls(address: Address, length: number): Uint8Array | null {
    return this.kernels.countByte(address, address + length, 1) === 0 ? null : this.bytes(address, length).slice();
  }

  bytes(address: Address, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }

  words(address: Address, length: number): Int32Array {
    return new Int32Array(this.buffer, address, length);
  }

  doubles(address: Address, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  /** The strings that some spans mark, one after another. */
  joined(spans: Address, count: number): { readonly offsets: Int32Array; readonly data: Uint8Array } {
    const size = this.kernels.measureSpans(spans, count);
    const [offsets, bytes] = [this.allocate(4 * count + 4), this.allocate(size)];
    this.words(offsets, 1)[0] = 0;
    this.kernels.joinSpans(spans, count, bytes, offsets + 4);
    return { offsets: this.words(offsets, count + 1), data: this.bytes(bytes, size) };
  }
}

/** Lends this thread's scratch memory to a synchronous action. Nothing in it may outlive the call. */
export function withScratch<T>(action: (scratch: Scratch) => T): T {
  const scratch = idle ?? new Scratch();
  const { top } = scratch;
  idle = undefined;
  try {
    return action(scratch);
  } finally {
    scratch.top = top;
    if (scratch.kernels.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle = scratch;
  }
}
