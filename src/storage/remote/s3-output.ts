import { Buffer } from "node:buffer";
import { parseS3 } from "../../core/remote-paths.js";
import type { OutputFile } from "../output-file.js";
import { openBucket, type Upload } from "./s3-bucket.js";
import { currentScope } from "./scope.js";

/** An upload takes 10,000 parts at most, so they double in size after each run of this many. */
const PARTS_PER_SIZE = 1000;

/** The object appears when it is closed. One part is on its way while the next fills. */
export async function createS3Output(path: string): Promise<OutputFile> {
  const address = parseS3(path);
  const bucket = await openBucket("write", address, currentScope().s3a);
  let upload: Upload | undefined;
  let sending: Promise<void> | undefined;
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let parts = 0;
  const room = (): number => bucket.partBytes * 2 ** Math.floor(parts / PARTS_PER_SIZE) - heldBytes;

  async function sendHeld(): Promise<void> {
    upload ??= await bucket.beginUpload(address.key);
    await sending;
    sending = upload.add(++parts, Buffer.concat(held));
    // A failure is reported by the next call.
    sending.catch(() => {});
    [held, heldBytes] = [[], 0];
  }

  return {
    async write(bytes) {
      for (let done = 0; done < bytes.length; ) {
        // A copy, since the caller may use its buffer again.
        const piece = Buffer.from(bytes.subarray(done, done + room()));
        held.push(piece);
        heldBytes += piece.length;
        done += piece.length;
        if (room() === 0) await sendHeld();
      }
    },
    async close() {
      if (upload === undefined) return bucket.put(address.key, Buffer.concat(held));
      if (heldBytes > 0) await sendHeld();
      await sending;
      await upload.complete();
    },
    async abort() {
      await sending?.catch(() => {});
      await upload?.abort().catch(() => {});
    },
  };
}
