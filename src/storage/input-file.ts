import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { isRemote } from "../core/remote-paths.js";
import { onFile } from "./file-errors.js";
import { despiteSwaps } from "./swap.js";

/** An open file that is read by ranges. Reads may overlap. */
export interface InputFile {
  readonly size: number;
  /** Text that changes when the file is replaced or rewritten. */
  readonly version: string;
  /** When it was last changed, in milliseconds since 1970. */
  readonly modifiedAt: number;
  /** The bytes, on an ArrayBuffer of their own. There are fewer than `length` only at the end of the file. */
  read(position: number, length: number): Promise<Uint8Array>;
  /** Fills `target` from a range that lies within the file. */
  readInto(target: Uint8Array, position: number): Promise<void>;
  close(): Promise<void>;
}

/** The most that is read without letting the event loop turn. */
const MAX_READ = 8 * 2 ** 20;

/** The calls underneath are synchronous: a trip through the thread pool takes longer than most reads. */
export function openInput(path: string): Promise<InputFile> {
  if (isRemote(path)) return import("./remote/remote-input.js").then((remote) => remote.openRemoteInput(path));
  return onFile("read", path, () => {
    const descriptor = despiteSwaps(path, () => openSync(path, "r"));
    const { size, mtimeMs, ino } = fstatSync(descriptor);
    let isOpen = true;

    function readInto(target: Uint8Array, position: number): Promise<void> {
      return onFile("read", path, async () => {
        for (let filled = 0; filled < target.length; ) {
          await setImmediate();
          // By now the descriptor may belong to another file.
          if (!isOpen) throw new Error("it has been closed.");
          const count = readSync(
            descriptor,
            target,
            filled,
            Math.min(target.length - filled, MAX_READ),
            position + filled,
          );
          if (count === 0) throw new Error("it became shorter while it was being read. Run the query again.");
          filled += count;
        }
      });
    }

    async function read(position: number, length: number): Promise<Uint8Array> {
      const wanted = Math.max(0, Math.min(length, size - position));
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(wanted).buffer, 0, wanted);
      await readInto(bytes, position);
      return bytes;
    }

    function close(): void {
      if (!isOpen) return;
      isOpen = false;
      closeSync(descriptor);
    }

    return {
      size,
      version: `${size}:${mtimeMs}:${ino}`,
      modifiedAt: mtimeMs,
      read,
      readInto,
      close: () => onFile("read", path, close),
    };
  });
}
