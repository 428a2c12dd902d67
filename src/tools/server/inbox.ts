import { Buffer } from "node:buffer";
import { FiresteelError } from "../../core/errors.js";

export function malformed(problem: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_BAD_MESSAGE", `The message cannot be read: ${problem}.`);
}

function tooLarge(limit: number): FiresteelError {
  return malformed(`it is over the limit of ${limit} bytes`);
}

/**
 * The bytes that a peer has sent. Nothing is allocated for a length that the peer only claims, and no message may
 * take more than it has been allowed.
 */
export class Inbox {
  /** The bytes that have come and have not been taken. */
  unread = 0;
  private chunks: Buffer[] = [];
  private wake: (() => void) | undefined;
  private isEnded = false;
  private limit = 0;
  private allowance = 0;
  /** With frames, what is left of the current one. */
  private inFrame = Number.POSITIVE_INFINITY;

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.unread += chunk.length;
    this.wake?.();
  }

  end(): void {
    this.isEnded = true;
    this.wake?.();
  }

  /** From here on, the bytes come in frames that each start with their length. */
  useFrames(): void {
    this.inFrame = 0;
  }

  /** Starts a message of at most `limit` bytes. */
  expect(limit: number): void {
    this.limit = limit;
    this.allowance = limit;
  }

  async peek(): Promise<number> {
    await this.arrival(1);
    return this.chunks[0][0];
  }

  async take(length: number): Promise<Buffer> {
    if (length < 0) throw malformed("a length is negative");
    this.allowance -= length;
    if (this.allowance < 0) throw tooLarge(this.limit);
    const parts: Buffer[] = [];
    for (let missing = length; missing > 0; ) {
      if (this.inFrame === 0) await this.startFrame();
      const part = await this.next(Math.min(missing, this.inFrame));
      this.inFrame -= part.length;
      missing -= parts[parts.push(part) - 1].length;
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  private async startFrame(): Promise<void> {
    this.inFrame = (await this.next(4)).readUInt32BE();
    if (this.inFrame === 0) throw malformed("a frame is empty");
    if (this.inFrame > this.limit) throw tooLarge(this.limit);
  }

  private async next(length: number): Promise<Buffer> {
    await this.arrival(length);
    if (this.chunks[0].length < length) this.chunks = [Buffer.concat(this.chunks)];
    const [first] = this.chunks;
    if (first.length === length) this.chunks.shift();
    else this.chunks[0] = first.subarray(length);
    this.unread -= length;
    return first.subarray(0, length);
  }

  private async arrival(length: number): Promise<void> {
    while (this.unread < length && !this.isEnded) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.unread < length) throw malformed("the connection closed");
  }
}
