import { Buffer } from "node:buffer";
import type { Address } from "./address.js";
import { connectionFailed } from "./failures.js";

const PREFIX_BYTES = 5;

export function framed(message: Uint8Array): Buffer {
  const frame = Buffer.concat([new Uint8Array(PREFIX_BYTES), message]);
  frame.writeUInt32BE(message.length, 1);
  return frame;
}

/** Cuts a stream into messages, each of which follows a flag and its length. */
export class Frames {
  private target = Buffer.alloc(PREFIX_BYTES);
  private filled = 0;
  private isPrefix = true;

  constructor(private readonly address: Address) {}

  *add(chunk: Buffer): Generator<Uint8Array> {
    for (let at = 0; at < chunk.length || this.filled === this.target.length; ) {
      const copied = chunk.copy(this.target, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.filled < this.target.length) return;
      const { target, isPrefix } = this;
      const length = isPrefix ? target.readUInt32BE(1) : PREFIX_BYTES;
      if (length > this.address.maxMessageBytes)
        throw connectionFailed(
          this.address,
          `sent a message of ${length} bytes. Raise grpc_max_message_size in the address.`,
        );
      [this.target, this.filled, this.isPrefix] = [Buffer.allocUnsafe(length), 0, !isPrefix];
      if (!isPrefix) yield target;
    }
  }
}
