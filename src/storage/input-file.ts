import { Buffer } from "node:buffer";
import { open } from "node:fs/promises";
import { onFile } from "./file-errors.js";

/** An open file that is read by ranges. Reads may overlap. */
export interface InputFile {
  readonly size: number;
  /** Text that changes when the file is replaced or rewritten. */
  readonly version: string;
  /** The bytes, on an ArrayBuffer of their own. There are fewer than `length` only at the end of the file. */
  read(position: number, length: number): Promise<Uint8Array>;
  /** Fills `target` from a range that lies within the file. */
  readInto(target: Uint8Array, position: number): Promise<void>;
  close(): Promise<void>;
}

/** The operating system refuses larger reads. */
const MAX_READ = 2 ** 30;

export function openInput(path: string): Promise<InputFile> {
  return onFile("read", path, async () => {
    const handle = await open(path, "r");
    const { size, mtimeMs, ino } = await handle.stat().catch(async (error: unknown) => {
      await handle.close();
      throw error;
    });

    function readInto(target: Uint8Array, position: number): Promise<void> {
      return onFile("read", path, async () => {
        for (let filled = 0; filled < target.length; ) {
          const length = Math.min(target.length - filled, MAX_READ);
          const { bytesRead } = await handle.read(target, filled, length, position + filled);
          if (bytesRead === 0) throw new Error("it became shorter while it was being read. Run the query again.");
          filled += bytesRead;
        }
      });
    }

    async function read(position: number, length: number): Promise<Uint8Array> {
      const wanted = Math.max(0, Math.min(length, size - position));
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(wanted).buffer, 0, wanted);
      await readInto(bytes, position);
      return bytes;
    }

    return {
      size,
      version: `${size}:${mtimeMs}:${ino}`,
      read,
      readInto,
      close: () => onFile("read", path, () => handle.close()),
    };
  });
}
