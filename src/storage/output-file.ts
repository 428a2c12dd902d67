import { mkdir, open, rm } from "node:fs/promises";
import { isS3 } from "../core/remote-paths.js";
import { onFile } from "./file-errors.js";

/** A new file that is written from start to end. Each call is awaited before the next. */
export interface OutputFile {
  write(bytes: Uint8Array): Promise<void>;
  /** Flushes the file to disk. */
  close(): Promise<void>;
  /** Closes and removes the file. It does not throw. */
  abort(): Promise<void>;
}

/** Makes the folder and those above it. S3 has no folders to make. */
export async function createFolder(path: string): Promise<void> {
  if (!isS3(path)) await onFile("write", path, () => mkdir(path, { recursive: true }));
}

/** Creates the file, which must not exist yet, in a folder that does. */
export async function createOutput(path: string): Promise<OutputFile> {
  if (isS3(path)) return (await import("./remote/s3-output.js")).createS3Output(path);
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
