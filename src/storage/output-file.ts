import { open, rm } from "node:fs/promises";
import { onFile } from "./file-errors.js";

/** A new file that is written from start to end. Each call is awaited before the next. */
export interface OutputFile {
  write(bytes: Uint8Array): Promise<void>;
  /** Flushes the file to disk. */
  close(): Promise<void>;
  /** Closes and removes the file. It does not throw. */
  abort(): Promise<void>;
}

/** Creates the file, which must not exist yet, in a folder that does. */
export async function createOutput(path: string): Promise<OutputFile> {
  const handle = await onFile("write", path, () => open(path, "wx"));
  return {
    write: (bytes) =>
      onFile("write", path, async () => {
        for (let done = 0; done < bytes.length; ) done += (await handle.write(bytes, done)).bytesWritten;
      }),
    close: () => onFile("write", path, () => handle.sync().finally(() => handle.close())),
    async abort() {
      await handle.close().catch(() => {});
      await rm(path, { force: true }).catch(() => {});
    },
  };
}
